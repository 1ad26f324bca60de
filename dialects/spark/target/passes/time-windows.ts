// Time windows as Spark's own `window` and `session_window`, wherever those mean the same.
import { call, caseWhen, copy, isNotNull, item, makeTarget, reference, text } from '#ir/build';
import { exactValue, groupingKeys, sameExpression, windowColumns } from '#ir/inspect';
import type { Expression, Grouping, Node, Select, SessionShape, TimeWindow } from '#ir/target-tree';
import { MICROSECONDS, spokenDuration } from '#ir/time';
import { contains, transformExpressions } from '#ir/traverse';
import { storedAlike, STRING, type SqlType } from '#ir/types';
import { reads, replaceColumns } from '#rewrite/blocks/columns';
import { aggregatesIn, expressionsIn, transformClauses } from '#rewrite/blocks/expressions';
import { wrapInput } from '#rewrite/blocks/wrap';
import { boundsOf, groupsByWindow, isKeyOn } from '#rewrite/time/bounds';
import { fn, typed, type RewriteContext } from '#target';
import { uncast } from '../calls.js';

export function nativeTimeWindow(
  select: Select,
  window: TimeWindow,
  context: RewriteContext,
): Select | undefined {
  const { shape } = window;
  if (shape.kind === 'session') {
    const gap = gapArgument(shape.gap, context.options.zone !== undefined);
    if (gap === undefined || !groupsBySession(select, window, shape)) return undefined;
    const value = windowCall('session_window', window, [gap]);
    return inPlace(copy(select, { where: shape.filter }), window, value);
  }
  const slide =
    shape.kind === 'tumble' ? shape.size : shape.kind === 'hop' ? shape.slide : shape.step;
  if (shape.kind === 'cumulate' ? slide !== shape.size : slide > shape.size) return undefined;
  const offset = shape.offset % slide;
  const lengths = [shape.size, slide, offset].slice(0, offset ? 3 : slide === shape.size ? 1 : 2);
  const spoken = lengths.map((it) => text(spokenDuration(it)));
  const value = windowCall('window', window, spoken);
  if (fitsInPlace(select, window)) return inPlace(select, window, value);

  const step = item(context.freshName('window'), value);
  const outer = copy(readingFields(select, window, reference(step.column)), { from: window.input });
  const beforeWhere = reads(select.where, windowColumns(window));
  return wrapInput(outer, { name: 'windowed', items: [step], beforeWhere }, context);
}

function windowCall(name: string, window: TimeWindow, lengths: readonly Expression[]): Expression {
  const fields = ['start', 'end'].map((field) => ({ name: field, type: window.start.type }));
  const type: SqlType = { kind: 'struct', fields, isWindow: true };
  return typed(type, fn(name, uncast(window.time), ...lengths));
}

/** `session_window` forms sessions after WHERE, within the other keys of its GROUP BY. */
function groupsBySession(select: Select, window: TimeWindow, shape: SessionShape): boolean {
  if (select.where || !groupsByWindow(select, window) || !fitsInPlace(select, window)) return false;
  const keys = groupingKeys(select.groupBy ?? []).filter((it) => !reads(it, windowColumns(window)));
  const covers = (some: readonly Expression[], all: readonly Expression[]): boolean =>
    all.every((key) => some.some((other) => sameExpression(other, key)));
  return covers(keys, shape.partitionBy) && covers(shape.partitionBy, keys);
}

/** `session_window` takes text or a calendar interval, and rejects an interval of days and time. */
function gapArgument(gap: Expression, isInZone: boolean): Expression | undefined {
  if (gap.kind === 'literal') {
    const length = exactValue(gap);
    if (length === undefined) return typed(STRING, gap);
    const days = isInZone && gap.type.kind === 'interval' ? gap.type.writtenDays : undefined;
    return text(days === undefined ? spokenDuration(length) : withDaysApart(length, days));
  }
  if (gap.kind === 'call' && gap.spelling?.toLowerCase().endsWith('make_interval')) return gap;
  // A step would compute such a key, and a session can only be formed in the GROUP BY itself.
  if (gap.kind !== 'case' || contains(gap, ({ kind }) => kind === 'subquery')) return undefined;
  const arms = gap.arms.flatMap(({ when, then }) => {
    const length = gapArgument(then, isInZone);
    return length === undefined ? [] : [{ when, then: length }];
  });
  const otherwise = gap.otherwise && gapArgument(gap.otherwise, isInZone);
  const isComplete = arms.length === gap.arms.length && !otherwise === !gap.otherwise;
  return isComplete ? copy(gap, { arms, otherwise, type: STRING }) : undefined;
}

/** In a zone, a day of the text is the calendar's, and 24 hours are not a day. */
function withDaysApart(length: bigint, days: number): string {
  const { day, hour } = MICROSECONDS;
  const rest = length - BigInt(days) * day;
  // `spokenDuration` might say a day or more of hours as days.
  const hours = rest < day && rest > -day ? 0n : rest / hour;
  const remainder = rest - hours * hour;
  const parts = [
    days !== 0 && spokenDuration(length - rest),
    hours !== 0n && `${hours} hours`,
    remainder !== 0n && spokenDuration(remainder),
  ];
  return parts.filter(Boolean).join(' ') || spokenDuration(0n);
}

/** Spark finds `window()` in a select list or a GROUP BY, and makes it after WHERE. */
function fitsInPlace(select: Select, window: TimeWindow): boolean {
  const bounds = windowColumns(window);
  const readsBounds = (node: Node | undefined): boolean => reads(node, bounds);
  const inner = expressionsIn(select).filter(({ kind }) => kind === 'subquery');
  if (readsBounds(select.where) || inner.some(readsBounds)) return false;
  // A key that holds a subquery moves to a step, where it would lose the name `window`.
  if (contains(window.time, ({ kind }) => kind === 'subquery')) return false;
  if (select.groupBy !== undefined) {
    const counted = aggregatesIn(select).filter(({ name }) => name !== 'grouping');
    return (
      keyedByWindow(select.groupBy, window, reference(window.start)) !== undefined &&
      !counted.some(readsBounds)
    );
  }
  // A window table's bounds would each repeat the call.
  if (window.writtenAs === 'table') return false;
  const rest = copy(select, { from: undefined, items: [] });
  const hasWindowCalls = expressionsIn(select).some(({ kind }) => kind === 'window');
  return !hasWindowCalls && !readsBounds(rest) && readsBounds(copy(rest, { items: select.items }));
}

/** The keys with the window in place of its bounds. Undefined unless they always go together. */
function keyedByWindow(
  groupBy: readonly Grouping[],
  window: TimeWindow,
  value: Expression,
): Grouping[] | undefined {
  const bounds = windowColumns(window);
  const isBound = (key: Expression): boolean =>
    key.kind === 'column' && bounds.includes(key.column);
  const keys = groupingKeys(groupBy).filter((key) => reads(key, bounds));
  if (keys.length === 0 || !keys.every(isBound)) return undefined;
  const lists = groupBy.flatMap((element) => (element.kind === 'key' ? [] : element.lists));
  const counts = lists.map((list) => list.filter(isBound).length);
  if (counts.some((count) => count !== 0 && count !== keys.length)) return undefined;
  const first = groupBy.find((element) => isKeyOn(element, bounds));
  if (first !== undefined && counts.some((count) => count > 0)) return undefined;
  const merged = (list: readonly Expression[]): Expression[] =>
    list.flatMap((key) => (!isBound(key) ? [key] : key === list.find(isBound) ? [value] : []));
  return groupBy.flatMap((element): Grouping[] => {
    if (element.kind !== 'key') return [{ ...element, lists: element.lists.map(merged) }];
    if (element === first) return [{ kind: 'key', expression: value, span: element.span }];
    return isKeyOn(element, bounds) ? [] : [element];
  });
}

function inPlace(select: Select, window: TimeWindow, value: Expression): Select {
  const groupBy = select.groupBy && keyedByWindow(select.groupBy, window, value);
  const block = transformClauses(copy(select, { groupBy }), (node) => {
    const isOfBound =
      node.kind === 'aggregate' && node.name === 'grouping' && reads(node, windowColumns(window));
    return isOfBound ? copy(node, { args: [value] }) : node;
  });
  return copy(readingFields(block, window, value), { from: window.input });
}

/** The block without its FROM, reading `value` for the window and its fields for the bounds. */
function readingFields(select: Select, window: TimeWindow, value: Expression): Select {
  const field = (name: string): Expression =>
    makeTarget.field({ operand: value, name, type: window.start.type, span: value.span });
  const block = replaceColumns(
    copy(select, { from: undefined }),
    boundsOf(window, field('start'), field('end')),
  );
  const whole = call('struct', [field('start'), field('end')], value.type);
  const padded = caseWhen(isNotNull(field('start')), value);
  return transformExpressions(block, (node) => {
    const isWhole = sameExpression(node, whole) && storedAlike(node.type, value.type);
    return isWhole || sameExpression(node, padded) ? copy(value, { span: node.span }) : node;
  });
}
