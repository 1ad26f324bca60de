// PySpark's Column expressions, as the syntax tree that the same SQL would have.
import { callNode, constantNode, identifier, STAR } from '#builder/syntax';
import { walkSyntax } from '#lower/syntax-search';
import type { PythonNode } from '#regions/python/code';
import { quotingOf } from '#regions/python/literals';
import { argumentOf, callOf, type Call } from '#regions/python/nodes';
import type { Grammar } from '#syntax/grammar';
import { parseDataType, parseScript } from '#syntax/parse';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import { scalarSignature, type Signature } from './signatures.js';
import type { PythonValues } from './values.js';

const ARITHMETIC: readonly syntax.ChainOperator[] = ['+', '-', '*', '/', '%'];
const COMPARISONS = new Map<string, syntax.ComparisonOperator>([
  ['==', '='],
  ['!=', '<>'],
  ...(['<', '<=', '>', '>='] as const).map((it) => [it, it] as const),
]);
const LOGICAL = new Map<string, 'and' | 'or'>([
  ['&', 'and'],
  ['|', 'or'],
]);

/** A DataFrame has these itself, so `df.columns` is no column. */
const FRAME_ATTRIBUTES = /^(?:columns|schema|dtypes)$/;

export class Columns {
  private readonly unknowns = new Set<syntax.Expression>();

  constructor(
    readonly values: PythonValues,
    private readonly grammar: Grammar,
  ) {}

  /** Where a string is a column's name. */
  column(node: PythonNode): syntax.Expression {
    const name = this.values.constant(node);
    return typeof name === 'string' && name !== '' ? this.named(name, node) : this.operand(node);
  }

  /** Where a string is a value. */
  operand(node: PythonNode): syntax.Expression {
    const constant = this.values.constant(node);
    if (constant !== undefined) return constantNode(constant, node.span);
    return this.values.follow(node, (value) => this.read(value) ?? this.unknown(value));
  }

  /** Where a string is SQL. */
  condition(node: PythonNode): syntax.Expression {
    if (typeof this.values.constant(node) !== 'string') return this.operand(node);
    return this.selectItem(node)?.expression ?? this.unknown(node);
  }

  /** A call of one of PySpark's functions. Nothing where it, or an argument's place, is not known. */
  functionCall(
    node: PythonNode,
    signatureOf: (name: string) => Signature | undefined,
  ): syntax.Call | undefined {
    const call = this.values.functionCall(node);
    const signature = call && signatureOf(call.name);
    if (call === undefined || signature === undefined) return undefined;
    const { name, distinct, parameters } = signature;
    const withArguments = (args: readonly syntax.Expression[]): syntax.Call => ({
      ...callNode(name, args, node.span),
      distinct,
    });
    if (parameters[0]?.name === '*cols') {
      return withArguments(this.values.spread(call).map((it) => this.column(it)));
    }
    if (call.unpacks.length > 0) return undefined;
    const args = parameters.map(({ name, namesColumn }, index) => {
      const given = argumentOf(call, index, name);
      if (given === undefined || given.type === 'None') return undefined;
      if (namesColumn) return this.column(given);
      const value = this.operand(given);
      return this.unknowns.has(value) && name !== 'default' ? placeholderFor(given) : value;
    });
    const given = args.slice(0, args.findLastIndex((it) => it !== undefined) + 1);
    return withArguments(
      given.map((it, index) => {
        const { name = '', fallback = null } = parameters[index] ?? {};
        return it ?? (name === 'slideDuration' ? args[index - 1] : null) ?? constantNode(fallback);
      }),
    );
  }

  /** The SQL in a string, as `expr` and `selectExpr` read it. It must hold no escape or field. */
  selectItem(node: PythonNode): syntax.SelectItem | undefined {
    const literal = this.values.resolve(node);
    const { start } = insideOf(literal);
    const sql = this.values.constant(literal);
    if (typeof sql !== 'string' || !this.values.code.text.startsWith(sql, start)) return undefined;
    // The padding leaves each word at its offset in the Python.
    const [statement] = parseScript('SELECT '.padEnd(start) + sql, this.grammar).statements;
    const body = statement?.kind === 'query-statement' ? statement.query.body : undefined;
    return body?.kind === 'select' && body.from === undefined ? body.items[0] : undefined;
  }

  /** What only a run would show is taken for a column, which is named by its code. */
  unknown({ text, span }: PythonNode): syntax.Column {
    const column = { kind: 'column', parts: [{ ...identifier(text), span }], span } as const;
    this.unknowns.add(column);
    return column;
  }

  isUnknown(expression: syntax.Expression): boolean {
    return this.unknowns.has(expression);
  }

  private named(name: string, node: PythonNode): syntax.Expression {
    const value = this.values.resolve(node);
    const span = value.type === 'String' ? insideOf(value) : value.span;
    if (name === '*') return { ...STAR, span };
    // Only the DataFrame knows whether `a.b` is a field or has an alias before it.
    if (/[.`]/.test(name)) return this.unknown({ ...value, text: name, span });
    return { kind: 'column', parts: [{ ...identifier(name), span }], span };
  }

  private read(node: PythonNode): syntax.Expression | undefined {
    const { type, children, span } = node;
    const [first, second, third] = children;
    if (first === undefined || second === undefined) return undefined;
    if (type === 'BinaryExpression') return third && this.binary(first, second.text, third, span);
    if (type === 'MemberExpression') return this.member(node);
    if (type === 'UnaryExpression') {
      const operand = this.operand(second);
      if (first.text === '~') return { kind: 'not', operand, span };
      return first.text === '-' ? { kind: 'unary', operator: '-', operand, span } : undefined;
    }
    const [ofModule, method] = [this.values.functionCall(node), callOf(node)];
    return ofModule ? this.function(ofModule, node) : method && this.method(method, span);
  }

  private binary(
    first: PythonNode,
    symbol: string,
    second: PythonNode,
    span: Span,
  ): syntax.Expression | undefined {
    const [left, right] = [this.operand(first), this.operand(second)];
    // With no Column on either side, it is Python's own operator, as in `prefix + "_id"`.
    const isPlain = (it: syntax.Expression): boolean => this.isUnknown(it) || it.kind === 'string';
    if (isPlain(left) && isPlain(right)) return undefined;
    const [comparison, logical] = [COMPARISONS.get(symbol), LOGICAL.get(symbol)];
    if (comparison) return { kind: 'comparison', operator: comparison, left, right, span };
    if (logical) {
      const terms = [{ expression: left }, { expression: right }];
      return { kind: 'logical', operator: logical, terms, span };
    }
    const operator = ARITHMETIC.find((it) => it === symbol);
    return (
      operator && { kind: 'chain', first: left, rest: [{ operator, operand: right, span }], span }
    );
  }

  /** `df.name` or `df["name"]`, where `df` is sure to be a DataFrame and not some settings. */
  private member(node: PythonNode): syntax.Expression | undefined {
    const [owner, mark, property] = node.children;
    const maker = owner && callOf(this.values.resolve(owner));
    if (maker === undefined || !/^(?:table|sql|filter|where|select|withColumn)$/.test(maker.name)) {
      return undefined;
    }
    if (mark?.text === '.' && property)
      return FRAME_ATTRIBUTES.test(property.text) ? undefined : this.named(property.text, property);
    const key = property ?? mark?.children[1];
    return key && typeof this.values.constant(key) === 'string' ? this.column(key) : undefined;
  }

  private function(
    { name, positional: [first] }: Call,
    node: PythonNode,
  ): syntax.Expression | undefined {
    if (first && (name === 'col' || name === 'column')) return this.column(first);
    if (first && name === 'lit') return this.operand(first);
    const expression = first && name === 'expr' ? this.selectItem(first)?.expression : undefined;
    // An aggregate within a window belongs to an earlier grouping, so here it is some column.
    return expression ?? this.functionCall(node, scalarSignature);
  }

  private method(
    { name, receiver, positional: [first] }: Call,
    span: Span,
  ): syntax.Expression | undefined {
    if (receiver === undefined) return undefined;
    if (name === 'alias') return this.operand(receiver);
    if (name === 'isNull' || name === 'isNotNull') {
      const negated = name === 'isNotNull';
      return { kind: 'is', test: 'null', negated, operand: this.operand(receiver), span };
    }
    if (first === undefined || (name !== 'cast' && name !== 'astype')) return undefined;
    const written = this.values.constant(first) ?? /(\w+)Type\(\)$/.exec(first.text)?.[1];
    const type = typeof written === 'string' ? parseDataType(written, this.grammar) : undefined;
    if (type?.kind !== 'named-type') return undefined;
    const operand = this.operand(receiver);
    return { kind: 'cast', safe: false, syntax: 'call', operand, type: { ...type, span }, span };
  }
}

/** For a value that has to be constant, and that only a run would show. */
export function placeholderFor({
  text,
  span,
}: Pick<PythonNode, 'text' | 'span'>): syntax.Placeholder {
  return { kind: 'placeholder', style: 'brace', text: `{${text}}`, name: text, span };
}

export function columnsIn(tree: unknown): syntax.Column[] {
  const columns: syntax.Column[] = [];
  walkSyntax(tree, (part) => {
    if (part.kind === 'column') columns.push(part as syntax.Column);
    return true;
  });
  return columns;
}

function insideOf(literal: PythonNode): Span {
  const { prefix, quote } = quotingOf(literal);
  const { start, end } = literal.span;
  return { start: start + prefix.length + quote.length, end: end - quote.length };
}
