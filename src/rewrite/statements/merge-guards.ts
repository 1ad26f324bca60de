// For a target that computes the values of every WHEN clause for every row of a MERGE.
import { allOf, caseWhen, makeTarget, nullLiteral, test } from '#ir/build';
import { sameExpression } from '#ir/equality';
import { failingDivisor, failsIfMalformed } from '#ir/failures';
import { containsColumn, isVolatile } from '#ir/inspect';
import type { Call, Expression, Merge, MergeClause } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import { NO_SPAN } from '#text';
import { existsIn } from './changes.js';

/** Puts each value that may fail under the conditions of its own clause. */
export function guardValues(clause: MergeClause, merge: Merge): MergeClause {
  const assignments = clause.assignments.map((it) => ({
    ...it,
    expression: guarded(it.expression, clause, merge),
  }));
  return { ...clause, assignments };
}

function guarded(value: Expression, clause: MergeClause, merge: Merge): Expression {
  const risks = risksIn(value);
  if (risks.length === 0) return value;
  const earlier = conditionsBefore(clause, merge);
  const own = allOf([sideOf(clause, risks, merge), clause.where]);
  const isRandom = (it: Expression): boolean => nodesOf(it, 'call').some(isVolatile);
  if ([...earlier, ...(own ? [own] : [])].some(isRandom)) return value;
  if (earlier.length === 0) return own ? caseWhen(own, value) : value;
  const { type } = value;
  const passed = earlier.map((when) => ({ when, then: nullLiteral(type) }));
  const arms = own ? [...passed, { when: own, then: value }] : passed;
  return makeTarget.case({ arms, otherwise: own ? undefined : value, type, span: NO_SPAN });
}

function risksIn(value: Expression): Expression[] {
  // A quotient of floats is infinite, which fails only on its way into another type.
  const staysFloat = (it: Call): boolean => it.name === 'divide' && value.type.kind === 'float';
  const mayFail = (it: Expression): boolean =>
    (failsIfMalformed(it) && it.type.kind !== 'string') ||
    (it.kind === 'call' && failingDivisor(it) !== undefined && !staysFloat(it));
  return nodesOf(value, 'cast', 'call').filter((it) => mayFail(it) && containsColumn(it));
}

function conditionsBefore(clause: MergeClause, { clauses }: Merge): Expression[] {
  const earlier = clauses.slice(0, clauses.indexOf(clause));
  return earlier.flatMap(({ when, where }) => (when === clause.when && where) || []);
}

/**
 * Whether a row is matched. That is long to write, so it is tested only where the other side guards
 * the same part, which shows that bad values are expected.
 */
function sideOf(
  clause: MergeClause,
  risks: readonly Expression[],
  merge: Merge,
): Expression | undefined {
  const sharesRisk = ({ assignments }: MergeClause): boolean =>
    assignments
      .flatMap(({ expression }) => risksIn(expression))
      .some((other) => risks.some((it) => sameExpression(it, other)));
  const isGuarded = (other: MergeClause): boolean =>
    other.where !== undefined || conditionsBefore(other, merge).length > 0;
  const others = merge.clauses.filter((it) => it.when !== clause.when && sharesRisk(it));
  // Where both sides have the same condition, that keeps the bad values out already.
  const differs = ({ where }: MergeClause): boolean =>
    !where || !clause.where || !sameExpression(where, clause.where);
  if (!others.some((it) => isGuarded(it) && differs(it))) return undefined;
  if (clause.when === 'matched') return merge.on;
  return test(
    'not',
    existsIn(clause.when === 'notMatched' ? merge.target : merge.source, merge.on),
  );
}
