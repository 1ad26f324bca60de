import { nodePass } from '#common/passes/forms';
import { call, copy, literal, makeTarget, reference } from '#ir/build';
import { newColumn } from '#ir/column';
import { applied, elementType, fieldValues, holdsKind, transformed } from '#ir/nested';
import type { Call, Expression, Lambda } from '#ir/target-tree';
import { isNumeric, storedAlike, type SqlType } from '#ir/types';

function mixesTypes({ name, args: [array], type }: Call): boolean {
  if (name !== 'arrayReduce' || array === undefined) return false;
  const types = [elementType(array), type];
  if (types.some((it) => holdsKind(it, 'unknown') || holdsKind(it, 'null'))) return false;
  return !types.every(isNumeric) && !storedAlike(elementType(array), type);
}

export const mixedReductions = nodePass({
  name: 'mixed-reductions',
  summary:
    'DuckDB 1 reduces a list only to the type of its elements, so each element and the value so far are put in one kind of struct.',
  occursIn: { call: mixesTypes },
  change(node, context) {
    const [array, initial, merge] = node.args as [Expression, Expression, Lambda];
    const fields = Object.entries({ so_far: node.type, item: elementType(array) });
    const type: SqlType = {
      kind: 'struct',
      fields: fields.map(([name, type]) => ({ name, type })),
    };
    const ofResult = (result: Expression): Expression =>
      call('struct', [result, literal(null, elementType(array))], type);
    const ofItem = (item: Expression): Expression =>
      call('struct', [literal(null, node.type), item], type);
    const resultIn = (pair: Expression): Expression => fieldValues(pair)[0] ?? pair;

    const before = newColumn(context.freshName('before'), type, false);
    const next = newColumn(context.freshName('next'), type, false);
    const item = fieldValues(reference(next)).slice(1);
    const body = ofResult(applied(merge, [resultIn(reference(before)), ...item]));
    const step = makeTarget.lambda({ parameters: [before, next], body, type, span: merge.span });
    const reduced = copy(node, {
      args: [transformed(array, ofItem), ofResult(initial), step],
      type,
    });
    return copy(resultIn(reduced), { span: node.span });
  },
});
