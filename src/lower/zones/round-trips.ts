// Drops the moves to an instant and back that change nothing.
import { copy } from '#ir/build';
import { sameExpression } from '#ir/inspect';
import { countsDays, isMidnight, isOfDate } from '#ir/midnights';
import type { Call, Case, Expression } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { isInstant, storedAlike, zonelessType } from '#ir/types';
import { repeatsTimes, skipsDays, skipsIntoNextDay, skipsMidnights, skipsTimes } from './clocks.js';
import { comparedUnmoved, isComparison } from './comparisons.js';
import { movedValue, type Move } from './moved.js';
import { onClock } from './moves.js';

/** What is read of a time. */
type Reading = 'day' | 'clock';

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
    if (isComparison(node)) return comparedUnmoved(node, this.zone, this.isKey);
    const shown = movedValue(node, this.zone, 'fromUtc');
    if (shown !== undefined && !isInstant(node.type)) return this.shown(shown, 'clock') ?? node;
    const local = movedValue(node, this.zone, 'toUtc', 'lastToUtc');
    const instant = local && this.inside(local, 'fromUtc');
    const isSame = instant && isInstant(instant.type) && !repeatsTimes(this.zone);
    return isSame && isInstant(node.type) && storedAlike(instant.type, node.type) ? instant : node;
  }

  private inside(node: Expression, ...names: Move[]): Expression | undefined {
    return this.isKey(node) ? undefined : movedValue(node, this.zone, ...names);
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
    const local = movedValue(instant, this.zone, 'toUtc', 'lastToUtc');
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
      arms: arms.map((arm, at) => ({ ...arm, then: others[at] ?? onClock(arm.then, this.zone) })),
      otherwise: last,
      type: zonelessType(type),
    });
  }
}

function readsOnlyDay({ name, field, pattern }: Call): boolean {
  if (name === 'datePart') return !/^(?:hour|minute)$|second$/.test(field ?? '');
  if (name === 'truncateTime') return countsDays(field);
  return name === 'formatTime' && pattern?.every(isOfDate) === true;
}
