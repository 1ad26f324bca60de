// Aggregates, window functions and their windows.
import { sameWindow } from '#ir/inspect';
import { requoted } from '#ir/kept-names';
import type { Expression, FrameBound, SortKey, WindowCall, WindowSpec } from '#ir/target-tree';
import { roleOf } from '#ir/templates';
import { nullsComeFirst, type RowsCall } from '#target';
import { printCondition, printExpression, printList } from './expressions.js';
import { printKeyedList } from './guarded-lists.js';
import { bracketed, commaList, concat, isPresent, join, line, parenthesised } from './layout.js';
import type { Doc } from './layout.js';
import { name, words, type Printer } from './printer.js';

export function printRowsCall(node: RowsCall, printer: Printer): Doc {
  const spelling = requoted(node.spelling ?? node.name, printer.target.names.quote);
  const countsRows = node.args.length === 0 && spelling.toLowerCase() === 'count';
  const nulls = node.ignoreNulls ? words(' IGNORE NULLS', printer) : '';
  const nullsInside = printer.target.syntax.ignoreNulls === 'inside';
  const order =
    node.kind === 'aggregate' && node.orderBy?.length ? printOrderBy(node.orderBy, printer) : '';
  const orderOutside = node.kind === 'aggregate' && node.withinGroup === true;
  const inside = concat(
    node.distinct ? words('DISTINCT ', printer) : '',
    countsRows ? '*' : commaList(printList(node.args, printer)),
    nullsInside ? nulls : '',
    order === '' || orderOutside ? '' : [line, order],
  );
  return concat(
    node.args.length === 0
      ? concat(spelling, '(', inside, ')')
      : bracketed(`${spelling}(`, inside, ')'),
    nullsInside ? '' : nulls,
    orderOutside ? [words(' WITHIN GROUP ', printer), parenthesised(order)] : '',
    node.filter
      ? [words(' FILTER ', printer), parenthesised(printCondition('WHERE', node.filter, printer))]
      : '',
    node.kind === 'window' ? [words(' OVER ', printer), printOver(node, printer)] : '',
  );
}

function printOver({ over }: WindowCall, printer: Printer): Doc {
  const named = over.name === undefined ? undefined : printer.namedWindows?.get(over.name);
  const isNamed = over.name !== undefined && named !== undefined && sameWindow(named, over);
  return isNamed ? name(over.name, printer) : printWindow(over, printer);
}

export function printWindow({ partitionBy, orderBy, frame }: WindowSpec, printer: Printer): Doc {
  const { unit, start, end } = frame;
  const isHidden =
    partitionBy.some((key) => roleOf(key) === 'window') && orderBy.length === 0 && !frame.span;
  const bounds = [printBound(start, printer), words(' AND ', printer), printBound(end, printer)];
  const parts = [
    partitionBy.length > 0 && printPartitionBy(partitionBy, printer),
    orderBy.length > 0 && printOrderBy(orderBy, printer),
    !frame.omitted && !isHidden && [words(`${unit.toUpperCase()} BETWEEN `, printer), bounds],
  ].filter(isPresent);
  return parts.length === 0 ? '()' : parenthesised(join(line, parts));
}

function printPartitionBy(keys: readonly Expression[], printer: Printer): Doc {
  const [first] = keys;
  if (first && roleOf(first) === 'window') return commaList(printList(keys, printer));
  const entries = keys.map((key) => {
    const [value, guard] = key.kind === 'guarded' ? [key.operand, key.guard] : [key];
    return { doc: printExpression(value, printer), guard, isGlued: roleOf(value) === 'tail' };
  });
  return printKeyedList('PARTITION BY', entries, printer);
}

const BOUND_WORDS: Record<FrameBound['kind'], string> = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  preceding: ' PRECEDING',
  currentRow: 'CURRENT ROW',
  following: ' FOLLOWING',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
};

function printBound(bound: FrameBound, printer: Printer): Doc {
  const offset = 'offset' in bound ? printExpression(bound.offset, printer) : '';
  return [offset, words(BOUND_WORDS[bound.kind], printer)];
}

export function printOrderBy(keys: readonly SortKey[], printer: Printer): Doc {
  const printed = keys.map((key) => {
    const isDefault = key.nullsFirst === nullsComeFirst(printer.target.syntax, key.descending);
    const nulls =
      isDefault && !key.nullsWritten ? '' : key.nullsFirst ? ' NULLS FIRST' : ' NULLS LAST';
    const direction = words(`${key.descending ? ' DESC' : ''}${nulls}`, printer);
    const doc = concat(printExpression(key.expression, printer), direction);
    return { doc, span: key.span, guard: key.guard };
  });
  return printKeyedList('ORDER BY', printed, printer);
}
