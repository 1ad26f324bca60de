// One row of a join. The optional side of an outer join is there only if its conditions hold.
import { at, cached } from '#interpret/value';
import type { Column, Join, JoinStep } from '#ir/source-tree';
import { choiceKey, within, type Draft, type Place, type Row } from './draft.js';
import { termOf } from './expressions.js';
import { relationRow } from './relations.js';
import { besides } from './siblings.js';
import {
  all,
  blaming,
  Comparison,
  Conditional,
  Constant,
  isNotTrue,
  isNull,
  Padded,
  type Term,
} from './terms.js';

/** What a join that is the target gets, one turn after another. */
const CASES = [
  'leftAlone',
  'rightAlone',
  'rightTwice',
  'matched',
  'leftMisses',
  'rightMisses',
  'leftTwice',
] as const;

export function joinRow(join: Join, place: Place, count = join.steps.length): Row {
  if (count === 0) return relationRow(join.first, within(place, 0));
  const step = at(join.steps, count - 1);
  const { draft } = place;
  const wanted = caseAt(step, draft);
  const leftAt = (where: Place): Row => joinRow(join, where, count - 1);
  const rightAt = (where: Place, left: Row): Row => {
    const outer: Row['column'] = (column) => left.column(column) ?? place.outer?.(column);
    return relationRow(step.relation, { ...within(where, count), outer });
  };
  const [leftSources, rightSources] = [new Set<string>(), new Set<string>()];
  const left = leftAt({ ...place, sources: leftSources });
  const isOptional = step.type === 'left' || step.type === 'full';
  const right = rightAt({ ...place, sources: rightSources }, left);
  for (const source of [...leftSources, ...rightSources]) place.sources.add(source);
  const on = conditionsOf(step, left, right, place);

  if (wanted === 'rightTwice') {
    const other = rightAt(besides(within(place, count), rightSources, 1, place).place, left);
    draft.add('aimed', [...other.conditions, ...conditionsOf(step, left, other, place)]);
  } else if (wanted === 'leftTwice') {
    const other = leftAt(besides(within(place, count), leftSources, 1, place).place);
    draft.add('aimed', [...other.conditions, ...conditionsOf(step, other, right, place)]);
  }

  const key = choiceKey(place, `side${count}`);
  const { dice } = draft.setting;
  const keepsRight =
    wanted === 'rightAlone' ||
    wanted === 'rightMisses' ||
    (step.type === 'right' && !wanted?.startsWith('left')) ||
    (step.type === 'full' && !wanted && draft.choices.get(key, () => dice.between(0, 1)) === 1);
  const isFilter = step.type === 'semi' || step.type === 'anti';
  const [kept, other] = keepsRight && !isFilter ? [right, left] : [left, right];
  const meets = [...other.conditions, ...on];
  const isUnmatched = wanted !== undefined && /Alone|Misses/.test(wanted);

  if (isUnmatched) {
    draft.add('aimed', [isNotTrue(all(wanted.endsWith('Misses') && on.length > 0 ? on : meets))]);
    draft.add('wished', meets);
  } else if (wanted !== undefined) draft.add('aimed', meets);
  if (isFilter && wanted !== undefined) return left;
  if (step.type === 'anti') {
    draft.add('wished', meets);
    return { ...left, conditions: [...left.conditions, isNotTrue(all(meets))] };
  }
  // A row that differs from another only on the optional side is there only if that side matches.
  const otherSources = kept === left ? rightSources : leftSources;
  const variesOther = place.variations.some(({ source }) => !!source && otherSources.has(source));
  if (!isUnmatched && (variesOther || (!isOptional && step.type !== 'right'))) {
    return joined(step, left, right, [...kept.conditions, ...meets]);
  }
  if (wanted === undefined) {
    draft.add('wished', dice.chance(0.88) ? meets : [isNotTrue(all(meets))]);
  }
  const padded = optional(other, blaming(all(meets), key));
  return kept === left
    ? joined(step, left, padded, left.conditions)
    : joined(step, padded, right, right.conditions);
}

/** Mostly only the first row that gets here has the case. A group may need all of its rows unmatched. */
function caseAt(step: JoinStep, draft: Draft): (typeof CASES)[number] | undefined {
  const { target, turn, dice } = draft.setting;
  if (step !== target) return undefined;
  const wanted = at(CASES, turn % CASES.length);
  const isForAll = wanted.endsWith('Alone') && draft.once('all alone', () => dice.chance(0.5));
  return draft.isFirstAt(step) || isForAll ? wanted : undefined;
}

function conditionsOf({ on, asOf }: JoinStep, left: Row, right: Row, place: Place): Term[] {
  const scope = { place, column: (column: Column) => left.column(column) ?? right.column(column) };
  const conditions = on ? [termOf(on, scope)] : [];
  if (asOf === undefined) return conditions;
  const [version, time] = [termOf(asOf.versionTime, scope), termOf(asOf.time, scope)];
  return [...conditions, new Comparison(version, [-1, 0], time)];
}

function optional(row: Row, isMatched: Term): Row {
  const terms = new Map<Column, Term | undefined>();
  const padded = (column: Column): Term | undefined => {
    const term = row.column(column);
    return term && new Padded(isMatched, term);
  };
  return { column: (column) => cached(terms, column, () => padded(column)), conditions: [] };
}

function joined(
  { using = [] }: JoinStep,
  left: Row,
  right: Row,
  conditions: Row['conditions'],
): Row {
  const column = (wanted: Column): Term | undefined => {
    const pair = using.find(({ merged }) => merged === wanted);
    if (pair === undefined) return left.column(wanted) ?? right.column(wanted);
    const [first, second] = [left.column(pair.left), right.column(pair.right)];
    if (first?.type.kind !== wanted.type.kind) return second ?? new Constant(null, wanted.type);
    return second?.type.kind === wanted.type.kind
      ? new Conditional(isNull(first), second, first)
      : first;
  };
  return { column, conditions };
}
