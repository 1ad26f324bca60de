import type { Lineage } from '#ir/lineage';
import type { TypingContext } from '../scalar/context.js';

/** What the rewriting of one expression knows of the statement around it. */
export interface ZoneContext extends TypingContext {
  readonly lineage: Lineage;
}
