import { makeTarget } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { UNKNOWN } from '#ir/types';
import { NO_SPAN } from '#text';

export function fieldOf(struct: Expression, name: string): Expression {
  const fields = struct.type.kind === 'struct' ? struct.type.fields : [];
  const type = fields.find((it) => it.name === name)?.type ?? UNKNOWN;
  return makeTarget.field({ operand: struct, name, type, span: NO_SPAN });
}

/** The fields of a struct, to any depth, or else the value itself. */
export function fieldsOf(key: Expression): Expression[] {
  if (key.type.kind !== 'struct') return [key];
  const isListed = key.kind === 'call' && key.name === 'struct';
  const fields = isListed ? key.args : key.type.fields.map(({ name }) => fieldOf(key, name));
  return fields.flatMap(fieldsOf);
}
