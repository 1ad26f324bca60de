// The seeds on which one statement is tried: rows are aimed at it through all that comes before it.
import { at } from '#interpret/value';
import { copy } from '#ir/build';
import type { Query } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import type { Target } from '../data/generate.js';
import { Datasets } from '../datasets.js';
import type { Plan } from '../plan.js';
import { Reference } from '../reference.js';
import { tableOf, type Dataset } from '../rows.js';
import type { Check } from './action.js';
import { isComposed } from './compose.js';
import type { Seed } from './seeds.js';

/** Each part of a statement is tried on its boundary, on either side of it, and with NULL. */
const TURNS_FOR_A_PART = 6;

/** The user's rows, and no others. */
export function givenSeed(seeds: readonly Seed[]): Dataset {
  return new Map(
    seeds.map(({ key, given, columns }) => [key, given?.rows ?? tableOf(columns, [])]),
  );
}

/** Gives undefined for a round in which no seed was found. */
export function* seedsFor(
  { goals, reference }: Check,
  seeds: readonly Seed[],
  plan: Plan,
): Generator<Dataset | undefined> {
  yield givenSeed(seeds);
  // What only defines a table meets rows in the runs of the statements after it.
  if (goals.length === 0 || seeds.every((seed) => seed.given)) return;
  const given = givenSeed(seeds.filter((seed) => seed.given));
  const sources = goals.map((query) => ({
    query,
    datasets: new Datasets(
      { query, inputs: seeds },
      new Reference(query, plan.now, false, reference.zone),
      given,
      plan,
    ),
  }));
  const aims = sources.flatMap(({ query, datasets }) =>
    ownParts(query).map((target) => ({ target, datasets })),
  );
  const plainRounds = Math.ceil(plan.rounds / 3);
  const aimedRounds = Math.min(plan.rounds, aims.length * TURNS_FOR_A_PART);
  for (let round = 0; round < plainRounds; round++) {
    yield at(sources, round % sources.length).datasets.generated(round)?.data;
  }
  for (let round = 0; round < aimedRounds; round++) {
    const { target, datasets } = at(aims, round % aims.length);
    yield datasets.aimed(target, Math.floor(round / aims.length))?.data;
  }
}

/** The conditions, joins and aggregates of the statement itself, and not of those before it. */
function ownParts(goal: Query): Target[] {
  const roots = [copy(goal, { ctes: goal.ctes.filter((cte) => !isComposed(cte)) })];
  return roots.flatMap((query) => [
    ...nodesOf(query, 'call').filter(
      ({ type, name }) => type.kind === 'boolean' && !/^(and|not)$/.test(name),
    ),
    ...nodesOf(query, 'case', 'aggregate', 'window'),
    ...nodesOf(query, 'join').flatMap(({ steps }) => steps),
  ]);
}
