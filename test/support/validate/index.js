// Checks a tree of the IR against the catalogue's signatures and the rules that the IR's types state
// in words. What a target made (native forms, verbatim calls) is checked only for its parts.
import { forEachChild } from '../../../src/ir/traverse.js';
import { partsOf } from '../../../src/ir/statement-parts.js';
import { callFaults } from './calls.js';
import { scopeFaults } from './scopes.js';
import { shapeFaults } from './shapes.js';

function localFaults(root) {
  const faults = [];
  // Trees share subtrees, so a plain walk could take exponential time.
  const seen = new Set();
  const visit = (node) => {
    if (seen.has(node)) return;
    seen.add(node);
    faults.push(...callFaults(node), ...shapeFaults(node));
    forEachChild(node, visit);
  };
  visit(root);
  return faults;
}

/** The faults of a query, a relation or an expression, in words. `outer` are columns it may read. */
export function validate(node, outer = []) {
  return [...localFaults(node), ...scopeFaults(node, outer)];
}

export function validateStatement(statement) {
  if (statement.kind === 'sequence') return statement.statements.flatMap(validateStatement);
  const { query, routine, target, source, ctes, replaces } = statement;
  const rows = [target, source, replaces?.target].filter(Boolean);
  const outer = [...rows.flatMap((it) => it.columns), ...(routine?.parameters ?? [])];
  // A column's definition tells the other columns by their names, so it has no scope to check.
  const isScoped = (part) => part === query || part === routine?.body || rows.length > 0;
  const definitions = new Set(
    statement.definition?.flatMap((column) => [column.default, column.generated]),
  );
  return partsOf(statement).flatMap((part) => [
    ...localFaults(part),
    ...(isScoped(part) && !definitions.has(part) ? scopeFaults(part, outer, ctes) : []),
  ]);
}
