// What dbt gives every template, as far as that depends on no project.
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
