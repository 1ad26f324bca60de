import { holdsKind } from '#ir/nested';
import type { Expression } from '#ir/source-tree';
import type { Span } from '#text';
import { groupAggregate } from './aggregates/bind.js';
import { checkRowCount } from './environment.js';
import { vectorOf } from './expression.js';
import { groupRows, membersOf } from './groups.js';
import { findExtracted, type Plan } from './plan.js';
import { concatenated, gather, once, remembered, Rows, type Result, type Vector } from './rows.js';
import { withSortedMaps } from './sorted-maps.js';
import { at } from './value.js';

export function keyVector(key: Expression, input: Rows): Vector {
  const vector = vectorOf(key, input);
  return holdsKind(key.type, 'map') ? (row) => withSortedMaps(vector(row), key.type) : vector;
}

/** A row for each group, holding the plan's keys and aggregates. */
export function groupedRows({ keys, sets, aggregates }: Plan, input: Rows, span: Span): Rows {
  const keyVectors = new Map(keys.map((key) => [key, keyVector(key.expression, input)]));
  const computers = aggregates.map(({ expression }) =>
    once(() => groupAggregate(expression, input)),
  );
  const samples: Int32Array[] = [];
  let total = 0;

  const parts = sets.map((set): Result => {
    const vectors = set.flatMap((key) => keyVectors.get(key) ?? []);
    const groups = groupRows(vectors, input.count);
    checkRowCount((total += groups.count), 'This grouping', span, input.environment.runtime);
    const firstRows = groups.starts.slice(0, -1).map((start) => groups.rows[start] ?? -1);
    samples.push(firstRows);
    const keyValues = Array.from(keyVectors, ([key, vector]): Vector => {
      return set.includes(key) ? gather(vector, firstRows) : () => null;
    });
    const aggregateValues = aggregates.map(({ expression }, index): Vector => {
      if (expression.name === 'grouping') {
        const isAbsent = findExtracted(set, at(expression.args, 0)) === undefined;
        return () => Number(isAbsent);
      }
      const computer = at(computers, index);
      return remembered((group) => computer()(membersOf(groups, group)), groups.count);
    });
    return { count: groups.count, vectors: [...keyValues, ...aggregateValues] };
  });

  const columns = [...keys, ...aggregates].map(({ column }) => column);
  // Any row of a group can answer for a column that its keys determine.
  const sampled = once(() => input.take(samples.flatMap((rows) => Array.from(rows))));
  const others = new Rows(input.environment, total, (column) => sampled().own(column));
  return Rows.of(input.environment, columns, concatenated(parts)).beside(others);
}
