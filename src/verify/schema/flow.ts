// Follows types through the statements of a script: values that meet must be of one type.
import { newColumn, type Column } from '#ir/column';
import { caseResults, outputColumns } from '#ir/inspect';
import { append } from '#ir/lists';
import { holdsKind } from '#ir/nested';
import type { Cast, Expression, Insert, Query, Statement, Unnest } from '#ir/source-tree';
import { conditionsOf, partsOf, walkStatement } from '#ir/statement-parts';
import {
  forEachChild,
  isExpression,
  isFunctionCall,
  isQuery,
  nodesOf,
  type Node,
} from '#ir/traverse';
import { scaleOf, UNKNOWN } from '#ir/types';
import type { Diagnostic, Span } from '#text';
import { isUnknownCall, nameOfCall } from '../stand-ins/unknown-calls.js';
import { agreeWith, assumedBy } from './assumed.js';
import { noteCall, same, type Guesses } from './calls.js';
import { candidateByName, candidateFor, evidenceOfText, kinOf, NUMBERS } from './evidence.js';
import { Guess } from './guess.js';

/** Where the guesses for the columns of tables and the results of unknown functions are kept. */
export interface Unknowns {
  column(tableKey: string, name: string): Guess | undefined;
  result(name: string): Guess;
}

export class TypeFlow implements Guesses {
  private readonly guesses = new Map<Expression | Column, Guess>();
  private readonly ctes = new Map<number, Query>();
  /** By key, the queries of the views and tables that the script has made so far. */
  private readonly created = new Map<string, Query>();
  private readonly bySpan = new Map<string, Expression[]>();

  constructor(private readonly unknowns: Unknowns) {}

  follow(statement: Statement): void {
    if ('ctes' in statement) for (const { id, query } of statement.ctes) this.ctes.set(id, query);
    walkStatement(statement, (node) => {
      if (isExpression(node)) this.noteExpression(node);
      else this.noteRows(node);
      return true;
    });
    this.conditions(...(conditionsOf(statement) as ReadonlySet<Expression | undefined>));
    if (statement.kind === 'insert') this.noteInsert(statement);
    const changes = statement.kind === 'merge' ? statement.clauses : [statement];
    for (const change of changes) {
      if (!('assignments' in change)) continue;
      for (const it of change.assignments) same(this.ofColumn(it.column), this.of(it.expression));
    }
    if (statement.kind === 'createView' || statement.kind === 'createTable') {
      if (statement.query) this.created.set(statement.name.key, statement.query);
    }
  }

  /** Takes in a warning of the translation, once its statement has been followed. */
  agreeWith(warning: Diagnostic): void {
    const assumed = assumedBy(warning);
    const there = this.bySpan.get(keyOf(warning.span));
    if (assumed === undefined || there === undefined) return;
    const values = there.filter(isOpen).slice(-1);
    // A warning at a call or a cast of a known type speaks of its operands.
    if (values.length === 0 && there[0]) {
      forEachChild(there[0], (it) => isExpression(it) && isOpen(it) && values.push(it));
    }
    for (const value of values) agreeWith(assumed, this.of(value));
  }

  /**
   * Takes in the statement as it is with the guessed types. Where the source then converts text by
   * itself, a translation that knows no types does not, so the value is better no text.
   */
  learnFrom(typed: Statement): void {
    for (const cast of partsOf(typed).flatMap((part) => nodesOf(part, 'cast'))) {
      const to = cast.implicit && cast.operand.type.kind === 'string' && candidateFor(cast.type);
      const value = this.bySpan.get(keyOf(cast.operand.span))?.findLast(isOpen);
      if (to && value) this.of(value).expect('usual', kinOf(to));
    }
  }

  of(expression: Expression): Guess {
    if (expression.kind === 'column') return this.ofColumn(expression.column);
    if (expression.kind === 'lambda') return this.of(expression.body);
    if (expression.kind !== 'literal') return this.remembered(expression);
    if (expression.value === null) return new Guess();
    if (expression.type.kind !== 'string') {
      const guess = Guess.ofType(expression.type).meets(expression);
      return scaleOf(expression.type) > 0 ? guess.expect('usual', ['double']) : guess;
    }
    const guess = new Guess().meets(expression);
    for (const it of evidenceOfText(String(expression.value))) guess.expect(it.strength, it.fits);
    return guess;
  }

  ofColumn(column: Column): Guess {
    return this.remembered(column);
  }

  /** A known type is no link between the values that meet it, so it gets a new guess each time. */
  private remembered(value: Expression | Column): Guess {
    const guess = this.guesses.get(value) ?? Guess.ofType(value.type);
    if (isOpen(value)) this.guesses.set(value, guess);
    return guess;
  }

  private noteRows(node: Exclude<Node, Expression>): void {
    if (isQuery(node)) for (const { id, query } of node.ctes) this.ctes.set(id, query);
    switch (node.kind) {
      case 'select':
        for (const item of node.items) {
          if (item.kind === 'expression') this.define(item.column, item.expression);
        }
        return this.conditions(node.where, node.having, node.qualify);
      case 'setOperation':
        return node.branches.forEach((branch) => this.takeOutputs(node.columns, branch));
      case 'derived':
        return this.takeOutputs(node.columns, node.query);
      case 'cte':
        return this.takeOutputs(node.columns, this.ctes.get(node.cteId));
      case 'values':
        for (const row of node.rows) row.forEach((it, at) => this.define(node.columns[at], it));
        return;
      case 'table':
        for (const column of node.columns.flatMap(withMembers)) {
          const stored = node.source
            ? this.of(node.source).field(column.name)
            : this.unknowns.column(node.name.key, column.name);
          stored?.sameAs(this.ofColumn(column));
        }
        return this.takeOutputs(node.columns, this.created.get(node.name.key));
      case 'unnest':
        return this.noteUnnest(node);
      case 'join':
        for (const { on, using = [], asOf } of node.steps) {
          this.conditions(on);
          for (const it of using) same(...[it.left, it.right, it.merged].map(this.ofColumn, this));
          if (asOf) this.timestamps(asOf.time, asOf.versionTime);
        }
        return;
      case 'timeWindow':
        return this.timestamps(node.time);
      case 'match':
        for (const it of node.reads) this.define(it.column, it.expression);
        [...node.partitionBy, ...node.measures.map((it) => it.expression)].forEach((value, at) =>
          this.define(node.columns[at], value),
        );
        return this.timestamps(node.orderBy[0]?.expression);
    }
  }

  private noteExpression(node: Expression): void {
    append(this.bySpan, keyOf(node.span), node);
    if (isFunctionCall(node)) {
      noteCall(node, this);
      if (node.kind !== 'call') this.conditions(node.filter);
      if (isUnknownCall(node) && isOpen(node))
        same(this.unknowns.result(nameOfCall(node)), this.of(node));
    }
    switch (node.kind) {
      case 'cast':
        return this.noteCast(node);
      case 'field':
        return this.of(node.operand).field(node.name).sameAs(this.of(node));
      case 'case': {
        const whens = node.arms.map(({ when }) => when);
        if (node.operand) this.alike(node.operand, ...whens);
        else this.conditions(...whens);
        return this.alike(node, ...caseResults(node));
      }
      case 'subquery': {
        const values = node.test === 'scalar' ? [node] : node.operands;
        return outputColumns(node.query).forEach((it, at) => {
          if (values[at]) same(this.ofColumn(it), this.of(values[at]));
        });
      }
      case 'window': {
        const { frame, orderBy } = node.over;
        const key = frame.unit === 'range' ? orderBy[0]?.expression : undefined;
        for (const bound of [frame.start, frame.end]) {
          if (key === undefined || !('offset' in bound)) continue;
          if (bound.offset.type.kind === 'interval') this.timestamps(key);
          else this.alike(key, bound.offset);
        }
      }
    }
  }

  /** A cast takes text too, and one to text takes anything, so it only says what is usual. */
  private noteCast(cast: Cast): void {
    const operand = this.of(cast.operand);
    const to = candidateFor(cast.type);
    if (to === undefined) return same(operand, this.of(cast));
    if (to === 'text') {
      if (cast.implicit) operand.expect('usual', ['text']);
      return;
    }
    // A target may leave out an implicit cast, and then takes no text for a number.
    if (cast.implicit && NUMBERS.includes(to)) operand.expect('needed', NUMBERS);
    const others = cast.implicit ? [] : to === 'boolean' ? NUMBERS : (['text'] as const);
    operand.expect('usual', [...kinOf(to), ...others]).expect('faint', [to]);
  }

  private noteUnnest({ collection, columns, firstPosition }: Unnest): void {
    const whole = this.of(collection);
    const values = columns.slice(firstPosition === undefined ? 0 : 1);
    const parts = values.length > 1 ? [whole.entry.key, whole.entry.value] : [whole.element];
    values.forEach((column, at) => parts[at]?.sameAs(this.named(column)));
  }

  private noteInsert(insert: Insert): void {
    const { table, query, definition = [], partition = [] } = insert;
    const stored = (name: string): Guess | undefined => {
      const declared = definition.find((it) => it.name === name);
      return this.unknowns.column(table.key, name) ?? (declared && Guess.ofType(declared.type));
    };
    for (const it of partition) if (it.expression) stored(it.name)?.sameAs(this.of(it.expression));
    const filled = filledColumns(insert);
    outputColumns(query).forEach((it, at) => stored(filled[at] ?? '')?.sameAs(this.ofColumn(it)));
  }

  private define(column: Column | undefined, value: Expression): void {
    if (column !== undefined && isOpen(column)) same(this.named(column), this.of(value));
  }

  /** An alias says a little of the value behind it. */
  private named(column: Column): Guess {
    const candidate = candidateByName(column.name);
    return candidate ? this.ofColumn(column).expect('faint', [candidate]) : this.ofColumn(column);
  }

  private takeOutputs(columns: readonly Column[], query: Query | undefined): void {
    const outputs = query ? outputColumns(query) : [];
    for (const [at, column] of columns.entries()) {
      if (outputs[at]) same(this.ofColumn(column), this.ofColumn(outputs[at]));
    }
  }

  private alike(...values: Expression[]): void {
    same(...values.map((value) => this.of(value)));
  }

  private conditions(...conditions: (Expression | undefined)[]): void {
    for (const it of conditions) if (it) this.of(it).expect('certain', ['boolean']);
  }

  private timestamps(...times: (Expression | undefined)[]): void {
    for (const it of times) if (it) this.of(it).expect('needed', ['timestamp']);
  }
}

/** The names of the columns that the query of an INSERT fills, where its table is declared. */
function filledColumns({ columns, definition = [], partition = [] }: Insert): readonly string[] {
  const fixed = partition.flatMap(({ name, expression }) => (expression ? name : []));
  return columns ?? definition.map(({ name }) => name).filter((name) => !fixed.includes(name));
}

/** Only a table function still has a wildcard, whose columns are those that are read. */
function withMembers(column: Column): Column[] {
  if (column.members === undefined) return [column];
  return column.members.size > 0 ? [...column.members.values()] : [newColumn('col', UNKNOWN)];
}

function isOpen({ type }: Expression | Column): boolean {
  return holdsKind(type, 'unknown');
}

function keyOf({ start, end }: Span): string {
  return `${start}-${end}`;
}
