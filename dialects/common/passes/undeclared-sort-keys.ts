// The source puts a NULL element or field first, which takes a key that is built from the type.
import { argumentsOf } from '#ir/alike-values';
import { isUnknown } from '#ir/inspect';
import type { Lineage } from '#ir/lineage';
import { undeclaredColumns } from '#ir/properties';
import type { Expression, Phase, Query } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import type { Pass } from '#target';

const NAME_OF_ARRAY = /(?:^|_)(?:arr|array|list|ids|tags)$/i;

const EXTREMES: readonly string[] = ['min', 'max', 'least', 'greatest'];

/** The keys of each ORDER BY, and the values of which the least or the greatest is taken. */
function orderedValues(query: Query): Expression[] {
  const keys = nodesOf(query, 'select', 'setOperation', 'window', 'aggregate').flatMap(
    (node) => (node.kind === 'window' ? node.over : node).orderBy ?? [],
  );
  const extremes = nodesOf(query, 'aggregate', 'window', 'call').filter(({ name }) =>
    EXTREMES.includes(name),
  );
  return [...keys.map(({ expression }) => expression), ...extremes.flatMap(({ args }) => args)];
}

/** The undeclared values that a UNION puts together with an array or a struct. */
function unitedWithNested(query: Query, lineage: Lineage<Phase>): Expression[] {
  const columns = nodesOf(query, 'setOperation').flatMap((it) => it.columns);
  return columns.flatMap((column) => {
    const values = lineage.valuesOf(column);
    const isNested = values.some(({ type }) => type.kind === 'array' || type.kind === 'struct');
    return isNested ? values.map((it) => lineage.origin(it)).filter(isUnknown) : [];
  });
}

/** The undeclared columns, as `table.column`, that the query uses as an array or a struct. */
function nestedColumns(query: Query, lineage: Lineage<Phase>): Set<string> {
  const values = nodesOf(query, 'call', 'unnest', 'field').flatMap((node): Expression[] => {
    if (node.kind === 'call') return argumentsOf(node, ['array']);
    return [node.kind === 'unnest' ? node.collection : node.operand];
  });
  const read = values.filter(({ kind }) => kind === 'column');
  return new Set([...read, ...unitedWithNested(query, lineage)].flatMap(undeclaredColumns));
}

export const undeclaredSortKeys: Pass = {
  name: 'undeclared-sort-keys',
  phase: 'prepare',
  summary:
    'An undeclared sort key, or an argument of `min` or `max`, draws a warning where its name or its use hints at an array or a struct, whose NULL parts sort otherwise.',
  apply(query, context) {
    const keys = orderedValues(query).filter(isUnknown);
    if (keys.length === 0) return query;
    const nested = nestedColumns(query, context.lineage);
    for (const expression of keys) {
      const value = context.lineage.origin(expression);
      if (value.kind !== 'column' || !value.column.within) continue;
      const isNested = undeclaredColumns(value).some((name) => nested.has(name));
      if (isNested || NAME_OF_ARRAY.test(value.column.name)) {
        const site = context.site(expression, expression.span);
        site.assumeType(expression, 'not an array or a struct with a NULL in it');
      }
    }
    return query;
  },
};
