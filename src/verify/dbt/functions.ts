// What dbt gives every template, as far as that depends on no project.
import { timestampText } from '#ir/calendar';
import { RenderError } from '../jinja/limits.js';
import { Returned } from '../jinja/render.js';
import { fromData, instance, itemsOf, Missing, textOf, toJson, tuple } from '../jinja/values.js';
import type { Callable, Value } from '../jinja/values.js';

export const COMPILED_HELP = 'Verify the SQL that `dbt compile` writes for this model.';

/** A name that dbt has and verify cannot give. */
export function unavailable(name: string, why = 'verify does not have'): Missing {
  return new Missing(name, new RenderError(`it uses ${name}, which ${why}`, COMPILED_HELP));
}

const silent: Callable = () => '';

export function plainFunction(name: string): Value | undefined {
  switch (name) {
    case 'return':
      return ([value = null]) => {
        throw new Returned(value);
      };
    case 'execute':
      return true;
    case 'log':
    case 'print':
      return silent;
    case 'tojson':
      return ([value]) => toJson(value);
    case 'fromjson':
      return ([text, fallback = null]) => parsedJson(textOf(text)) ?? fallback;
    case 'set':
    case 'set_strict':
      return ([items]) => [...new Set(itemsOf(items))];
    case 'zip':
    case 'zip_strict':
      return (args) => zipped(args.map(itemsOf));
    case 'exceptions':
      return instance(name, {
        warn: silent,
        raise_compiler_error([message]) {
          throw new RenderError(`it raises an error: ${textOf(message).trim().replace(/\.$/, '')}`);
        },
      });
    case 'invocation_id':
      return '00000000-0000-4000-8000-000000000000';
    case 'dbt_version':
      return '1.9.0';
    case 'run_query':
    case 'statement':
    case 'load_result':
      return unavailable(name, 'needs the warehouse');
    case 'graph':
    case 'modules':
    case 'fromyaml':
    case 'toyaml':
    case 'local_md5':
    case 'selected_resources':
      return unavailable(name);
    default:
      return undefined;
  }
}

function parsedJson(text: string): Value | undefined {
  try {
    return fromData(JSON.parse(text));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function zipped([first = [], ...others]: readonly Value[][]): Value[] {
  const length = Math.min(first.length, ...others.map((it) => it.length));
  return first
    .slice(0, length)
    .map((item, at) => tuple([item, ...others.map((it) => it[at] ?? null)]));
}

/** `run_started_at`, which is in UTC. */
export function startOfRun(now: bigint): Value {
  const text = timestampText(now);
  const [Y = '', m = '', d = '', H = '', M = '', S = ''] = text.split(/\D/);
  const fields = new Map(
    Object.entries({ Y, m, d, H, M, S, y: Y.slice(2), f: '000000', '%': '%' }),
  );
  const field = (written: string): string => {
    const value = fields.get(written.charAt(1));
    if (value === undefined) throw new RenderError(`verify does not know the format ${written}`);
    return value;
  };
  return instance(`${text}+00:00`, {
    ...{ year: BigInt(Y), month: BigInt(m), day: BigInt(d), hour: BigInt(H) },
    date: () => text.slice(0, 10),
    isoformat: () => `${text.replace(' ', 'T')}+00:00`,
    strftime: ([format]) => textOf(format).replace(/%./g, field),
  });
}
