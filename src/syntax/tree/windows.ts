import type { Span, Spanned } from '#text';
import type { Expression, Term } from './expressions.js';
import type { Identifier } from './names.js';
import type { Guarded } from './templates.js';

/** What follows OVER, or the AS of a WINDOW clause. */
export interface WindowSpec {
  /** The named window that it is, or builds on: `OVER w`, `OVER (w ORDER BY x)`. */
  readonly base?: Identifier;
  /** False for a bare name. */
  readonly parenthesized: boolean;
  readonly partitionBy?: PartitionBy;
  readonly orderBy?: OrderBy;
  readonly frame?: Frame;
  /** Includes the parentheses, but not OVER. */
  readonly span: Span;
}

export interface PartitionBy extends Spanned {
  readonly keyword: 'partition' | 'distribute' | 'cluster';
  /** The first word alone, without BY. */
  readonly keywordSpan: Span;
  readonly keys: readonly Term[];
}

export interface OrderBy extends Spanned {
  readonly keyword: 'order' | 'sort';
  /** The first word alone, without BY. */
  readonly keywordSpan: Span;
  /** `ORDER BY ALL` is one item whose expression is the keyword `ALL`. */
  readonly items: readonly OrderItem[];
}

export interface OrderItem extends Guarded {
  readonly expression: Expression;
  /** Absent where none was written, and likewise `nulls`. */
  readonly direction?: 'asc' | 'desc';
  readonly nulls?: 'first' | 'last';
  /** The whole item, with any parentheses around its expression. */
  readonly span: Span;
}

export interface Frame extends Spanned {
  readonly unit: 'rows' | 'range';
  readonly start: FrameBound;
  /** Absent in the short form, `ROWS 2 PRECEDING`. */
  readonly end?: FrameBound;
}

export type FrameBound =
  | {
      readonly kind: 'unbounded-preceding' | 'current-row' | 'unbounded-following';
      readonly span: Span;
    }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression; readonly span: Span };

/** One definition of a WINDOW clause. */
export interface NamedWindow extends Spanned {
  readonly name: Identifier;
  readonly spec: WindowSpec;
}
