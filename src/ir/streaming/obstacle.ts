import type { Span } from '#text';

export type ObstacleKind =
  /** An OVER window is not ordered by the event time alone, ascending. */
  | 'over-order'
  /** Its frame, or its function, reads later rows or stops before the current one. */
  | 'over-frame'
  /** One block has OVER windows that differ. */
  | 'over-windows'
  /** A time window is over a value that is not the event time. */
  | 'window-time'
  /** Groups of a hopping window whose size is no multiple of its slide. */
  | 'uneven-hop'
  /** A session whose gap differs from row to row. */
  | 'session-gap'
  /** An aggregate whose partial results cannot be merged, in windows that merge. */
  | 'unmergeable-aggregate'
  /** An operator that takes only new rows reads rows that may change. */
  | 'updating-input'
  /** A sort of the whole result. */
  | 'sort'
  /** Event times and plain timestamps in one column of a UNION. */
  | 'mixed-times';

/** One reason why a query cannot run over input that never ends. */
export interface Obstacle {
  readonly kind: ObstacleKind;
  readonly span: Span;
  readonly message: string;
  /** False where it goes away if a table that nobody declared has the right watermark. */
  readonly certain: boolean;
  /** The stored column whose watermark would remove it. */
  readonly wantsWatermark?: string;
}
