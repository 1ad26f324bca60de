// In a zone other than UTC, it matters whether a column that no schema declares is an instant.
import { alikeValues } from '#ir/alike-values';
import { copy } from '#ir/build';
import type { Expression, Statement } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { isExpression, mapExpressions, type Node } from '#ir/traverse';
import { isInstant, TIMESTAMP } from '#ir/types';
import type { Environment } from '../../environment.js';
import { widen } from '../../scalar/conversion.js';
import { isUnknown } from '../../scalar/nodes.js';
import { assume } from '../../scalar/report.js';
import { likelyInstants } from './guess.js';
import { unlikePeersIn } from './mixtures.js';
import { usesIn } from './uses.js';

/** Lowers the statement for a trial, with these columns as instants. Gives nothing on an error. */
type Trial = (instants: ReadonlySet<string>) => Statement | undefined;

const MOST_ROUNDS = 3;

/** The folded names of the undeclared columns to lower as instants, each with a warning. */
export function assumeInstants(tryWith: Trial, env: Environment): ReadonlySet<string> {
  // Where a plain TIMESTAMP is zoneless, so most likely is an undeclared one that the user made.
  const mayBeInstant = (name: string): boolean =>
    isInstant(env.rules.time.timestamp) || name === env.proctime || name === '$rowtime';
  const names = new Set<string>();
  let statement = tryWith(names);
  // Each round finds the columns that meet those of the round before.
  for (let round = 0; statement && round < MOST_ROUNDS; round++) {
    const found = [...likelyInstants(statement, env)].filter(
      ([name]) => mayBeInstant(name) && !names.has(name),
    );
    if (found.length === 0) break;
    statement = tryWith(new Set([...names, ...found.map(([name]) => name)]));
    if (statement === undefined) break;
    for (const [name, use] of found) {
      names.add(name);
      assume(use, `a ${instantName(env)}, whose day and hour depend on the time zone`, env);
    }
  }
  return names;
}

function instantName({ rules }: Environment): string {
  return isInstant(rules.time.timestamp) ? 'TIMESTAMP' : 'TIMESTAMP_LTZ';
}

/** Takes what is still of unknown type for no instant, and warns wherever that matters. */
export function withOthersZoneless(statement: Statement, env: Environment): Statement {
  const assumed = env.rules.time.timestamp.isInstant
    ? 'neither a TIMESTAMP nor text with an offset from UTC'
    : `not a ${instantName(env)}, whose day and hour depend on the time zone`;
  const warned = new Set<unknown>();
  const warnOnce = (value: Expression, what: string): void => {
    const subject = value.kind === 'column' ? value.column : value.span.start;
    if (!warned.has(subject)) assume(value, what, env);
    warned.add(subject);
  };
  return transformStatement(statement, (node: Node): Node => {
    const uses = usesIn(node, env);
    for (const { value } of uses) warnOnce(value, assumed);
    for (const value of uses.length === 0 ? unlikePeersIn(node) : [])
      warnOnce(value, 'the same kind of time as the values that it meets');
    return isExpression(node) ? readOnClock(node) : node;
  });
}

/** Where an unknown value becomes an instant, it is first read as a zoneless time. */
function readOnClock(node: Expression): Expression {
  if (node.kind === 'cast') {
    const { operand, type } = node;
    if (!isUnknown(operand) || !isInstant(type)) return node;
    const zoneless = copy(node, { type: { ...TIMESTAMP, precision: type.precision } });
    return widen(zoneless, type);
  }
  const values = alikeValues(node);
  const instant = values.find(({ type }) => isInstant(type));
  if (instant === undefined) return node;
  return mapExpressions(node, (it) =>
    isUnknown(it) && values.includes(it) ? widen(widen(it, TIMESTAMP), instant.type) : it,
  );
}
