import { copy } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { STRING } from '#ir/types';
import { form, op, rawText, typed } from '#target';
import { BINARY_COLLATION } from './types.js';

/** A collation belongs to one character set, and a column may have another. */
export function collated(value: Expression): Expression {
  const text = value.kind === 'literal' ? value : form`convert(${value} USING utf8mb4)`;
  const result = op('COLLATE', text, rawText(BINARY_COLLATION));
  return copy(typed(STRING, result), { span: value.span });
}
