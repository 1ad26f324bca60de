import type { Spanned } from '#text';
import type { TemplatePart } from './templates.js';

export interface Identifier extends Spanned {
  /** In the author's case, without its quotes. Placeholders appear in it as written. */
  readonly text: string;
  readonly quoted: boolean;
  /** Present only when it holds a placeholder: `${env}_raw`, or `{{ ref('t') }}` alone. */
  readonly parts?: readonly TemplatePart[];
}

/** A dotted name, such as `catalog.schema.table`. */
export interface Name extends Spanned {
  readonly parts: readonly [Identifier, ...Identifier[]];
}
