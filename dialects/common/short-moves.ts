// Shorter ways to move a time, for a session that is not in UTC, where nearly every time is moved.
import { textValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import type { Site } from '#target';

export type Conversion = (time: Expression, region: Expression) => Expression;

export interface ShortMoves {
  /** What the region's clocks show now. */
  readonly now?: (region: Expression) => Expression;
  /** What they show at a whole number of seconds since 1970. */
  readonly ofEpoch?: Conversion;
  /** What they show at a time that was just moved to UTC, if it is spelt as the target expects. */
  readonly ofMoved?: (time: Expression, region: Expression) => Expression | undefined;
  /** Both moves, for a time that has no fraction of a second. */
  readonly ofWholeSeconds?: { readonly fromUtc: Conversion; readonly toUtc: Conversion };
}

/** Of a time that is not spelt yet. */
export function isNow(time: Expression): boolean {
  return time.kind === 'call' && time.name === 'currentTimestamp';
}

/** Of a time that is not spelt yet. */
function epochSecondsOf(time: Expression): Expression | undefined {
  const isEpoch = time.kind === 'call' && time.name === 'fromEpoch' && time.field === 'second';
  const count = isEpoch ? time.args[0] : undefined;
  return count?.type.kind === 'integer' ? count : undefined;
}

/** Whether `ofWholeSeconds` serves for the time that is moved here. */
export function takesWholeSeconds({ node, lineage, sourceZone }: Site<Call>): boolean {
  const [given] = node.args;
  if (given === undefined || sourceZone === undefined) return false;
  const time = lineage.origin(given);
  if (time.kind !== 'call')
    return (time.kind === 'cast' ? time.operand : time).type.kind === 'date';
  return (
    time.name === 'truncateTime' && time.field !== 'millisecond' && time.field !== 'microsecond'
  );
}

/** What the region's clocks show, if the target can say so with no zoneless time in UTC on the way. */
export function shortFromUtc(
  [time, region]: readonly [Expression, Expression],
  { now, ofEpoch, ofMoved }: ShortMoves,
  { node, lineage, sourceZone }: Site<Call>,
): Expression | undefined {
  const [source] = node.args;
  if (source === undefined || sourceZone === undefined) return undefined;
  if (isNow(source)) return now?.(region);
  if (textValue(region) !== sourceZone) return undefined;
  const seconds = epochSecondsOf(source);
  // The engine must find a key of GROUP BY again in whatever reads it.
  if (seconds && !lineage.groupKeys.some(epochSecondsOf)) return ofEpoch?.(seconds, region);
  // This move is made only under one that leads back, and never in place of a key.
  const isRoundTrip = source.kind === 'call' && source.name === 'eitherToUtc';
  return isRoundTrip ? ofMoved?.(time, region) : undefined;
}
