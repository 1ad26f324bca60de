// Drops the moves to an instant and back that change nothing.
import { copy, literal } from '#ir/build';
import { floorQuotient, instantShowing, shownAt } from '#ir/calendar';
import { exactValue, sameExpression, textValue } from '#ir/inspect';
import type { Call, Case, Expression } from '#ir/source-tree';
import { isCalendarUnit, MICROSECONDS, type PatternPart, type TimeField } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant, storedAlike, zonelessType } from '#ir/types';
import { isCallOf } from '../scalar/nodes.js';
import { repeatsTimes, skipsDays, skipsIntoNextDay, skipsMidnights, skipsTimes } from './clocks.js';
import { onClock } from './moves.js';

/** What is read of a time. */
type Reading = 'day' | 'clock';

const COMPARISONS = [
  ...['equal', 'notEqual', 'less', 'lessOrEqual', 'greater', 'greaterOrEqual'],
  ...['between', 'in', 'distinct', 'notDistinct'],
];

export class RoundTrips {
  constructor(
    private readonly zone: Zone,
    /** A key of GROUP BY must stay whole wherever it stands, so no rule may look into one. */
    private readonly isKey: (node: Expression) => boolean,
  ) {}

  /** The node's parts have been shortened already. */
  shortened(node: Expression): Expression {
    if (node.kind === 'cast' && node.type.kind === 'date') {
      const operand = this.dayOf(node.operand);
      const date = operand === node.operand ? undefined : this.dateUnder(operand);
      return date ?? (operand === node.operand ? node : copy(node, { operand }));
    }
    if (node.kind !== 'call') return node;
    const [time] = node.args;
    if (time === undefined) return node;
    if (readsOnlyDay(node)) return copy(node, { args: [this.dayOf(time)] });
    if (COMPARISONS.includes(node.name)) return this.comparedOnClock(node);
    const shown = this.operandOf(node, 'fromUtc');
    if (shown !== undefined && !isInstant(node.type)) return this.shown(shown, 'clock') ?? node;
    const local = this.operandOf(node, 'toUtc', 'lastToUtc');
    const instant = local && this.inside(local, 'fromUtc');
    const isSame = instant && isInstant(instant.type) && !repeatsTimes(this.zone);
    return isSame && isInstant(node.type) && storedAlike(instant.type, node.type) ? instant : node;
  }

  /** What the node moves by the session's zone, if it is such a move. */
  private operandOf(node: Expression, ...names: ('fromUtc' | 'toUtc' | 'lastToUtc')[]) {
    const isMove = isCallOf(node, ...names) && textValue(node.args[1]) === zoneName(this.zone);
    return isMove ? node.args[0] : undefined;
  }

  private inside(node: Expression, ...names: ('fromUtc' | 'toUtc' | 'lastToUtc')[]) {
    return this.isKey(node) ? undefined : this.operandOf(node, ...names);
  }

  /** A time on the same day. */
  private dayOf(time: Expression): Expression {
    const instant = isInstant(time.type) ? undefined : this.inside(time, 'fromUtc');
    return (instant && this.shown(instant, 'day')) ?? time;
  }

  private dateUnder(time: Expression): Expression | undefined {
    const isOfDate = time.kind === 'cast' && time.operand.type.kind === 'date';
    return isOfDate && !this.isKey(time) ? time.operand : undefined;
  }

  /** What the clocks show at an instant, where that needs fewer moves than `onClock` makes. */
  private shown(instant: Expression, reading: Reading): Expression | undefined {
    if (this.isKey(instant) || !isInstant(instant.type)) return undefined;
    if (instant.kind === 'case') return this.shownInBranches(instant, reading);
    const local = this.operandOf(instant, 'toUtc', 'lastToUtc');
    if (local === undefined || isInstant(local.type)) return undefined;
    // A skipped time comes back later by the gap.
    const [ofMidnight, ofAny] =
      reading === 'day' ? [skipsDays, skipsIntoNextDay] : [skipsMidnights, skipsTimes];
    return (isMidnight(local) ? ofMidnight : ofAny)(this.zone) ? undefined : local;
  }

  private shownInBranches(node: Case, reading: Reading): Expression | undefined {
    const { arms, otherwise, type } = node;
    if (otherwise === undefined || type.kind !== 'timestamp') return undefined;
    const last = this.shown(otherwise, reading);
    const others = arms.map(({ then }) => this.shown(then, reading));
    if (last === undefined) return undefined;
    if (others.every((it) => it && sameExpression(it, last))) return last;
    if (arms.length > 1) return undefined;
    return copy(node, {
      arms: arms.map((arm, at) => ({ ...arm, then: others[at] ?? this.onClock(arm.then) })),
      otherwise: last,
      type: zonelessType(type),
    });
  }

  private onClock(instant: Expression): Expression {
    return onClock(instant, this.zone);
  }

  /** The starts of days are in the order of their midnights. */
  private comparedOnClock(node: Call): Expression {
    if (node.args.every(({ kind }) => kind === 'literal')) return node;
    const args = node.args.map((it) => this.midnightOf(it));
    return args.every((it) => it !== undefined) && !skipsDays(this.zone)
      ? copy(node, { args })
      : node;
  }

  /** The midnight on the clocks, if the instant is the start of a day. */
  private midnightOf(instant: Expression): Expression | undefined {
    const { type, span } = instant;
    if (!isInstant(type)) return undefined;
    const known = exactValue(instant);
    if (known === undefined) {
      const local = this.inside(instant, 'toUtc');
      return local && !isInstant(local.type) && isMidnight(local) ? local : undefined;
    }
    const midnight = floorQuotient(shownAt(known, this.zone), MICROSECONDS.day) * MICROSECONDS.day;
    const startsDay = instantShowing(midnight, this.zone) === known;
    return startsDay ? literal(midnight, zonelessType(type), span) : undefined;
  }
}

function countsDays(field: TimeField | undefined): boolean {
  return field !== undefined && (field === 'day' || field === 'week' || isCalendarUnit(field));
}

function isOfDay(part: PatternPart): boolean {
  if (part.kind === 'number') return !/^(?:hour|minute|second)/.test(part.field);
  return part.kind === 'text' || part.kind === 'name';
}

function readsOnlyDay({ name, field, pattern }: Call): boolean {
  if (name === 'datePart') return !/^(?:hour|minute)$|second$/.test(field ?? '');
  if (name === 'truncateTime') return countsDays(field);
  return name === 'formatTime' && pattern?.every(isOfDay) === true;
}

function isMidnight(time: Expression): boolean {
  if (time.kind === 'cast') return time.operand.type.kind === 'date';
  if (time.kind !== 'call') return false;
  if (time.name === 'truncateTime') return countsDays(time.field);
  return time.name === 'parseTime' && time.pattern?.every(isOfDay) === true;
}
