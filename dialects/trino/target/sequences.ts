// Sequences, and collections as rows.
import { elementType } from '#common/elements';
import { hasDefaultStep, lambdaOf } from '#common/lambdas';
import { sequenceOf, withOrdinality } from '#common/series';
import { shifted } from '#common/time';
import { isMonths } from '#common/trees';
import { caseWhen, copy, integer, literal, reference } from '#ir/build';
import { changedColumn, type Column } from '#ir/column';
import { exactValue } from '#ir/inspect';
import type { Call, Expression, Unnest, Values } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { BIGINT, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, list, op, type Mapping, type Site, type TableFunction } from '#target';

/** The most elements that one call of `sequence` gives. */
const LIMIT = 10_000n;

/** Whether a sequence, not yet spelt, is sure to fit the limit. 10,000 months are taken to do. */
export function isShort({ args: [first, last, step] }: Call): boolean {
  if (step && isMonths(step)) return true;
  const [from, to, stride] = [first, last, step].map(exactValue);
  if (from === undefined || to === undefined || !stride) return false;
  const unit = first?.type.kind === 'date' ? MICROSECONDS.day : 1n;
  return ((to - from) * unit) / stride < LIMIT;
}

function multiple(step: Expression, factor: bigint): Expression {
  if (step.kind === 'case' && step.otherwise !== undefined) {
    const arms = step.arms.map(({ when, then }) => ({ when, then: multiple(then, factor) }));
    return copy(step, { arms, otherwise: multiple(step.otherwise, factor) });
  }
  const known = exactValue(step);
  if (known === undefined) return op('*', step, castTo(BIGINT, integer(factor)));
  return literal(known * factor, step.type.kind === 'integer' ? BIGINT : step.type);
}

/** One that may be longer than the limit is made in chunks. */
export const sequence: Mapping<'sequence'> = ([given, last, step], site) => {
  // The elements have the precision of the bounds, which must hold that of the step.
  const hasFraction = !isMonths(step) && (exactValue(step) ?? 1n) % MICROSECONDS.second !== 0n;
  const isFine = given.type.kind === 'timestamp' && hasFraction;
  const first = isFine ? castTo(TIMESTAMP, given) : given;
  if (isShort(site.node)) {
    const isImplied = hasDefaultStep(site.node) && first.type.kind !== 'timestamp';
    return fn('sequence', first, last, ...(isImplied ? [] : [step]));
  }
  const chunk = (start: Expression): Expression => {
    const known = exactValue(step);
    const reach = (operator: '+' | '-', stride: Expression): Expression =>
      shifted(start, operator, multiple(stride, LIMIT - 1n));
    const [arm] = step.kind === 'case' && hasDefaultStep(site.node) ? step.arms : [];
    if (arm !== undefined) {
      const end = fn('greatest', reach('-', arm.then), fn('least', reach('+', arm.then), last));
      return fn('sequence', start, end, ...(first.type.kind === 'timestamp' ? [step] : []));
    }
    const full = reach('+', step);
    const [upward, downward] = [fn('least', full, last), fn('greatest', full, last)];
    if (known !== undefined) return fn('sequence', start, known > 0n ? upward : downward, step);
    return fn('sequence', start, caseWhen(op('>', full, start), upward, downward), step);
  };
  const starts = fn('sequence', first, last, multiple(step, LIMIT));
  return fn('flatten', fn('transform', starts, lambdaOf('chunk', first.type, site, chunk)));
};

/** UNNEST spreads a row into its fields, so an element that may be one is wrapped in another. */
function keptWhole(collection: Expression, site: Site<unknown>): Expression {
  const type = elementType(collection);
  if (type.kind !== 'struct' && (type.kind !== 'unknown' || sequenceOf(collection)))
    return collection;
  const wrapped = lambdaOf('element', type, site, (it) => form`ROW(${it})`);
  return fn('transform', collection, wrapped);
}

export function unnest(site: Site<Unnest>): TableFunction {
  const { collection, columns, firstPosition } = site.node;
  const asBigint = (column: Column): Column => changedColumn(column, { type: BIGINT });
  const [position] = firstPosition === undefined ? [] : columns.map(asBigint);
  const elements = columns
    .slice(position ? 1 : 0)
    .map((it) => (it.type.kind === 'integer' && sequenceOf(collection) ? asBigint(it) : it));
  const source = form`UNNEST(${elements.length === 1 ? keptWhole(collection, site) : collection})`;
  const values = elements.map((column) => reference(column));
  const table = { source, columns: elements, listsColumns: true, values };
  return position ? withOrdinality(table, position, firstPosition) : table;
}

/** Rows that read the row to their left. */
export function unnestRows(rows: Values['rows']): Expression {
  const elements = rows.map((row) => list('ROW(', row, ')'));
  return form`UNNEST(${list('ARRAY[', elements, ']')})`;
}
