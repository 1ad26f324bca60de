// Changes the guesses that make the source fail its type check.
import type { Statement } from '#ir/source-tree';
import { walkStatement } from '#ir/statement-parts';
import { isExpression } from '#ir/traverse';
import { arrayType, BOOLEAN, DATE, DOUBLE, INT, mapType, STRING, TIMESTAMP } from '#ir/types';
import { sameType, type SqlType } from '#ir/types';
import type { LoweredStatement } from '#lower/script';
import type { Diagnostic } from '#text';
import type { TypeFlow } from './flow.js';
import type { Guess } from './guess.js';
import type { OpenColumn } from './open-tables.js';

const OTHER_TYPES: readonly SqlType[] = [
  INT,
  TIMESTAMP,
  STRING,
  DOUBLE,
  DATE,
  BOOLEAN,
  arrayType(STRING),
  arrayType(INT),
  mapType(STRING, STRING),
];

/** Each try lowers the whole script. */
const MOST_TRIES = 120;

export function errorsIn(statements: readonly LoweredStatement[]): Diagnostic[] {
  return statements.flatMap((it) => it.diagnostics).filter((it) => it.severity === 'error');
}

interface Revision {
  readonly unknowns: readonly OpenColumn[];
  /** The statements that `flow` has followed. */
  readonly statements: readonly Statement[];
  readonly flow: TypeFlow;
  /** Those that the types of `unknowns` now bring about. */
  readonly errors: () => Diagnostic[];
}

/** Tries other types for the values at each error, together with all that must be like them. */
export function revise({ unknowns, statements, flow, errors }: Revision): void {
  let left = errors();
  let tries = 0;
  const tried = new Set<OpenColumn>();
  while (left.length > 0) {
    const suspects = guessesAt(left, statements, flow);
    const untried = unknowns.filter((it) => !tried.has(it));
    const next = untried.find((it) => suspects.some((other) => other.isSameAs(it.guess)));
    const { guess } = next ?? untried[0] ?? {};
    if (guess === undefined) return;
    const group = untried.filter((it) => it.guess.isSameAs(guess));
    for (const member of group) tried.add(member);
    for (const type of OTHER_TYPES) {
      if (left.length === 0 || group.every((it) => sameType(it.type, type))) continue;
      if (++tries > MOST_TRIES) return;
      const before = group.map((it) => it.type);
      for (const member of group) member.type = type;
      const now = errors();
      if (now.length < left.length) left = now;
      else group.forEach((member, at) => (member.type = before[at] ?? type));
    }
  }
}

function guessesAt(
  errors: readonly Diagnostic[],
  statements: readonly Statement[],
  flow: TypeFlow,
): Guess[] {
  const found: Guess[] = [];
  for (const statement of statements) {
    walkStatement(statement, (node) => {
      const { start, end } = node.span;
      const isAtFault = errors.some(({ span }) => span.start <= start && end <= span.end);
      if (isAtFault && isExpression(node)) found.push(flow.of(node));
      return true;
    });
  }
  return found;
}
