import { wordSet } from '#common/syntax';
import { copy } from '#ir/build';
import { hasGroupingSets, mayBeNull, sameExpression } from '#ir/inspect';
import type { Call, Expression, Select } from '#ir/target-tree';
import { nodesOf, transformKinds } from '#ir/traverse';
import { transformClauses } from '#rewrite/blocks/expressions';
import { castTo, type Pass, type RowsCall } from '#target';
import { tryCast } from '../casts.js';
import { typeName } from '../types.js';

export const nullableResults: Pass = {
  name: 'nullable-results',
  summary:
    'Where Flink wrongly infers that a lookup or a collected value cannot be NULL, it gives -1 ' +
    'or empty text, or fails. The input is cast to a type that allows NULL.',
  phase: 'prepare',
  occursIn: { call: mayFindNothing, aggregate: gathersValues, window: gathersValues },
  apply(query) {
    const looksUp = nodesOf(query, 'call').some(mayFindNothing);
    return transformKinds(query, {
      select: (select) => withNullableInputs(select, looksUp),
      call(node) {
        const builds = node.name === 'array' || node.name === 'map';
        return looksUp && builds && typeName(node.type) ? castTo(node.type, node) : node;
      },
    });
  },
};

function gathersValues({ name }: RowsCall): boolean {
  return ['collect', 'collectWithNulls', 'joinText', 'nthValue'].includes(name);
}

const SEARCH = wordSet('mapValue arrayContains arrayExists arrayPosition arrayFilter');

function mayFindNothing(node: Call): boolean {
  const isSubscript = node.name === 'element' || node.name === 'signedElement';
  return isSubscript ? node.lenient === true : SEARCH.has(node.name);
}

/** An aggregate of values that are never NULL is still NULL over no rows. */
function withNullableInputs(select: Select, looksUp: boolean): Select {
  const hasEmptyGroup = select.groupBy?.length === 0 || hasGroupingSets(select.groupBy);
  return transformClauses(select, (node): Expression => {
    if (node.kind !== 'aggregate' && node.kind !== 'window') return node;
    const [value, ...rest] = node.args;
    if (!gathersValues(node) || !value || !typeName(value.type)) return node;
    const mayBeEmpty = node.kind === 'window' || hasEmptyGroup || node.filter !== undefined;
    if (!(mayBeEmpty || looksUp) || (value.kind === 'column' && mayBeNull(value))) return node;
    const nullable = tryCast(value.type, value);
    if (node.kind === 'window') return copy(node, { args: [nullable, ...rest] });
    // An order that is left by now is that of the values themselves.
    const orderBy = node.orderBy?.map((key) =>
      sameExpression(key.expression, value) ? { ...key, expression: nullable } : key,
    );
    return copy(node, { args: [nullable, ...rest], orderBy });
  });
}
