// The aggregates whose result is open whatever the order of their rows.
import type { RowNumbers, Vector } from '../rows.js';
import { shuffle, type TieBreaker } from '../ties.js';
import { at, compareValues, distinctValues, keyOf, type List, type Value } from '../value.js';
import type { AggregateCall, Aggregator } from './aggregator.js';

/** The aggregator, with each choice among equally good results left to the tie-breaker. */
export function withOpenChoices(
  plain: Aggregator,
  call: AggregateCall,
  args: readonly Vector[],
  ties: TieBreaker,
): Aggregator {
  const { accepts, empty } = plain;
  const oneOf = (candidates: (rows: number[]) => List): Aggregator => ({
    accepts,
    empty,
    over(rows) {
      const values = distinctValues([plain.over(rows), ...candidates(Array.from(rows))]);
      return at(values, values.length === 1 ? 0 : ties.choose(values.length, call));
    },
  });
  const [value, key] = [at(args, 0), at(args, 1)];
  if (call.name === 'mode') return oneOf((rows) => commonest(rows.map(value)));
  if (call.name === 'minBy' || call.name === 'maxBy') {
    const sign = call.name === 'minBy' ? -1 : 1;
    return oneOf((rows) => {
      const best = rows.reduce((a, b) => (sign * compareValues(key(a), key(b)) > 0 ? a : b));
      return rows.filter((row) => compareValues(key(row), key(best)) === 0).map(value);
    });
  }
  if (call.kind !== 'window' || call.name !== 'collect' || !call.distinct) return plain;
  const over = (rows: RowNumbers): Value => {
    const values = [...(plain.over(rows) as List)];
    shuffle(values, [0, values.length], ties, call);
    return values;
  };
  return { accepts, empty, over };
}

function commonest(values: List): List {
  const counts = new Map<unknown, number>();
  for (const value of values) counts.set(keyOf(value), (counts.get(keyOf(value)) ?? 0) + 1);
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b));
  return values.filter((value) => counts.get(keyOf(value)) === most);
}
