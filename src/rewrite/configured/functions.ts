import { copy } from '#ir/build';
import { requoted } from '#ir/kept-names';
import type { Statement } from '#ir/source-tree';
import { transformWithBodies } from '#ir/statement-parts';
import { isFunctionCall } from '#ir/traverse';
import type { FunctionSetting } from '#library/types/common';
import type { Span } from '#text';

/**
 * The user vouches that the target has these functions, with the same meaning. Their calls take
 * the target's name, and join `vouched`, so that they lose the warning of an unknown function.
 */
export function applyFunctions(
  statement: Statement,
  functions: ReadonlyMap<string, FunctionSetting>,
  vouched: Span[],
): Statement {
  const byName = new Map([...functions].map(([name, setting]) => [name.toLowerCase(), setting]));
  return transformWithBodies(statement, (call) => {
    if (!isFunctionCall(call) || call.name !== 'verbatim') return call;
    const setting = byName.get(requoted(call.spelling ?? '', (part) => part).toLowerCase());
    if (setting === undefined) return call;
    vouched.push(call.span);
    return copy(call, { spelling: setting.name ?? call.spelling });
  });
}
