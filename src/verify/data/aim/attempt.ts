// One try at a result row: unfolds the query into goals, and searches for cells that meet them.
import { keyOfAll } from '#interpret/value';
import { outputColumns } from '#ir/inspect';
import type { Query } from '#ir/source-tree';
import { aimAtExpression } from './cases.js';
import { Unplannable, WEIGHT, type Draft, type Goal } from './draft.js';
import { keepKeys, type Keys } from './keys.js';
import type { Mover } from './moves.js';
import { queryRow } from './queries.js';
import { solve } from './solve.js';
import { conjunctsOf, FAILS, isPresent, termsUnder, Test, type Cell, type Term } from './terms.js';

const MOST_WORK = 4000;
/** Of a wider result, a try computes the columns that lead to its target, and about this many more. */
const MOST_OUTPUTS = 40;

interface Attempt {
  /** 0 where all is met that is more than a wish. */
  readonly cost: number;
  /** The keys of the choices that the next try should make again. */
  readonly blamed: ReadonlySet<string>;
}

/** Undefined where the query has a part that cannot be planned. */
export function resultRow(
  query: Query,
  draft: Draft,
): { conditions: readonly Term[]; outputs: readonly Term[] } | undefined {
  try {
    const row = queryRow(query, { draft, path: '', variations: [], sources: new Set() });
    return { conditions: row.conditions, outputs: chosenOutputs(query, draft).map(row.output) };
  } catch (error) {
    if (error instanceof Unplannable) return undefined;
    throw error;
  }
}

function chosenOutputs(query: Query, { setting }: Draft): number[] {
  const columns = outputColumns(query);
  const positions = columns.map((_, position) => position);
  if (columns.length <= MOST_OUTPUTS || query.kind !== 'select') return positions;
  const { dice, leadsToTarget } = setting;
  // A target further down may get to the result by any column.
  if (query.from !== undefined && leadsToTarget(query.from)) return positions;
  const leads = query.items.flatMap((item) =>
    item.kind === 'star' ? item.columns.map(() => false) : [leadsToTarget(item.expression)],
  );
  return positions.filter((it) => leads[it] === true || dice.chance(MOST_OUTPUTS / columns.length));
}

export function attempt(query: Query, draft: Draft, keys: Keys, mover: Mover): Attempt | undefined {
  const row = resultRow(query, draft);
  mover.work += draft.termCount;
  if (row === undefined) return undefined;
  const { conditions, outputs } = row;
  const roots = [...conditions, ...outputs];
  const running = outputs.map((output) => new Test('runs', output));
  draft.add('needed', conditions);
  const assumed = aimAtExpression(draft, roots);
  draft.add('needed', running);
  draft.add('wished', outputs.map(isPresent));
  keepKeys(draft, keys);
  const goals = distinctGoals(draft.goals);
  mover.work += goals.length;
  // No value of any cell would help these, so only other choices can.
  const hopeless = goals.filter(
    ({ term, weight }) => weight === WEIGHT.needed && !term.isFree && term.value !== true,
  );
  if (hopeless.length > 0) return { cost: Infinity, blamed: choicesBehind(hopeless) };
  const all = solve(goals, mover, mover.work + MOST_WORK);
  const unmet = all.filter(({ weight }) => weight > WEIGHT.wished);
  const blamed = choicesBehind(unmet);
  const isLost = unmet.some(({ weight }) => weight === WEIGHT.needed);
  for (const [key, { path, option, conditions }] of draft.variations) {
    const areThere = conditions.every(({ value }) => value === true);
    // A case may be impossible whichever table varies, and a group may only have been too small.
    const isToBlame = !areThere || (blamed.has(key) && isLost && !draft.choices.asksForMore);
    if (isToBlame || !blamed.has(key)) draft.setting.experience.note(path, option, !isToBlame);
  }
  const shows = assumed.length === 0 || decides(assumed, roots);
  return {
    cost: unmet.reduce((sum, { weight }) => sum + weight, shows ? 0 : WEIGHT.aimed),
    blamed: shows || unmet.length > 0 ? blamed : choicesBehind(goals),
  };
}

function choicesBehind(goals: readonly Goal[]): Set<string> {
  const terms = termsUnder(goals.map(({ term }) => term));
  return new Set([...terms].flatMap((term) => term.choices));
}

/** Each part of an AND is a goal of its own, with the greatest weight that it was given. */
function distinctGoals(goals: readonly Goal[]): Goal[] {
  const weights = new Map<Term, number>();
  for (const { term, weight } of goals) {
    for (const part of conjunctsOf(term))
      weights.set(part, Math.max(weight, weights.get(part) ?? 0));
  }
  return Array.from(weights, ([term, weight]) => ({ term, weight }));
}

/** Whether the other outcome of the assumed test would change the row, or lose it. */
function decides(assumed: readonly Cell[], roots: readonly Term[]): boolean {
  const outcome = (): unknown =>
    keyOfAll(roots.map(({ value }) => (value === FAILS ? null : value)));
  const flip = (): void => assumed.forEach((cell) => cell.set(cell.value !== true));
  const before = outcome();
  flip();
  const after = outcome();
  flip();
  return before !== after;
}
