// dbt's `var` and `env_var`. The real environment is never read.
import type { DbtProject } from '#dbt/project/project';
import { quoteJinja } from '#syntax/jinja/strings';
import { fromData, textOf, withParameters, type Callable, type Value } from '../jinja/values.js';
import type { Plan } from '../plan.js';
import { readWithValues } from '../setup/values/index.js';

export interface VariableSources {
  /** Those of --var and of the configuration. */
  readonly given: Pick<ReadonlyMap<string, string>, 'get'>;
  readonly unfilled: Map<string, string>;
  /** The user's own project first. */
  readonly projects: readonly DbtProject[];
  readonly render: (template: string) => string;
}

export const SOME_NUMBER = '1';

/** The command watches which of its variables are asked for, so they are not copied. */
export function withFallback(
  given: VariableSources['given'],
  others: VariableSources['given'],
): VariableSources['given'] {
  return { get: (name) => given.get(name) ?? others.get(name) };
}

export function variableFunctions(sources: VariableSources): { var: Callable; env_var: Callable } {
  const { given } = sources;
  function unfilled(call: string, name: string): string {
    const tag = `{{ ${call}(${quoteJinja(name)}) }}`;
    sources.unfilled.set(name, tag);
    return tag;
  }
  return {
    var: withParameters(['var_name', 'default'], (written, fallback) => {
      const name = textOf(written);
      const text = given.get(name);
      const value = text === undefined ? inProjects(name, sources) : asYamlWould(text);
      return value !== undefined
        ? value
        : fallback !== undefined
          ? fallback
          : unfilled('var', name);
    }),
    env_var: withParameters(['var', 'default'], (written, fallback) => {
      const name = textOf(written);
      return given.get(name) ?? (fallback === undefined ? unfilled('env_var', name) : fallback);
    }),
  };
}

/**
 * A value for each variable that has none, from how the rendered SQL uses its tag.
 * One that only the template's own logic uses is taken to be a number.
 */
export function plausibleValues(
  unfilled: ReadonlyMap<string, string>,
  sql: string,
  plan: Plan,
): Map<string, string> {
  const chosen = readWithValues(sql, plan).plan.madeUp?.assumptions ?? [];
  return new Map(
    [...unfilled.keys()].map((name) => [
      name,
      chosen.find((it) => it.name === name)?.value ?? SOME_NUMBER,
    ]),
  );
}

function inProjects(name: string, { projects, render }: VariableSources): Value | undefined {
  for (const { settings, name: own } of projects) {
    const all = settings.at('vars');
    const node = [all.at(own), all].flatMap(({ entries }) => entries).find(([key]) => key === name);
    const value = node && fromData(node[1].value);
    if (value !== undefined) return typeof value === 'string' ? render(value) : value;
  }
  return undefined;
}

/** dbt's --vars are YAML, so `false`, `3` and `["a", "b"]` are no texts. */
function asYamlWould(text: string): Value {
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (/^(?:0|-?[1-9]\d*)$/.test(text)) return BigInt(text);
  if (/^-?\d+\.\d+$/.test(text) && String(Number(text)) === text) return Number(text);
  try {
    return /^[[{]/.test(text) ? fromData(JSON.parse(text)) : text;
  } catch {
    return text;
  }
}
