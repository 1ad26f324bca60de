// Mistakes in the values that a statement computes.
import { call, caseWhen, cast, copy, isNotNull, literal, reference } from '#ir/build';
import { allKeys, relationColumns, sameExpression } from '#ir/inspect';
import type { Aggregate, Case, Expression, WindowCall } from '#ir/source-tree';
import type { TimeField } from '#ir/time';
import { isExpression, isFunctionCall, type Node } from '#ir/traverse';
import { DATE, isNumeric, sameType } from '#ir/types';
import { renaming } from '../mistakes.js';
import { isComparison } from './conditions.js';
import type { Changes } from './index.js';
import type { Known } from './known.js';
import type { Site } from './sites.js';

/** Functions whose first argument could stand in their place. */
const OMISSIBLE = new Set([
  ...['abs', 'negate', 'round', 'roundEven', 'truncate', 'floor', 'ceil', 'nullIf'],
  ...['add', 'subtract', 'multiply', 'divide', 'quotient', 'remainder'],
  ...['upper', 'lower', 'trim', 'trimStart', 'trimEnd', 'substring', 'left', 'right'],
  ...['replace', 'regexReplace', 'truncateTime', 'addInterval', 'subtractInterval', 'addUnits'],
]);
const COLUMNS_TO_COUNT = 3;
const FINER: Partial<Record<TimeField, TimeField>> = {
  year: 'month',
  quarter: 'month',
  month: 'day',
  week: 'day',
  day: 'hour',
  hour: 'minute',
  minute: 'second',
};

const otherFunctions = renaming(
  ['add', 'subtract'],
  ['addInterval', 'subtractInterval'],
  ['greatest', 'least'],
  ['floor', 'ceil'],
  ['lag', 'lead'],
  ['first', 'last'],
  ['min', 'max'],
  ['minBy', 'maxBy'],
  ['boolAnd', 'boolOr'],
);

/** `value` in the type of the node whose place it takes. */
function inPlaceOf({ type }: Expression, value: Expression): Expression {
  return sameType(type, value.type) ? value : cast(value, type);
}

function orZero(value: Expression): Expression {
  const { type } = value;
  return call('coalesce', [value, literal(type.kind === 'float' ? 0 : 0n, type)], type);
}

function otherAggregates(node: Aggregate | WindowCall, site: Site, known: Known): Expression[] {
  const [value] = node.args;
  const isPlain = node.kind === 'aggregate' && !node.distinct;
  if (node.name === 'count' && value === undefined) {
    const keys = allKeys(site.block?.groupBy ?? []);
    const others = relationColumns(
      site.isGrouped === (node.kind === 'aggregate') ? site.block?.from : undefined,
    )
      .filter((column) => !keys.some((key) => key.kind === 'column' && key.column === column))
      .map((column) => reference(column))
      .filter(({ column }) => column.nullable)
      .slice(0, COLUMNS_TO_COUNT);
    return [
      ...others.filter((it) => known.mayBeNull(it, site)).map((it) => copy(node, { args: [it] })),
      ...(isPlain ? others : []).map((it) => copy(node, { args: [it], distinct: true })),
    ];
  }
  if (value === undefined) return [];
  const mayBeNull = known.mayBeNull(value, site);
  const ofDistinct = isPlain ? [copy(node, { distinct: true })] : [];
  if (node.name === 'count') {
    return [...ofDistinct, ...(mayBeNull && !node.distinct ? [copy(node, { args: [] })] : [])];
  }
  if (!['sum', 'average', 'truncatedAverage'].includes(node.name) || !isNumeric(value.type))
    return [];
  const isCount = value.kind === 'case' || known.least(value, site.block) !== undefined;
  return [
    inPlaceOf(node, copy(node, { name: 'max', type: value.type })),
    ...ofDistinct,
    ...(isCount ? [] : [copy(node, { args: [call('abs', [value], value.type)] })]),
    ...(mayBeNull ? [copy(node, { args: [orZero(value)] })] : []),
  ];
}

function otherArms(node: Case): Expression[] {
  const { arms, otherwise } = node;
  // Arms that test one value for equality never overlap, so their order is of no account.
  const testedBy = ({ when }: (typeof arms)[number]): Expression | undefined =>
    when.kind === 'call' && ['equal', 'in', 'isNull'].includes(when.name)
      ? when.args[0]
      : undefined;
  const swaps = arms.flatMap((arm, at) => {
    const next = arms[at + 1];
    if (next === undefined || node.operand) return [];
    const [one, other] = [testedBy(arm), testedBy(next)];
    return one && other && sameExpression(one, other) ? [] : [arms.toSpliced(at, 2, next, arm)];
  });
  const fewer = arms.length > 1 ? arms.map((_, at) => arms.toSpliced(at, 1)) : [];
  const hasElse = otherwise && !(otherwise.kind === 'literal' && otherwise.value === null);
  return [
    ...[...fewer, ...swaps].map((others) => copy(node, { arms: others })),
    ...(hasElse ? [copy(node, { otherwise: undefined })] : []),
  ];
}

function isArithmetic(node: Node | undefined): boolean {
  return node?.kind === 'call' && ['add', 'subtract', 'multiply'].includes(node.name);
}

export const IN_VALUES: Changes = {
  'other-function': ({ node }) => otherFunctions(node),
  'dropped-function': ({ node }) =>
    node.kind === 'call' && OMISSIBLE.has(node.name) && node.args[0]
      ? [inPlaceOf(node, node.args[0])]
      : [],
  aggregate: (site, known) =>
    site.node.kind === 'aggregate' || site.node.kind === 'window'
      ? otherAggregates(site.node, site, known)
      : [],
  // A NULL among the parts makes the whole NULL, as with `||`.
  'null-handling': (site, known) => {
    const { node } = site;
    if (node.kind !== 'call' || node.name !== 'concatWithSeparator') return [];
    const parts = node.args
      .slice(1)
      .filter((it) => it.type.kind === 'string' && known.mayBeNull(it, site));
    return parts.map((part) => caseWhen(isNotNull(part), node));
  },
  'case-arm': ({ node }) => (node.kind === 'case' ? otherArms(node) : []),
  'null-default': (site, known) => {
    const { node, parent } = site;
    if (node.kind === 'column' && isArithmetic(parent) && isNumeric(node.type)) {
      return known.mayBeNull(node, site) ? [orZero(node)] : [];
    }
    const [first, second] = node.kind === 'call' && node.name === 'coalesce' ? node.args : [];
    if (node.kind !== 'call' || !first || !second || !known.mayBeNull(first, site)) return [];
    const swapped = copy(node, { args: node.args.toSpliced(0, 2, second, first) });
    return [copy(node, { args: node.args.slice(0, -1) }), swapped];
  },
  // Those that are compared are moved along with their comparison.
  constant: ({ node, parent }) => {
    if (node.kind !== 'literal' || isComparison(parent) || parent?.kind === 'cast') return [];
    const { value, type } = node;
    if (typeof value === 'bigint') return [copy(node, { value: value + 1n })];
    if (typeof value === 'number') return [copy(node, { value: value + 1 })];
    const isResult = !isFunctionCall(parent) || parent.name === 'coalesce';
    return type.kind === 'string' && value !== null && isResult
      ? [copy(node, { value: `${String(value)}?` })]
      : [];
  },
  'other-column': ({ node, isGrouped, block }, known) => {
    if (node.kind !== 'column' || isGrouped) return [];
    if (allKeys(block?.groupBy ?? []).includes(node)) return [];
    const other = known.neighbours(node.column).find(({ type }) => sameType(type, node.type));
    return other ? [reference(other, node.span)] : [];
  },
  'time-unit': ({ node, parent }) => {
    if (node.kind !== 'call') return [];
    // A count of distinct months takes no notice of whether they are numbers or dates.
    const isCounted =
      node.name === 'datePart' && parent?.kind === 'aggregate' && parent.name === 'count';
    const [time] = node.args;
    const field = node.field && FINER[node.field];
    if (!time || !field || !(isCounted || node.name === 'truncateTime')) return [];
    if (time.type.kind === 'date' && field === 'hour') return [];
    return [copy(node, { name: 'truncateTime', field, type: isCounted ? time.type : node.type })];
  },
  'time-of-day': ({ node, parent }) => {
    const isOrdered = isComparison(parent) || parent?.kind === 'window';
    const isTime = isExpression(node) && node.kind === 'column' && node.type.kind === 'timestamp';
    const isBetweenColumns =
      parent?.kind !== 'call' || parent.args.every((it) => it.kind !== 'literal');
    return isOrdered && isTime && isBetweenColumns ? [cast(cast(node, DATE), node.type)] : [];
  },
};
