// Mistakes in conditions.
import { isWhole } from '#interpret/exact';
import { aggregate, allOf, boolean, call, copy, derived, integer, item } from '#ir/build';
import { literal, make, reference, select, test, text } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import { exactValue, textValue } from '#ir/inspect';
import type { Call, Expression, SqlType } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { isExpression, type Node } from '#ir/traverse';
import { BIGINT, isNumeric, isTemporal, scaleOf, STRING } from '#ir/types';
import { requiredBy, type Known } from './known.js';
import type { Changes } from './index.js';
import type { Site } from './sites.js';

/** Whether each comparison holds where its left side is below, at and above its right side. */
const HOLDS: Partial<Record<string, readonly [boolean, boolean, boolean]>> = {
  less: [true, false, false],
  lessOrEqual: [true, true, false],
  equal: [false, true, false],
  notEqual: [true, false, true],
  greaterOrEqual: [false, true, true],
  greater: [false, false, true],
};

/** Each differs in just one of the three cases. The familiar `boundary` has the rest of those. */
const OTHER_OPERATORS: Partial<Record<string, readonly ScalarName[]>> = {
  less: ['notEqual'],
  lessOrEqual: ['equal'],
  equal: ['lessOrEqual', 'greaterOrEqual'],
  notEqual: ['less', 'greater'],
  greaterOrEqual: ['equal'],
  greater: ['notEqual'],
};

const LONGEST_LIST = 12;

function isCall(node: Node | undefined, ...names: string[]): node is Call {
  return node?.kind === 'call' && names.includes(node.name);
}

export function isComparison(node: Node | undefined): boolean {
  return node?.kind === 'call' && (node.name in HOLDS || ['between', 'in'].includes(node.name));
}

/** Whether two comparisons of a count or a rank with a number differ only below its least value. */
export function differsOnlyBelowLeast({ node, block }: Site, changed: Node, known: Known): boolean {
  const [value] = node.kind === 'call' ? node.args : [];
  const least = value?.type.kind === 'integer' ? known.least(value, block) : undefined;
  if (least === undefined) return false;
  const [before, after] = [node, changed].map((it) => {
    const limit = it.kind === 'call' && it.args[1] && known.constant(it.args[1]);
    const holds = it.kind === 'call' && it.args[0] === value && HOLDS[it.name];
    return holds && isWhole(limit) ? { holds, limit: BigInt(limit) } : undefined;
  });
  if (before === undefined || after === undefined) return false;
  const points = [
    least,
    ...[before, after].flatMap(({ limit }) => [limit - 1n, limit, limit + 1n]),
  ];
  const at = ({ holds, limit }: typeof before, point: bigint): boolean | undefined =>
    holds[Math.sign(Number(point - limit)) + 1];
  return points.every((point) => point < least || at(before, point) === at(after, point));
}

/** The least difference between two values of the expression, in the units of `type`. */
function tickOf(expression: Expression, type: SqlType): bigint {
  const own = expression.kind === 'cast' && expression.implicit ? expression.operand.type : type;
  if (type.kind === 'decimal') return 10n ** BigInt(Math.max(0, type.scale - scaleOf(own)));
  if (type.kind !== 'timestamp') return 1n;
  if (own.kind === 'date') return MICROSECONDS.day;
  return 10n ** BigInt(6 - (own.kind === 'timestamp' ? own : type).precision);
}

/** The comparison with one of its constants a tick higher or lower. */
function nudged(node: Call, at: number, direction: 1 | -1, known: Known): Call[] {
  const [operand, other] = [node.args[at], node.args[at === 0 ? 1 : 0]];
  if (!operand || !other || known.constant(other) !== undefined) return [];
  const { type } = operand;
  const value = known.constant(operand);
  if (typeof value !== 'number' && typeof value !== 'bigint') return [];
  const moved =
    type.kind === 'float'
      ? Number(value) + direction
      : BigInt(value) + BigInt(direction) * tickOf(other, type);
  return [copy(node, { args: node.args.with(at, literal(moved, type)) })];
}

/** Moving the constant the other way is the same as moving the boundary. */
function otherConstants(node: Call, known: Known): Call[] {
  if (node.name === 'between') return [...nudged(node, 1, -1, known), ...nudged(node, 2, 1, known)];
  const [below, on, above] = HOLDS[node.name] ?? [];
  if (on === undefined || below === above) return [];
  const direction = on === below ? 1 : -1;
  return [...nudged(node, 1, direction, known), ...nudged(node, 0, direction > 0 ? -1 : 1, known)];
}

/** Tests of text that take in a little more or less. */
function looserMatches(node: Call): Expression[] {
  const [value, pattern] = node.args;
  const wanted = textValue(pattern);
  if (value === undefined || pattern === undefined || !wanted) return [];
  const lower = (it: Expression): Expression => call('lower', [it], STRING);
  const hasCase = /[a-z]/i.test(wanted) && !isCall(value, 'lower', 'upper');
  const caseless = hasCase ? [copy(node, { args: node.args.map(lower) })] : [];
  if (isCall(node as Node, 'equal', 'notEqual')) {
    const starts = test('startsWith', value, pattern);
    return [...caseless, node.name === 'equal' ? starts : test('not', starts)];
  }
  if (isCall(node as Node, 'startsWith', 'endsWith'))
    return [...caseless, test('contains', value, pattern)];
  if (node.name === 'regexMatches') {
    return [copy(node, { args: node.args.with(1, text(`^(?:${wanted})$`)) })];
  }
  if (!isCall(node as Node, 'like', 'likeIgnoringCase')) return [];
  const patterns = new Set([
    wanted.startsWith('%') ? `_${wanted}` : `%${wanted}`,
    wanted.endsWith('%') ? `${wanted}_` : `${wanted}%`,
    wanted.replace(/.(?=%$)/, ''),
    wanted.replace(/(?<=^%)./, ''),
    wanted.replace(/^%/, ''),
    wanted.replace(/%$/, ''),
    wanted.replace(/(?<!\\)_/, '%'),
  ]);
  patterns.delete(wanted);
  const others = [...patterns].map((it) => copy(node, { args: node.args.with(1, text(it)) }));
  const name = node.name === 'like' ? 'likeIgnoringCase' : 'like';
  return [...(/[a-z]/i.test(wanted) ? [copy(node, { name })] : []), ...others];
}

/** A row with NULL in one of the columns gets past the condition. */
function passingNull(site: Site, known: Known): Expression[] {
  const { node, parent, isFilter } = site;
  if (!isFilter || !isExpression(node) || isCall(node as Node, 'and', 'or')) return [];
  const negated = node.kind === 'call' && node.name === 'not' ? node.args[0] : undefined;
  if (isCall(negated, 'isNull')) return [];
  if ((negated as Expression | undefined)?.kind === 'subquery') {
    return known.mayBeNull(node, site) ? [test('not', test('isFalse', node))] : [];
  }
  const tested = isCall(parent, 'or') ? parent.args.filter((it) => isCall(it, 'isNull')) : [];
  const passing = tested.flatMap(({ args }) => args.flatMap(requiredBy));
  return [...new Set(requiredBy(node))]
    .filter((column) => !passing.includes(column))
    .map((column) => reference(column))
    .filter((column) => !site.isGrouped && known.mayBeNull(column, site))
    .map((column) => test('or', node, test('isNull', column)));
}

/** An empty text or a zero is taken for NULL. */
function emptyAsNull(node: Node): Expression[] {
  if (!isCall(node, 'isNull', 'coalesce')) return [];
  const [value, fallback] = node.args;
  if (value?.kind !== 'column') return [];
  const { type } = value;
  const isText = type.kind === 'string';
  if (!isText && (fallback !== undefined || !['integer', 'decimal'].includes(type.kind))) return [];
  if (textValue(fallback) === '') return [];
  const blanked = call('nullIf', [value, literal(isText ? '' : 0n, type)], type);
  return [copy(node, { args: node.args.with(0, blanked) })];
}

/** A period that starts on a date also takes in that date of the year before, as a test of the month would. */
function inOtherYear(node: Call, known: Known): Expression[] {
  const [value, start] = node.args;
  if (!value || !start || !isCall(node as Node, 'greaterOrEqual', 'between')) return [];
  const time = isTemporal(start.type) ? known.constant(start) : undefined;
  if (!isWhole(time)) return [];
  const year = start.type.kind === 'date' ? 365n : 365n * MICROSECONDS.day;
  return [test('or', node, test('equal', value, literal(BigInt(time) - year, start.type)))];
}

/** A list of whole numbers with a gap in it is taken for a range. */
function listAsRange(node: Call): Expression[] {
  const [value, ...members] = node.name === 'in' ? node.args : [];
  const numbers = members.flatMap((it) => (it.type.kind === 'integer' && exactValue(it)) || []);
  if (value?.type.kind !== 'integer') return [];
  const gap = numbers.find(
    (it) => !numbers.includes(it + 1n) && numbers.some((other) => other > it),
  );
  return gap === undefined
    ? []
    : [copy(node, { args: [...node.args, literal(gap + 1n, value.type)] })];
}

/** A join in place of EXISTS or IN goes wrong where there are several matches, and so does this. */
function matchingOnce(node: Node): Expression[] {
  if (node.kind !== 'subquery' || node.test === 'scalar') return [];
  const { query, operands, span } = node;
  if (query.kind === 'select' && (query.distinct || query.groupBy)) return [];
  const rows = derived(query);
  const equalities = rows.columns.map(
    (it, at) => operands[at] && test('equal', operands[at], reference(it)),
  );
  const counted = select(
    [item('matches', aggregate('count', [], BIGINT))],
    rows,
    allOf(equalities),
  );
  const count = { test: 'scalar', operands: [], type: BIGINT, span } as const;
  const matches = make.subquery({ ...count, query: copy(counted, { groupBy: [] }) });
  return [test('and', node, test('equal', matches, integer(1)))];
}

export const IN_CONDITIONS: Changes = {
  'dropped-condition': ({ node, parent, isFilter }) => {
    if (!isExpression(node) || node.kind === 'literal' || isCall(node as Node, 'and')) return [];
    if (isCall(parent, 'and', 'or')) return [boolean(parent.name === 'and')];
    return isFilter ? [boolean(true)] : [];
  },
  'and-or': ({ node }) =>
    isCall(node, 'and', 'or') ? [copy(node, { name: node.name === 'or' ? 'and' : 'or' })] : [],
  operator: ({ node }) =>
    node.kind === 'call' && node.args[0]?.type.kind !== 'boolean'
      ? (OTHER_OPERATORS[node.name] ?? []).map((name) => copy(node, { name }))
      : [],
  constant: ({ node }, known) =>
    node.kind === 'call'
      ? [...otherConstants(node, known), ...inOtherYear(node, known), ...listAsRange(node)]
      : [],
  boundary: ({ node }) => {
    const [value, ...ends] = isCall(node, 'between') ? node.args : [];
    return value ? ends.map((end) => test('and', node as Call, test('notEqual', value, end))) : [];
  },
  sign: ({ node, block }, known) => {
    const [value, limit] = isCall(node, 'less', 'lessOrEqual', 'greater', 'greaterOrEqual')
      ? node.args
      : [];
    if (node.kind !== 'call' || !value || !limit || !isNumeric(value.type)) return [];
    if (!(Number(known.constant(limit)) > 0) || known.least(value, block) !== undefined) return [];
    return [copy(node, { args: [call('abs', [value], value.type), limit] })];
  },
  'in-list': ({ node }) =>
    isCall(node, 'in') && node.args.length > 2
      ? node.args
          .slice(1, LONGEST_LIST + 1)
          .map((_, at) => copy(node, { args: node.args.toSpliced(at + 1, 1) }))
      : [],
  'text-match': ({ node }) => (node.kind === 'call' ? looserMatches(node) : []),
  'null-passes': passingNull,
  'null-or-empty': ({ node }) => emptyAsNull(node),
  'repeated-match': ({ node }) => matchingOnce(node),
};
