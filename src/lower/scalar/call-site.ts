import { exactValue, isNullValue } from '#ir/inspect';
import type { Expression, Lambda, SqlType, WindowSpec } from '#ir/source-tree';
import type { TimePattern } from '#ir/time';
import type * as syntax from '#syntax/tree/index';
import { DiagnosticError, type Span } from '#text';
import { constantNumber, constantString } from '../constants.js';
import * as coercion from './coercion.js';
import type { ScalarContext } from './context.js';
import { readPattern, type PatternUse } from './date-patterns.js';
import { lowerCondition, lowerExpression } from './expression.js';
import { lambda, parameter } from './nodes.js';
import { GIVE_A_VALUE } from './placeholders.js';
import { invalid, isInvalid, wrongType } from './report.js';

/** Thrown to give up on a call, where the reason has already been reported. */
export class AlreadyReported extends Error {}

/** Thrown where an argument that must be a constant is NULL, which makes a scalar call NULL. */
export class NullConstant extends DiagnosticError {}

/** The ways of reading an argument. Each is a method of CallSite. */
export type Parameter =
  | 'value'
  | 'boolean'
  | 'text'
  | 'stringified'
  | 'integer'
  | 'double'
  | 'date'
  | 'timestamp'
  | 'instant'
  | 'array';

/** One call, for a function's definition to read its arguments from. Each is lowered once. */
export class CallSite {
  readonly over?: WindowSpec;
  readonly filter?: Expression;
  readonly lowered = new Map<number, Expression>();

  constructor(
    readonly node: syntax.Call,
    /** The context of the arguments. */
    readonly context: ScalarContext,
  ) {
    this.filter = node.filter && lowerCondition(node.filter, context);
    this.over = node.over && context.lowerWindow(node.over);
  }

  /** As written. */
  get name(): string {
    return this.node.name.text;
  }

  get count(): number {
    return this.node.args.length;
  }

  /** The source, as messages name it. */
  get engine(): string {
    return this.context.rules.engine;
  }

  has(index: number): boolean {
    return index < this.count;
  }

  spanOf(index: number): Span {
    return this.node.args[index]?.span ?? this.node.span;
  }

  /** Gives up on the call, with an error at one of its arguments or at all of it. */
  fail(code: string, message: string, help: string, index = -1): never {
    throw new DiagnosticError(code, this.spanOf(index), message, help);
  }

  error(code: string, message: string, help: string, span = this.node.span): void {
    this.context.diagnostics.error(code, span, message, help);
  }

  warn(code: string, message: string, help: string, span = this.node.span): void {
    this.context.diagnostics.warning(code, span, message, help);
  }

  /** Every argument, read in one way. */
  all(parameter: Parameter): Expression[] {
    return this.node.args.map((_, index) => this[parameter](index));
  }

  /** The argument as it is. */
  value(index: number): Expression {
    const node = this.node.args[index];
    if (node === undefined) return invalid(this.node.span);
    const value = this.lowered.get(index) ?? lowerExpression(node, this.context);
    this.lowered.set(index, value);
    return value;
  }

  /** The arguments from one onward, with any star expanded. */
  values(from = 0): Expression[] {
    const values: Expression[] = [];
    this.node.args.slice(from).forEach((node, index) => {
      if (node.kind === 'star')
        values.push(...this.context.expandStar(node).map(({ value }) => value));
      else values.push(this.value(from + index));
    });
    return values;
  }

  boolean(index: number): Expression {
    return coercion.asBoolean(this.value(index), this.context);
  }

  text(index: number): Expression {
    return coercion.asText(this.value(index), this.context);
  }

  /** Text, where numbers and dates are commonly given too. */
  stringified(index: number): Expression {
    return coercion.stringified(this.value(index), this.context);
  }

  number(index: number): Expression {
    return coercion.asNumber(this.value(index), this.context);
  }

  integer(index: number): Expression {
    return coercion.asInteger(this.value(index), this.context);
  }

  double(index: number): Expression {
    return coercion.asDouble(this.value(index), this.context);
  }

  date(index: number): Expression {
    return coercion.asDate(this.value(index), this.context);
  }

  instant(index: number): Expression {
    return coercion.asInstant(this.value(index), this.context);
  }

  timestamp(index: number): Expression {
    return coercion.asTimestamp(this.value(index), this.context);
  }

  /** A date or a timestamp. */
  time(index: number): Expression {
    return coercion.asTime(this.value(index), this.context);
  }

  array(index: number): Expression {
    return this.ofKind(index, 'array', 'an array');
  }

  map(index: number): Expression {
    return this.ofKind(index, 'map', 'a map');
  }

  interval(index: number): Expression {
    return this.ofKind(index, 'interval', 'an interval');
  }

  private ofKind(index: number, kind: SqlType['kind'], wanted: string): Expression {
    const value = this.value(index);
    const fits = [kind, 'unknown', 'null'].includes(value.type.kind);
    return fits ? value : wrongType(value, wanted, this.context);
  }

  /** A word of the call's own syntax, in upper case, if that is what stands there. */
  keyword(index: number): string | undefined {
    const node = this.node.args[index];
    return node?.kind === 'keyword' ? node.word : undefined;
  }

  /** Undefined where the argument is no constant. */
  knownText(index: number): string | undefined {
    return constantString(this.value(index));
  }

  constantText(index: number): string {
    return this.knownText(index) ?? this.needConstant(index, 'string');
  }

  constantInteger(index: number): number {
    const value = constantNumber(this.integer(index));
    if (value === undefined || !Number.isInteger(value)) return this.needConstant(index, 'integer');
    if (Math.abs(value) <= 2 ** 31) return value;
    const message = `This argument of ${this.name} does not fit in an INT.`;
    return this.fail('invalid-argument', message, 'Use a smaller number.', index);
  }

  constantBoolean(index: number): boolean {
    const value = this.value(index);
    const isBoolean = value.kind === 'literal' && typeof value.value === 'boolean';
    return isBoolean ? value.value : this.needConstant(index, 'TRUE or FALSE');
  }

  /** Whether the argument is absent, or is this integer. */
  isDefault(index: number, value: number): boolean {
    return !this.has(index) || exactValue(this.value(index)) === BigInt(value);
  }

  needConstant(index: number, wanted: string): never {
    const value = this.value(index);
    if (isInvalid(value)) throw new AlreadyReported();
    const message = `This argument of ${this.name} must be a constant ${wanted}.`;
    const Failure = isNullValue(value) ? NullConstant : DiagnosticError;
    throw new Failure('constant-required', this.spanOf(index), message, GIVE_A_VALUE);
  }

  pattern(index: number, use: PatternUse): TimePattern {
    return readPattern(this.constantText(index), use, this.spanOf(index), this.context);
  }

  /** How many parameters the lambda at this place has. */
  lambdaArity(index: number): number {
    const node = this.node.args[index];
    return node?.kind === 'lambda' ? node.parameters.length : 0;
  }

  /** `origin` is the collection that the parameters come from. */
  lambda(index: number, types: readonly SqlType[], origin?: Expression): Lambda {
    const node = this.node.args[index];
    if (node !== undefined && node.kind !== 'lambda') {
      // Any other value stands for a function that ignores its arguments.
      const unused = types.map((type, i) => parameter(`unused_${i + 1}`, type, origin));
      return lambda(unused, this.value(index), node.span);
    }
    if (node?.parameters.length !== types.length) {
      const example = types.length === 1 ? 'x -> x + 1' : '(a, b) -> a + b';
      const message = `This argument of ${this.name} must be a lambda of ${types.length}.`;
      return this.fail('lambda-required', message, `Write it like ${example}.`, index);
    }
    const parameters = types.map((type, i) =>
      parameter(node.parameters[i]?.text ?? '', type, origin),
    );
    const body = lowerExpression(node.body, this.context.withParameters(parameters));
    return lambda(parameters, body, node.span);
  }
}
