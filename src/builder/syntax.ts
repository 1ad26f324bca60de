// The builder makes the syntax tree that the parser would, so that both are lowered alike. Names
// and values go in as nodes, and are never read as SQL.
import { timestampText } from '#ir/calendar';
import type { Constant } from '#library/types/builder';
import type * as syntax from '#syntax/tree/index';
import { NO_SPAN, type Span } from '#text';
import { WindowError } from './errors.js';

/** The builder's nodes stand nowhere. Those that are read from Python have a span of their own. */
export const span = NO_SPAN;
export const STAR: syntax.Star = { kind: 'star', qualifier: [], except: [], span };

export function identifier(text: string): syntax.Identifier {
  if (typeof text !== 'string' || text === '') {
    throw new WindowError('invalid-name', 'A name must be a string that is not empty.');
  }
  return { text, quoted: true, span };
}

export function callNode(
  name: string,
  args: readonly syntax.Expression[],
  span: Span = NO_SPAN,
): syntax.Call {
  const callee = { text: name, quoted: false, span };
  return {
    kind: 'call',
    name: callee,
    qualifier: [],
    syntax: 'plain',
    args,
    distinct: false,
    span,
  };
}

function stringNode(value: string, span: Span): syntax.StringLiteral {
  return { kind: 'string', value, raw: JSON.stringify(value), span };
}

export function constantNode(value: Constant, span: Span = NO_SPAN): syntax.Expression {
  if (value === null) return { kind: 'null', span };
  if (typeof value === 'boolean') return { kind: 'boolean', value, span };
  if (typeof value === 'string') return stringNode(value, span);
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    const text = `${timestampText(BigInt(value.getTime()) * 1000n)}Z`;
    return { kind: 'typed-literal', type: 'TIMESTAMP', value: stringNode(text, span), span };
  }
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    const message = `${String(value)} cannot be a constant. Give null, a boolean, a number, a string or a valid Date.`;
    throw new WindowError('invalid-constant', message);
  }
  const isWhole = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (!isWhole && !Number.isFinite(value))
    return callNode('double', [stringNode(String(value), span)], span);
  const digits = String(value < 0 ? -value : value);
  const operand = {
    kind: 'number',
    digits,
    suffix: isWhole ? undefined : 'D',
    raw: digits,
    span,
  } as const;
  return value < 0 ? { kind: 'unary', operator: '-', operand, span } : operand;
}

export function selectNode(
  clauses: Pick<syntax.Select, 'items' | 'from' | 'where' | 'groupBy'>,
  span: Span = NO_SPAN,
): syntax.Query {
  const body = { kind: 'select', distinct: false, windows: [], ...clauses, span } as const;
  return { kind: 'query', body, span };
}

export function tableNode([first, ...rest]: readonly [string, ...string[]]): syntax.Table {
  const name = { parts: [identifier(first), ...rest.map(identifier)], span } as const;
  return { kind: 'table', name, stream: false, span };
}

export function derivedNode(query: syntax.Query): syntax.DerivedTable {
  return { kind: 'derived', query, lateral: false, span };
}
