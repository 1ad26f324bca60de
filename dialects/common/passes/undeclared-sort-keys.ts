// The source puts a NULL element or field first, which takes a key that is built from the type.
import { argumentsOf } from '#ir/alike-values';
import { isUnknown } from '#ir/inspect';
import { undeclaredColumns } from '#ir/properties';
import type { Expression, Query, SortKey } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import type { Pass } from '#target';

const NAME_OF_ARRAY = /(?:^|_)(?:arr|array|list|ids|tags)$/i;

function sortKeys(query: Query): SortKey[] {
  return nodesOf(query, 'select', 'setOperation', 'window', 'aggregate').flatMap(
    (node) => (node.kind === 'window' ? node.over : node).orderBy ?? [],
  );
}

/** The undeclared columns, as `table.column`, whose elements or fields the query reads. */
function nestedColumns(query: Query): Set<string> {
  const values = nodesOf(query, 'call', 'unnest', 'field').flatMap((node): Expression[] => {
    if (node.kind === 'call') return argumentsOf(node, ['array']);
    return [node.kind === 'unnest' ? node.collection : node.operand];
  });
  return new Set(values.filter(({ kind }) => kind === 'column').flatMap(undeclaredColumns));
}

export const undeclaredSortKeys: Pass = {
  name: 'undeclared-sort-keys',
  phase: 'prepare',
  summary:
    'An undeclared sort key draws a warning where its name or its use hints at an array or a struct, whose NULL parts sort otherwise.',
  apply(query, context) {
    const keys = sortKeys(query).filter(({ expression }) => isUnknown(expression));
    if (keys.length === 0) return query;
    const nested = nestedColumns(query);
    for (const { expression } of keys) {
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
