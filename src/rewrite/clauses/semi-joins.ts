// Semi and anti joins as EXISTS and NOT EXISTS.
import { allOf, copy, exists, integer, item, select as newSelect, test } from '#ir/build';
import { exposedName, namedRelations } from '#ir/inspect';
import type { Expression, Join, JoinStep, Relation, Select } from '#ir/target-tree';
import { guardedTerm } from '#ir/templates';
import type { RewriteContext } from '#target';
import { wrapRelation } from '../blocks/wrap.js';
import { eachBlock, rewriteOf } from '../rewrite.js';
import { withoutUsing, withQualifiers } from './using.js';

function isSemi({ type }: JoinStep): boolean {
  return type === 'semi' || type === 'anti';
}

export const semiJoin = rewriteOf('semiJoin', {
  summary: 'Writes EXISTS or NOT EXISTS.',
  occursIn: { join: (node) => node.steps.some(isSemi) },
  apply: eachBlock(asExists),
});

function asExists(given: Select, context: RewriteContext): Select {
  const select = withoutUsing(given, isSemi);
  const { from } = select;
  if (from?.kind !== 'join') return select;
  const isolate = (block: Select, relation: Relation): Select => {
    const finish = (inner: Select): Select => asExists(inner, context);
    const step = { name: 'matched', alias: undefined, finish };
    return asExists(wrapRelation(block, relation, step, context), context);
  };
  const nested = [from.first, ...from.steps.map((step) => step.relation)].find(hasSemiJoin);
  if (nested !== undefined) return isolate(select, nested);

  // WHERE comes too late where a later join brings back the rows that have no match.
  const firstSemi = from.steps.findIndex(isSemi);
  if (firstSemi < 0) return select;
  const outer = from.steps.findIndex(
    ({ type }, index) => index > firstSemi && (type === 'right' || type === 'full'),
  );
  if (outer >= 0) {
    const first: Join = copy(from, { steps: from.steps.slice(0, outer) });
    const regrouped = copy(select, { from: copy(from, { first, steps: from.steps.slice(outer) }) });
    return isolate(regrouped, first);
  }
  const steps = from.steps.filter((step) => !isSemi(step));
  const rest = steps.length === 0 ? from.first : copy(from, { steps });
  const tests = from.steps
    .filter(isSemi)
    .map((step) => guardedTerm(existsTest(step, rest, context), step.guard, 'and'));
  return copy(select, { from: rest, where: allOf([...tests, select.where]) });
}

function hasSemiJoin(relation: Relation): boolean {
  if (relation.kind !== 'join') return false;
  return (
    hasSemiJoin(relation.first) ||
    relation.steps.some((step) => isSemi(step) || hasSemiJoin(step.relation))
  );
}

function existsTest(step: JoinStep, outer: Relation, context: RewriteContext): Expression {
  let { relation } = step;
  if ('columns' in relation) {
    const name = exposedName(relation);
    const hidesOuter = namedRelations(outer).some((other) => exposedName(other) === name);
    if (name && hidesOuter) relation = copy(relation, { alias: context.freshName(name) });
  }
  // The condition now spans two blocks, so each column says which table it is of.
  const found = copy(hasRow(relation, step.on && withQualifiers(step.on)), { span: step.span });
  return step.type === 'semi' ? found : copy(test('not', found), { span: step.span });
}

export function hasRow(from: Relation, where: Expression | undefined): Expression {
  return exists(newSelect([{ ...item('1', integer(1)), naming: 'invented' }], from, where));
}
