// A bare NULL has no type, so an engine with overloaded functions cannot choose among them.
import { alikeValues } from '#ir/alike-values';
import { copy, literal, nullLiteral, test } from '#ir/build';
import { parameterAt, type Family } from '#ir/catalogue/entry';
import { FUNCTIONS } from '#ir/catalogue/index';
import {
  containsAggregate,
  containsWindow,
  isCatalogued,
  isNullValue,
  withoutImplicitCast,
} from '#ir/inspect';
import { holdsKind, isNested } from '#ir/nested';
import type { Call, Case, Cast, Expression } from '#ir/target-tree';
import { anyNode } from '#ir/traverse';
import { arrayType, BINARY, BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP } from '#ir/types';
import { TIME_INTERVAL, type SqlType } from '#ir/types';
import { COMPARISONS } from '#rewrite/spell/number-types';
import { castTo, type RewriteContext, type RowsCall } from '#target';
import { isNullLiteral } from '../trees.js';
import { nodePass } from './forms.js';

/** Any type of its family will do for a NULL. Otherwise it is text, which casts to most types. */
const TYPES: Partial<Record<Family, SqlType>> = {
  boolean: BOOLEAN,
  integer: INT,
  number: INT,
  float: DOUBLE,
  text: STRING,
  binary: BINARY,
  date: DATE,
  timestamp: TIMESTAMP,
  time: TIMESTAMP,
  interval: TIME_INTERVAL,
  array: arrayType(INT),
  map: { kind: 'map', key: STRING, value: INT },
};

/** These are syntax and not functions: every engine types their NULLs from the other operands. */
const OPERATORS = new Set([...COMPARISONS, 'and', 'or', 'isNull', 'coalesce', 'nullIf']);

type AnyCall = Call | RowsCall;

function takesNull({ name, args }: AnyCall): boolean {
  return isCatalogued(name) && !OPERATORS.has(name) && args.some(isNullValue);
}

/** The target has guessed a type for such an operand, from which there may be no cast. */
function convertsNulls({ operand, type }: Cast): boolean {
  const isAllNull = operand.type.kind === 'null' && operand.kind !== 'literal';
  return isAllNull && type.kind !== 'unknown' && canBeDropped(operand);
}

/** A choice among nothing but NULLs would be taken for text. */
function givesOnlyNull(node: Expression): boolean {
  if (node.type.kind !== 'null' || !canBeDropped(node)) return false;
  if (node.kind === 'call' && node.name === 'nullIf')
    return node.args.slice(0, 1).every(isNullValue);
  const choices = node.kind === 'case' || node.kind === 'call' ? alikeValues(node) : [];
  return choices.length > 0 && choices.every(isNullValue);
}

function choosesByNull({ operand }: Case): boolean {
  if (operand === undefined) return false;
  return isNullValue(operand) || (operand.type.kind === 'null' && canBeDropped(operand));
}

/** Alone, the operand of a CASE is taken for text. In a comparison it has the other side's type. */
function withoutOperand(node: Case): Case {
  const arms = node.arms.map((arm) => ({ ...arm, when: test('equal', nullLiteral(), arm.when) }));
  return copy(node, { operand: undefined, arms });
}

export const nullArguments = nodePass({
  name: 'null-arguments',
  summary:
    'A function cannot be chosen for a bare NULL. A call that NULL makes NULL becomes a NULL of ' +
    'its type, and any other has its NULL cast.',
  occursIn: {
    call: (node) => takesNull(node) || givesOnlyNull(node),
    aggregate: takesNull,
    window: takesNull,
    cast: convertsNulls,
    case: (node) => choosesByNull(node) || givesOnlyNull(node),
  },
  change(call, context) {
    if (givesOnlyNull(call)) return literal(null, call.type, call.span);
    if (call.kind === 'case') return withoutOperand(call);
    if (call.kind === 'cast') return typedNull(call, call.type, context);
    if (!isCatalogued(call.name)) return call;
    const entry = FUNCTIONS[call.name];
    // A collection of unknown elements has no type to give its NULL.
    const isUntyped = isNested(call.type) && holdsKind(call.type, 'unknown');
    if (entry.nulls === 'strict' && !isUntyped && call.args.every(canBeDropped)) {
      return typedNull(call, call.type, context);
    }
    const args = call.args.map((arg, index) => {
      const family = parameterAt(entry, index)?.families[0] ?? 'any';
      const isBare = isNullLiteral(withoutImplicitCast(arg));
      if (!isBare || takesTypeOfOthers(family, call)) return arg;
      return typedNull(
        arg,
        ['null', 'unknown'].includes(arg.type.kind) ? (TYPES[family] ?? STRING) : arg.type,
        context,
      );
    });
    return copy(call, { args });
  },
});

function takesTypeOfOthers(family: Family, { name, args }: AnyCall): boolean {
  if (name === 'array' || name === 'map' || name === 'struct') return true;
  const isShared = family === 'alike' || family === 'comparable' || family === 'element';
  return isShared && args.some((arg) => arg.type.kind !== 'null' && arg.kind !== 'literal');
}

/** Without its only aggregate a block would not be grouped, and a placeholder must stay. */
function canBeDropped(arg: Expression): boolean {
  const isTemplated = anyNode(arg, ({ kind }) => kind === 'placeholder' || kind === 'choice');
  return !containsAggregate(arg) && !containsWindow(arg) && !isTemplated;
}

function typedNull({ span }: Expression, type: SqlType, { target }: RewriteContext): Expression {
  const value = literal(null, type, span);
  const hasName = type.kind !== 'null' && type.kind !== 'unknown' && target.typeName(type, 'cast');
  return hasName ? copy(castTo(type, value), { span }) : value;
}
