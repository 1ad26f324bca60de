// A calendar interval keeps its hours apart from its days, and a target writes only their sum.
import { call, integer } from '#ir/build';
import { exactValue } from '#ir/inspect';
import { transformed } from '#ir/nested';
import type { Call, Expression, Statement } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { countsDays, MICROSECONDS } from '#ir/time';
import { contains, isExpression, type Node } from '#ir/traverse';
import { arrayType, BIGINT, isInstant } from '#ir/types';
import type { Environment } from '../environment.js';
import { hasFields, unitSize } from '../scalar/intervals.js';
import { fieldCall, withSpan } from '../scalar/nodes.js';
import { amountsOf, multiple, opposite, sumOf } from './amounts.js';
import { afterAmounts, hasEvenDays, shiftInZone } from './arithmetic.js';
import { sequenceInZone } from './sequences.js';
import { sessionInZone } from './time-windows.js';

/** Whether the interval's days may be other than the whole days in its length. */
function isUneven(node: Node): boolean {
  if (!isExpression(node) || node.type.kind !== 'interval') return false;
  const [{ writtenDays }, length] = [node.type, exactValue(node)];
  if (writtenDays === undefined) return !hasFields(node.type);
  return length === undefined || BigInt(writtenDays) !== length / MICROSECONDS.day;
}

/** Says the zone just where such an interval is added, in a statement that otherwise leaves it out. */
export function withUnevenIntervalsApart(statement: Statement, env: Environment): Statement {
  return transformStatement(statement, (node: Node): Node => {
    if (node.kind === 'timeWindow') {
      const { shape } = node;
      const hasUnevenGap = shape.kind === 'session' && contains(shape.gap, isUneven);
      return hasUnevenGap ? sessionInZone(node, env) : node;
    }
    if (node.kind !== 'call') return node;
    const isShift = node.name === 'addInterval' || node.name === 'subtractInterval';
    const interval = isShift || node.name === 'sequence' ? node.args.at(-1) : undefined;
    if (interval === undefined || !contains(interval, isUneven)) return node;
    const inZone = isShift ? shiftInZone(node, env) : sequenceInZone(node, env);
    return inZone === node ? asElapsedTime(node, interval, env) : inZone;
  });
}

/** For an interval that moves no calendar, however many hours it has. */
function asElapsedTime(node: Call, interval: Expression, env: Environment): Expression {
  const [first, last] = node.args;
  if (!first || !last || !isInstant(first.type) || hasEvenDays([first], env.zone)) return node;
  const amounts = amountsOf(interval, env);
  const whole = sumOf(amounts);
  if (whole === undefined || amounts.some(({ unit }) => countsDays(unit))) return node;
  if (node.name !== 'sequence') {
    const amount = node.name === 'addInterval' ? whole : opposite(whole);
    return withSpan(afterAmounts(first, [amount], env), node.span);
  }
  const ends = [first, last].map((it) => fieldCall('toEpoch', 'microsecond', [it], BIGINT));
  const step = multiple(whole, integer(unitSize(whole.unit))).count;
  const counts = call('sequence', [...ends, step], arrayType(BIGINT));
  const instant = (count: Expression): Expression =>
    fieldCall('fromEpoch', 'microsecond', [count], first.type);
  return withSpan(transformed(counts, instant, 'each_time'), node.span);
}
