// The types that a script's placeholders are converted to or compared with.
import type { SqlType } from '#ir/source-tree';
import { singleStatements, walkStatement } from '#ir/statement-parts';
import type { LoweredStatement } from '#lower/script';

const COMPARISON = /^(?:equal|notEqual|less|greater|between|in$|inList|(?:not)?distinct|coalesce)/i;

/** By the offset of the placeholder, or of the string that holds it. */
export function expectedTypes(script: readonly LoweredStatement[]): Map<number, SqlType> {
  const types = new Map<number, SqlType>();
  for (const statement of script.flatMap((it) => singleStatements(it.statement))) {
    walkStatement(statement, (node) => {
      if (node.kind === 'cast' && node.operand.kind === 'placeholder') {
        // Anything can be made text.
        if (node.type.kind !== 'string') types.set(node.operand.span.start, node.type);
      } else if (node.kind === 'call' && COMPARISON.test(node.name)) {
        const known = node.args.find(
          ({ kind, type }) =>
            kind !== 'placeholder' && type.kind !== 'unknown' && type.kind !== 'null',
        );
        for (const { kind, span } of node.args) {
          if (known && kind === 'placeholder') types.set(span.start, known.type);
        }
      }
      return true;
    });
  }
  return types;
}
