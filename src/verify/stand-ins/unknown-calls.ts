// Finds the calls of functions that the interpreter cannot compute.
import { requoted } from '#ir/kept-names';
import type { Aggregate, Call, Statement, WindowCall } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { isFunctionCall, nodesOf, type Node } from '#ir/traverse';

export type UnknownCall = (Call | Aggregate | WindowCall) & { readonly name: 'verbatim' };

export function isUnknownCall(node: Node | undefined): node is UnknownCall {
  if (!isFunctionCall(node) || node.name !== 'verbatim') return false;
  return node.kind !== 'call' || node.routine === undefined;
}

export function unknownCalls(statement: Statement): UnknownCall[] {
  const calls = partsOf(statement).flatMap((it) => nodesOf(it, 'call', 'aggregate', 'window'));
  return calls.filter(isUnknownCall);
}

/** The function's name as the configuration has it. */
export function nameOfCall({ spelling = '' }: UnknownCall): string {
  return requoted(spelling, (part) => part).toLowerCase();
}
