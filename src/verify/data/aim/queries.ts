// One row of a query's result.
import { freeColumns } from '#interpret/dependencies';
import { at, cached } from '#interpret/value';
import { outputColumns } from '#ir/inspect';
import type { Query, SetOperation } from '#ir/source-tree';
import { selectRow } from './blocks.js';
import { choiceKey, identityOf, within, type Place, type ResultRow } from './draft.js';
import { besides } from './siblings.js';
import { all, allAlike, blaming, isNotTrue, type Term } from './terms.js';

/** A row that reads the same rows of the same tables as an earlier one is that row. */
export function queryRow(query: Query, place: Place): ResultRow {
  const { draft } = place;
  if (freeColumns(query).length > 0) return newRow(query, place);
  const sources = draft.once(choiceKey(place, 'sources'), () => new Set<string>());
  let made: ResultRow | undefined;
  // Only the first row that is made here can tell which tables it reads.
  if (sources.size === 0) made = newRow(query, { ...place, sources });
  const make = (): ResultRow => made ?? newRow(query, { ...place, sources: new Set() });
  const row = draft.once(`${identityOf(place, sources)} result`, make);
  for (const source of sources) place.sources.add(source);
  return row;
}

function newRow(query: Query, place: Place): ResultRow {
  const row = query.kind === 'select' ? selectRow(query, place) : setRow(query, place);
  const terms = new Map<number, Term>();
  return { ...row, output: (position) => cached(terms, position, () => row.output(position)) };
}

export function outputsOf(query: Query, row: ResultRow): Term[] {
  return outputColumns(query).map((_, position) => row.output(position));
}

function setRow(query: SetOperation, place: Place): ResultRow {
  const { draft } = place;
  const { dice, turn, leadsToTarget } = draft.setting;
  const { branches, operator } = query;
  const rowOf = (index: number, where = place): ResultRow =>
    queryRow(at(branches, index), within(where, index));
  const isTarget = draft.steersAt(query);
  const key = choiceKey(place, 'branch');
  const chooseBranch = (): number => {
    if (isTarget) return Math.floor(turn / 3) % branches.length;
    const leading = branches.flatMap((branch, index) => (leadsToTarget(branch) ? [index] : []));
    if (leading.length > 0 && draft.isFirstAt(branches)) return dice.pick(leading);
    return dice.between(0, branches.length - 1);
  };
  const chosen = operator === 'union' ? draft.choices.get(key, chooseBranch) : 0;
  const row = rowOf(chosen);
  const repeats = (other: ResultRow): Term[] => [
    ...other.conditions,
    ...allAlike(outputsOf(query, row), outputsOf(query, other)),
  ];
  const others = branches.map((_, index) => index).filter((index) => index !== chosen);
  if (isTarget && turn % 3 === 0) {
    draft.add('aimed', repeats(rowOf(chosen, besides(place, place.sources, 1).place)));
  }
  if (isTarget && (turn % 3 === 1 || (operator === 'intersect' && turn % 3 === 0))) {
    for (const index of operator === 'union' ? [dice.pick(others)] : others) {
      draft.add('aimed', repeats(rowOf(index)));
    }
  }
  if (isTarget) return row;
  if (operator === 'union') {
    return {
      output: (position) => blaming(row.output(position), key),
      conditions: row.conditions.map((condition) => blaming(condition, key)),
    };
  }
  const matches = others.map((index) => repeats(rowOf(index)));
  draft.add('wished', matches.flat());
  const tests = operator === 'intersect' ? matches.flat() : matches.map((it) => isNotTrue(all(it)));
  return { ...row, conditions: [...row.conditions, ...tests] };
}
