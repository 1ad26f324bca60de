// Where each branch of an `{% if %}` selects the same names, the columns do not depend on it.
import type * as syntax from '#syntax/tree/index';
import { fold, type Environment } from '../environment.js';
import { generatorOf } from '../from/generators.js';

/** Makes one item of `{% if x %} a AS k {% else %} b AS k {% endif %}`, whose value is a choice. */
export function mergeAlternatives(
  items: readonly syntax.SelectItem[],
  env: Environment,
): readonly syntax.SelectItem[] {
  if (items.every(({ guard }) => guard === undefined)) return items;
  const runs: syntax.SelectItem[][] = [];
  for (const item of items) {
    const last = runs.at(-1);
    const block = outermost(item.guard)?.block;
    if (block !== undefined && outermost(last?.[0]?.guard)?.block === block) last?.push(item);
    else runs.push([item]);
  }
  return runs.flatMap((run) => merge(run, env) ?? run);
}

function outermost(guard: syntax.Guard | undefined): syntax.Guard | undefined {
  return guard?.parent === undefined ? guard : outermost(guard.parent);
}

function merge(
  run: readonly syntax.SelectItem[],
  env: Environment,
): syntax.SelectItem[] | undefined {
  const block = run[0]?.guard?.block;
  if (block?.style !== 'if' || !block.hasElse) return undefined;
  if (run.some((item) => item.guard?.parent || !aliasOf(item, env))) return undefined;
  const branches = block.branches.map((_, at) => run.filter(({ guard }) => guard?.branch === at));
  const names = branches.map((items) =>
    JSON.stringify(items.map((item) => fold(aliasOf(item, env)?.text ?? '', env))),
  );
  if (new Set(names).size > 1) return undefined;
  return branches[0]?.map((item, index) => {
    const values = branches.flatMap((items) => items[index]?.expression ?? []);
    const { span } = block;
    const expression = { kind: 'conditional', block, branches: values, span } as const;
    return { expression, alias: aliasOf(item, env), span };
  });
}

function aliasOf(item: syntax.SelectItem, env: Environment): syntax.Identifier | undefined {
  const { expression, alias } = item;
  if (expression.kind === 'call' && generatorOf(expression, env)) return undefined;
  return alias ?? (expression.kind === 'column' ? expression.parts.at(-1) : undefined);
}
