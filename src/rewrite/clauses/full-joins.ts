// FULL JOIN as a left join, and then the right side's rows that found no match.
import {
  conjuncts,
  copy,
  integer,
  makeTarget,
  nullLiteral,
  select as newSelect,
  test,
} from '#ir/build';
import { copyColumn } from '#ir/column';
import { isAmong, outputColumns, relationColumns } from '#ir/inspect';
import type { Expression, Join, JoinStep, Query, Relation, Select } from '#ir/target-tree';
import { walk } from '#ir/traverse';
import type { Feature, RewriteContext } from '#target';
import { NO_SPAN } from '#text';
import { replaceColumns, usedColumns } from '../blocks/columns.js';
import { replaceNode, wrapRelation } from '../blocks/wrap.js';
import { eachBlock, rewriteOf, type Rewrite } from '../rewrite.js';
import { hasRow } from './semi-joins.js';
import { withoutUsing } from './using.js';

type Choice = (step: JoinStep) => boolean;

function rewriteFor(feature: Feature, isChosen: Choice): Rewrite {
  return rewriteOf(feature, {
    summary: 'Adds the unmatched rows of the right side to a left join.',
    occursIn: { join: ({ steps }) => steps.some(isChosen) },
    apply: eachBlock((select, context) =>
      expand(withoutUsing(select, isChosen), isChosen, context),
    ),
  });
}

export const fullJoin = rewriteFor('fullJoin', ({ type }) => type === 'full');

export const unequalFullJoin = rewriteFor(
  'unequalFullJoin',
  (step) =>
    step.type === 'full' &&
    step.on !== undefined &&
    !conjuncts(step.on).some((it) => equatesSides(it, step)),
);

function equatesSides(condition: Expression, step: JoinStep): boolean {
  if (condition.kind !== 'call' || condition.name !== 'equal') return false;
  const right = new Set(relationColumns(step.relation));
  const sides = condition.args.map((operand) => {
    const columns = [...usedColumns(operand)];
    // An undeclared column could be on either side.
    if (columns.some(({ within }) => within !== undefined && within.length > 1)) return 'either';
    return [
      ...new Set(columns.map((column) => (isAmong(column, right) ? 'right' : 'left'))),
    ].join();
  });
  return sides.includes('either') || (sides.includes('left') && sides.includes('right'));
}

function expand(select: Select, isChosen: Choice, context: RewriteContext): Select {
  const join = select.from && innermostJoin(select.from, isChosen);
  if (join === undefined) return select;
  const index = join.steps.findIndex(isChosen);
  const full: Join = copy(join, { steps: join.steps.slice(0, index + 1) });
  const later = join.steps.slice(index + 1);
  const regrouped = later.length === 0 ? full : copy(join, { first: full, steps: later });
  const split = replaceNode(select, join, regrouped);
  const finish = (inner: Select): Query => asUnion(inner, full);
  const wrapped = wrapRelation(split, full, { name: 'joined', alias: undefined, finish }, context);
  return expand(wrapped, isChosen, context);
}

function innermostJoin(from: Relation, isChosen: Choice): Join | undefined {
  let found: Join | undefined;
  walk(from, (node) => {
    if (node.kind === 'join' && node.steps.some(isChosen)) found = node;
    return node.kind === 'join' || node.kind === 'timeWindow';
  });
  return found;
}

function asUnion(inner: Select, join: Join): Query {
  const earlier = join.steps.slice(0, -1);
  const step = join.steps.at(-1);
  if (step === undefined) return inner;
  const left = earlier.length === 0 ? join.first : copy(join, { steps: earlier });
  const matched = copy(inner, {
    from: copy(join, { steps: [...earlier, { ...step, type: 'left' as const }] }),
  });
  const noMatch = test('not', hasRow(left, step.on));
  const owned = new Set(relationColumns(left));
  const fromLeft = [...usedColumns(newSelect(inner.items))].filter((it) => isAmong(it, owned));
  let unmatched: Select;
  if (fromLeft.some((column) => column.wildcard || (column.within?.length ?? 0) > 1)) {
    // Nobody has listed the columns to make NULL, so a join that matches nothing supplies them.
    const never = { ...step, type: 'right' as const, on: test('equal', integer(1), integer(0)) };
    unmatched = copy(inner, { from: copy(join, { steps: [...earlier, never] }), where: noMatch });
  } else {
    const nulls = new Map(fromLeft.map((column) => [column, nullLiteral(column.type)]));
    const padded = replaceColumns(newSelect(inner.items), nulls);
    unmatched = copy(padded, { from: step.relation, where: noMatch });
  }
  const columns = outputColumns(inner).map((column) => copyColumn(column));
  const clauses = { columns, ctes: [], orderBy: [], span: NO_SPAN };
  const branches = [matched, unmatched];
  return makeTarget.setOperation({ operator: 'union', all: true, branches, ...clauses });
}
