import { copy } from '../../../src/ir/nodes.js';
import type { Expression } from '../../../src/ir/target-tree.js';
import { STRING } from '../../../src/ir/types.js';
import { form, op, rawText, typed } from '../../../src/target/native.js';
import { BINARY_COLLATION } from './types.js';

/** A collation belongs to one character set, and a column may have another. */
export function collated(value: Expression): Expression {
  const text = value.kind === 'literal' ? value : form`convert(${value} USING utf8mb4)`;
  const result = op('COLLATE', text, rawText(BINARY_COLLATION));
  return copy(typed(STRING, result), { span: value.span });
}
