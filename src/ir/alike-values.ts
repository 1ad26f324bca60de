// What the catalogue's signatures say of values whose types are unknown.
import { parameterAt, type CatalogueEntry } from './catalogue/entry.js';
import { FUNCTIONS } from './catalogue/index.js';
import type { Aggregate, Call, Expression, WindowCall } from './expression.js';
import type { Phase } from './phase.js';
import { caseResults } from './properties.js';
import { isFunctionCall } from './traverse.js';

const ENTRIES: Readonly<Record<string, CatalogueEntry>> = FUNCTIONS;
const SAME_KIND: readonly string[] = ['alike', 'comparable'];

/** The arguments whose parameters are usually of one of these families. */
export function argumentsOf<P extends Phase>(
  node: Call<P> | Aggregate<P> | WindowCall<P>,
  families: readonly string[],
): Expression<P>[] {
  const entry = ENTRIES[node.name];
  if (entry === undefined) return [];
  return node.args.filter((_, at) => families.includes(parameterAt(entry, at)?.families[0] ?? ''));
}

/** The values that all have one kind of type, such as a comparison's or the results of a CASE. */
export function alikeValues<P extends Phase = Phase>(node: Expression<P>): Expression<P>[] {
  if (isFunctionCall(node)) return argumentsOf(node, SAME_KIND);
  return node.kind === 'case' ? caseResults(node) : [];
}
