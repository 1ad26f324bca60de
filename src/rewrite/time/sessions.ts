// Sessions as gaps and islands: mark the rows that open one, then count the marks.
import {
  aggregate,
  allOf,
  ascending,
  call,
  caseWhen,
  copy,
  groupKey,
  integer,
  test,
  windowCall,
  windowSpec,
} from '#ir/build';
import { exactValue, groupingKeys, sameExpression } from '#ir/inspect';
import type { Expression, Select, SessionShape, TimeWindow } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { later } from '#ir/time-shifts';
import { BIGINT } from '#ir/types';
import { nullsComeFirst, type RewriteContext } from '#target';
import { replaceColumns } from '../blocks/columns.js';
import { Helpers } from '../blocks/helpers.js';
import { withLaterWhere } from '../blocks/wrap.js';
import { EARLIER_ROWS } from '../windows/frames.js';
import { boundsOf, groupsByWindow, hasTime, otherKeys } from './bounds.js';

export function expandSession(
  select: Select,
  window: TimeWindow,
  shape: SessionShape,
  context: RewriteContext,
): Select {
  const helpers = new Helpers(context);
  const isMoved = window.zone !== undefined && window.time.kind !== 'column';
  const time = isMoved
    ? helpers.add('local_time', window.time, 'local_times', 'rows')
    : window.time;
  const { gap, until, partitionBy } = shape;
  const fixedGap = until ? undefined : exactValue(gap);
  // Where the clocks go forward, a day less 23 hours is no time at all.
  const isPositive = (exactValue(gap) ?? 0n) >= (until ? MICROSECONDS.day : 1n);
  const hasGap = isPositive ? undefined : test('greater', until ?? afterGap(time, gap), time);
  const takesPart = allOf([shape.filter, hasTime(window), hasGap]);

  const ownEnd = until
    ? helpers.add('open_until', until, 'session_reach', 'rows')
    : afterGap(time, gap);
  const grouped = isOneGroupEach(select, window, shape);
  const nullsFirst = nullsComeFirst(context.target.syntax, false);
  const inOrder = windowSpec(partitionBy, [{ ...ascending(time), nullsFirst }]);
  const openUntil =
    fixedGap === undefined
      ? windowCall('max', [ownEnd], { ...inOrder, frame: EARLIER_ROWS }, time.type)
      : afterGap(windowCall('lag', [time, integer(1)], inOrder, time.type), gap);
  const opens = caseWhen(test('lessOrEqual', time, openUntil), integer(0), integer(1));
  const mark = helpers.add('opens_session', opens, 'session_marks', 'rows');
  // The default frame gives rows with the same time the same number, whichever holds the mark.
  const count = windowCall('sum', [mark], inOrder, BIGINT);
  const session = helpers.add('session_number', count, 'sessions', 'rows');

  const extreme = (name: 'min' | 'max', value: Expression): Expression => {
    if (grouped) return aggregate(name, [value], time.type);
    const overSession = windowCall(name, [value], windowSpec([...partitionBy, session]), time.type);
    const label = name === 'min' ? 'session_first' : 'session_last';
    return helpers.add(label, overSession, 'session_bounds', 'rows');
  };
  const start = extreme('min', time);
  const last = extreme('max', fixedGap === undefined ? ownEnd : time);
  const bounds = boundsOf(window, start, later(last, fixedGap ?? 0n));
  const groupBy = grouped ? [...otherKeys(select, window), groupKey(session)] : select.groupBy;
  const block = replaceColumns(copy(select, { from: undefined, groupBy }), bounds);
  // A window table's WHERE sees whole sessions, so it waits until they are formed.
  const rows = copy(block, { from: window.input, where: takesPart, laterWhere: block.where });
  return withLaterWhere(helpers.applyTo(rows));
}

function afterGap(time: Expression, gap: Expression): Expression {
  return call('addInterval', [time, gap], time.type);
}

/** Whether each group is one whole session, so that its bounds are aggregates of the group. */
function isOneGroupEach(select: Select, window: TimeWindow, shape: SessionShape): boolean {
  if (select.where !== undefined || !groupsByWindow(select, window)) return false;
  const keys = groupingKeys(otherKeys(select, window));
  const isIn = (list: readonly Expression[]) => (expression: Expression) =>
    list.some((other) => sameExpression(other, expression));
  return keys.every(isIn(shape.partitionBy)) && shape.partitionBy.every(isIn(keys));
}
