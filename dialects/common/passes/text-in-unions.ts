// A UNION of text and an undeclared column has no known type, but on the target it is text.
import { cast, copy } from '#ir/build';
import { withoutImplicitCast } from '#ir/inspect';
import type { Lineage } from '#ir/lineage';
import type { Aggregate, Call, Column, Expression, Phase, WindowCall } from '#ir/target-tree';
import { DOUBLE } from '#ir/types';
import { nodePass } from './forms.js';

/** The source computes these in doubles where it is given text. */
const IN_DOUBLES: readonly string[] = ['divide', 'power', 'sum', 'avg'];

function takesUnknown({ name, args }: Call | Aggregate | WindowCall): boolean {
  return IN_DOUBLES.includes(name) && args.map(withoutImplicitCast).some(isUnknownColumn);
}

function isUnknownColumn({ kind, type }: Expression): boolean {
  return kind === 'column' && type.kind === 'unknown';
}

/** A literal is left out, since it takes the type of the column beside it. */
function holdsText(value: Expression, lineage: Lineage<Phase>, seen = new Set<Column>()): boolean {
  if (value.kind === 'literal') return false;
  if (value.kind !== 'column') return value.type.kind === 'string';
  if (seen.has(value.column)) return false;
  seen.add(value.column);
  const values = lineage.valuesOf(value.column);
  if (values.length === 0) return value.type.kind === 'string';
  const isOpen = value.type.kind === 'unknown' || value.type.kind === 'string';
  return isOpen && values.some((it) => holdsText(it, lineage, seen));
}

export const textInUnions = nodePass({
  name: 'text-in-unions',
  summary:
    'A column that a UNION makes of text and of an undeclared column is cast where it is divided or summed.',
  occursIn: { call: takesUnknown, aggregate: takesUnknown, window: takesUnknown },
  change(node, { lineage }) {
    const args = node.args.map((arg) => {
      // The target leaves out the source's own conversion of what it takes for a number.
      const value = withoutImplicitCast(arg);
      return isUnknownColumn(value) && holdsText(value, lineage) ? cast(value, DOUBLE) : arg;
    });
    return args.some((arg, at) => arg !== node.args[at]) ? copy(node, { args }) : node;
  },
});
