// A target's type for instants, which users may store them in: see the setting `instants`.
import type { Call, Expression } from '#ir/target-tree';
import type { TimeField } from '#ir/time';
import type { TimestampType } from '#ir/types';
import type { ScalarMappings } from './mappings.js';
import type { Site } from './target.js';
import type { InstantNamer } from './type-names.js';

/** All that is not listed here is computed on what clocks in UTC show, by the usual mappings. */
export interface ZonedType {
  readonly name: InstantNamer;
  /** `inUtc` is as in `2024-01-31 23:59:00.5`. */
  readonly literal: (inUtc: string, type: TimestampType) => Expression;
  /** What clocks in UTC show at an instant, as a zoneless time, and the reverse. */
  readonly utcClock: (instant: Expression, site: Site<Call>) => Expression;
  readonly ofUtcClock: (clock: Expression, site: Site<Call>) => Expression;
  /**
   * The functions that take or give the type itself, whatever the session's zone is. The moves are
   * only given a region, and those that count units only hours, minutes or seconds.
   */
  readonly functions: Pick<ScalarMappings, ZonedFunction>;
  /** A length that a RANGE frame over instants takes for just so many microseconds. */
  readonly elapsed?: (microseconds: bigint) => Expression;
  /** Shortcuts for an instant's date in a zone, and for the instant at which a unit starts there. */
  readonly dateIn?: (instant: Expression, zone: Expression) => Expression;
  readonly startIn?: (instant: Expression, unit: TimeField, zone: Expression) => Expression;
  /** As the target's own, from an instant to an instant. */
  readonly bucket?: (time: Expression, size: bigint, offset: bigint) => Expression;
}

type ZonedFunction =
  | 'fromUtc'
  | 'toUtc'
  | 'lastToUtc'
  | 'eitherToUtc'
  | 'addUnits'
  | 'unitsBetween'
  | 'timeBetween'
  | 'toEpoch'
  | 'fromEpoch'
  | 'currentTimestamp';
