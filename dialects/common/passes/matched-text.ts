// A cast of an undeclared value to an integer takes it for a number, unless the query shows otherwise.
import { cast, copy } from '#ir/build';
import { sameExpression } from '#ir/equality';
import { isUnknown, withoutImplicitCast } from '#ir/inspect';
import type { Cast } from '#ir/target-tree';
import { nodesOf, transformKinds } from '#ir/traverse';
import { STRING } from '#ir/types';
import type { Pass } from '#target';

const MATCHES: readonly string[] = ['like', 'regexMatches'];

function makesInteger({ type, operand }: Cast): boolean {
  return type.kind === 'integer' && isUnknown(operand);
}

export const matchedText: Pass = {
  name: 'matched-text',
  phase: 'prepare',
  summary:
    'An undeclared value that is matched with a pattern is text, also where it is cast to an integer.',
  occursIn: { cast: makesInteger },
  apply(query) {
    const matches = nodesOf(query, 'call').filter(({ name }) => MATCHES.includes(name));
    const texts = matches.flatMap(({ args }) => args.slice(0, 1)).map(withoutImplicitCast);
    return transformKinds(query, {
      cast: (node) =>
        makesInteger(node) && texts.some((text) => sameExpression(text, node.operand))
          ? copy(node, { operand: copy(cast(node.operand, STRING), { implicit: true }) })
          : node,
    });
  },
};
