import { testOf, vectorOf } from '../expression.js';
import { located, notRunnable } from '../failure.js';
import type { Rows } from '../rows.js';
import { rowOrder, sortRows } from '../sort.js';
import { peerRuns, seesOrder, shuffle } from '../ties.js';
import { at, distinctBy, keyOf, keyOfAll, type Key, type Value } from '../value.js';
import type { AggregateCall, Aggregator } from './aggregator.js';
import { AGGREGATOR_BUILDERS } from './functions.js';
import { withOpenChoices } from './open-choices.js';

/** An aggregator that also obeys its call's FILTER. */
export interface BoundAggregate extends Aggregator {
  readonly accepts: (row: number) => boolean;
  readonly empty: Value;
  /** Under DISTINCT, a key that is the same for rows with the same arguments. */
  readonly distinctKey?: (row: number) => Key;
}

export function bindAggregate(call: AggregateCall, rows: Rows): BoundAggregate {
  if (!(call.name in AGGREGATOR_BUILDERS)) throw notRunnable(call);
  const args = call.args.map((argument) => vectorOf(argument, rows));
  const [first, second] = [at(args, 0), at(args, 1)];
  const build = AGGREGATOR_BUILDERS[call.name as keyof typeof AGGREGATOR_BUILDERS];
  const plain = build(call, first, second);
  const { ties } = rows.environment.runtime;
  const aggregator = ties ? withOpenChoices(plain, call, args, ties) : plain;
  const hasNoNull = (row: number): boolean =>
    args.length === 1 ? first(row) !== null : args.every((argument) => argument(row) !== null);
  const { accepts = hasNoNull, empty = null, over, fold, ranked } = aggregator;
  const passes = call.filter && testOf([call.filter], rows);
  const distinctKey = (row: number): Key =>
    args.length === 1 ? keyOf(first(row)) : keyOfAll(args.map((argument) => argument(row)));
  return {
    over,
    fold,
    ranked,
    empty,
    accepts: passes ? (row) => passes(row) && accepts(row) : accepts,
    distinctKey: call.distinct === true ? distinctKey : undefined,
  };
}

/** Gives the function that computes the aggregate for one group's rows. */
export function groupAggregate(call: AggregateCall, rows: Rows): (members: Int32Array) => Value {
  const { accepts, distinctKey, empty, over } = bindAggregate(call, rows);
  const sortKeys = call.kind === 'aggregate' ? (call.orderBy ?? []) : [];
  const order = sortKeys.length === 0 ? undefined : rowOrder(sortKeys, rows);
  const { ties } = rows.environment.runtime;
  return (members) => {
    let counted: number[] = [];
    for (const row of order ? sortRows(members.slice(), order) : members) {
      if (accepts(row)) counted.push(row);
    }
    if (ties && seesOrder(call)) {
      for (const run of peerRuns(counted, order)) shuffle(counted, run, ties, call);
    }
    try {
      if (distinctKey) counted = distinctBy(counted, distinctKey);
      return counted.length === 0 ? empty : over(counted);
    } catch (error) {
      throw located(error, call.span);
    }
  };
}
