// Trino converts nothing between text, numbers and times, so a column of unknown type beside a
// literal has to be taken for one of them.
import { literal } from '../../../src/ir/build.js';
import { parseDate, parseTimestamp } from '../../../src/ir/calendar.js';
import type { Expression } from '../../../src/ir/expression.js';
import { textValue } from '../../../src/ir/properties.js';
import { DATE, TIMESTAMP } from '../../../src/ir/types.js';
import { COMPARISONS } from '../../../src/rewrite/spell/number-types.js';
import type { RewriteContext } from '../../../src/target/context.js';

/** Besides comparisons, the functions whose values must have one type. */
const CHOICES = [
  'coalesce',
  'nullIf',
  'greatest',
  'least',
  'strictGreatest',
  'strictLeast',
  'lag',
  'lead',
];

/** The date or timestamp that a text literal spells, or else the expression itself. */
function asTime(value: Expression): Expression {
  const written = value.type.kind === 'string' ? (textValue(value) ?? '') : '';
  if (!/^\d{4}-\d\d-\d\d/.test(written)) return value;
  const days = written.length === 'yyyy-mm-dd'.length ? parseDate(written) : undefined;
  if (days !== undefined) return literal(BigInt(days), DATE, value.span);
  const microseconds = parseTimestamp(written);
  return microseconds === undefined ? value : literal(microseconds, TIMESTAMP, value.span);
}

export function withAssumedTypes(node: Expression, context: RewriteContext): Expression {
  if (node.kind !== 'call' && node.kind !== 'window') return node;
  const unknown = node.args.find(({ type }) => type.kind === 'unknown');
  if (unknown === undefined || unknown.kind === 'placeholder') return node;
  const site = context.site(node, node.span);
  if (node.name === 'add' || node.name === 'subtract') {
    const addsDays = node.args.some(({ type }) => type.kind === 'integer');
    if (addsDays && mayBeDate(unknown)) site.assumeType(unknown, 'a number, and not a DATE');
  }
  if (!COMPARISONS.has(node.name) && !CHOICES.includes(node.name)) return node;
  const args = node.args.map(asTime);
  if (args.every((arg, index) => arg === node.args[index])) return node;
  site.assumeType(unknown, 'a DATE or a TIMESTAMP, and not text');
  return { ...node, args };
}

/** Whether the value is a column's own, and not the result of arithmetic. */
function mayBeDate(value: Expression): boolean {
  if (!('args' in value) || value.kind === 'native') return true;
  return ![
    'sum',
    'average',
    'multiply',
    'divide',
    'remainder',
    'abs',
    'negate',
    'round',
    'floor',
    'ceil',
  ].includes(value.name);
}
