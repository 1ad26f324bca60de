import type { Expression } from '../../../src/ir/expression.js';
import { STRING } from '../../../src/ir/types.js';
import { form, postfix, typed, verbatim } from '../../../src/target/native.js';
import { BINARY_COLLATION } from './types.js';

/** A collation belongs to one character set, and a column may have another. */
export function collated(value: Expression): Expression {
  const text = value.kind === 'literal' ? value : form`convert(${value} USING utf8mb4)`;
  const result = postfix`${text} COLLATE ${verbatim(BINARY_COLLATION)}`;
  return { ...typed(STRING, result), span: value.span };
}
