import type { Lineage } from '#ir/lineage';
import type { TypingContext } from '../scalar/context.js';

/** What the rewriting of one expression knows of the statement around it. */
export interface ZoneContext extends TypingContext {
  readonly lineage: Lineage;
}

/** Arithmetic is also rewritten by itself, where nothing is known of a column. */
export type ArithmeticContext = TypingContext & Partial<ZoneContext>;
