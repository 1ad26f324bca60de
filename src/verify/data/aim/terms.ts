// What a query computes for a few chosen rows, as a graph of terms over the cells of those rows.
import { compareValues, type Value } from '#interpret/index';
import { rowsWhere } from '#interpret/rows';
import { at } from '#interpret/value';
import type { Expression } from '#ir/source-tree';
import { BOOLEAN, type SqlType } from '#ir/types';

/** The query would fail in computing this. */
export const FAILS = Symbol('fails');

export type Outcome = Value | typeof FAILS;

const NONE: readonly never[] = [];

let termCount = 0;

export abstract class Term {
  // These are only declared, since V8 is slow to define the fields of a class with many subclasses.
  declare readonly id: number;
  declare readonly type: SqlType;
  declare readonly args: readonly Term[];
  declare readonly parents: Term[];
  /** The keys of the choices that it came from, which are made again if it cannot be satisfied. */
  declare choices: readonly string[];
  /** Some change to the rows could change it. */
  declare isFree: boolean;
  /** Where it is set, the terms above read this and not what the arguments give. */
  declare assumed: Cell | undefined;
  declare private known: Outcome | undefined;

  constructor(type: SqlType, args: readonly Term[] = NONE) {
    this.id = termCount++;
    this.type = type;
    this.args = args;
    this.parents = [];
    this.choices = NONE;
    this.isFree = false;
    this.assumed = this.known = undefined;
    for (const argument of args) {
      argument.parents.push(this);
      this.isFree ||= argument.isFree;
    }
  }

  get value(): Outcome {
    if (this.known === undefined) this.known = this.assumed ? this.assumed.value : this.compute();
    return this.known;
  }

  /** Reads only the arguments that SQL would evaluate. */
  abstract compute(): Outcome;

  assume(cell: Cell): void {
    this.assumed = cell;
    cell.parents.push(this);
    this.forget();
    this.setFree();
  }

  private setFree(): void {
    if (this.isFree) return;
    this.isFree = true;
    for (const parent of this.parents) parent.setFree();
  }

  forget(): void {
    if (this.known === undefined) return;
    this.known = undefined;
    for (const parent of this.parents) parent.forget();
  }
}

export class Constant extends Term {
  constructor(
    private readonly held: Value,
    type: SqlType,
  ) {
    super(type);
  }

  compute(): Value {
    return this.held;
  }
}

/** A value that the search may change. */
export class Cell extends Term {
  private held: Value;

  constructor(
    type: SqlType,
    /** Gives another likely value, which is not NULL. */
    readonly draw: () => Value,
    readonly accepts: (value: Value) => boolean,
    first = draw(),
  ) {
    super(type);
    this.isFree = true;
    this.held = first;
  }

  compute(): Value {
    return this.held;
  }

  set(value: Value): void {
    this.held = value;
    this.forget();
  }
}

/** AND or OR. */
export class Connective extends Term {
  constructor(
    /** The value of one argument that settles it: false for AND. */
    readonly decisive: boolean,
    args: readonly Term[],
  ) {
    super(BOOLEAN, args);
  }

  compute(): Outcome {
    let result: boolean | null = !this.decisive;
    for (const { value } of this.args) {
      if (value === this.decisive || value === FAILS) return value;
      if (value === null) result = null;
    }
    return result;
  }
}

/** A test of one value. `runs` is true unless its argument fails. */
export class Test extends Term {
  constructor(
    readonly name: 'not' | 'isNull' | 'isTrue' | 'runs',
    readonly operand: Term,
  ) {
    super(BOOLEAN, [operand]);
  }

  compute(): Outcome {
    const { value } = this.operand;
    if (this.name === 'runs') return value !== FAILS;
    if (value === FAILS) return FAILS;
    if (this.name === 'not') return value === null ? null : !value;
    return value === (this.name === 'isNull' ? null : true);
  }
}

/** Below, equal or above. */
export type Order = -1 | 0 | 1;

export class Comparison extends Term {
  constructor(
    readonly left: Term,
    /** The orders in which it is true. */
    readonly orders: readonly Order[],
    readonly right: Term,
    /** NULL equals NULL, and differs from all else. */
    readonly isNullSafe = false,
  ) {
    super(BOOLEAN, [left, right]);
  }

  compute(): Outcome {
    const left = this.left.value;
    const right = this.right.value;
    if (left === FAILS || right === FAILS) return FAILS;
    if (!this.isNullSafe && (left === null || right === null)) return null;
    return this.orders.includes(Math.sign(compareValues(left, right)) as Order);
  }
}

/** Never true. Its use is that the search, in trying, moves the two sides as close as they can be. */
export class JustBeside extends Term {
  constructor(
    readonly left: Term,
    readonly order: Order,
    readonly right: Term,
  ) {
    super(BOOLEAN, [left, right]);
  }

  compute(): boolean {
    return false;
  }
}

/** CASE with one arm. */
export class Conditional extends Term {
  constructor(
    readonly condition: Term,
    readonly whenTrue: Term,
    readonly otherwise: Term,
    type = whenTrue.type,
  ) {
    super(type, [condition, whenTrue, otherwise]);
  }

  compute(): Outcome {
    const { value } = this.condition;
    if (value === FAILS) return FAILS;
    return (value === true ? this.whenTrue : this.otherwise).value;
  }
}

/** A column of a row that may be missing, as in an outer join. It is NULL then. */
export class Padded extends Conditional {
  constructor(isThere: Term, term: Term) {
    super(isThere, term, new Constant(null, term.type));
  }
}

/** A function of its arguments' values, which the interpreter computes. */
export class Applied extends Term {
  constructor(
    /** That of a function in the catalogue, or `cast`, `field` and the like. */
    readonly name: string,
    type: SqlType,
    args: readonly Term[],
    readonly apply: (values: readonly Value[]) => Outcome,
    readonly node?: Expression,
  ) {
    super(type, args);
  }

  compute(): Outcome {
    const values = this.args.map(({ value }) => value);
    return values.includes(FAILS) ? FAILS : this.apply(values as Value[]);
  }
}

/** One column of a row that the search picks from rows that it cannot change. */
export class Picked extends Term {
  constructor(
    type: SqlType,
    readonly row: Cell,
    readonly values: readonly Value[],
  ) {
    super(type, [row]);
  }

  compute(): Value {
    return at(this.values, this.row.value as number);
  }

  /** The rows that hold the value, or failing those the ones beyond it on the side of `lean`. */
  rowsWith(wanted: Value, lean: Order): number[] {
    const orders = this.values.map((it) =>
      it === null && wanted !== null ? NaN : Math.sign(compareValues(it, wanted)),
    );
    const sought = orders.includes(0) ? 0 : lean;
    return rowsWhere(orders.length, (row) => orders[row] === sought);
  }
}

/** One row of a group or of a partition. */
export interface Member {
  readonly isPresent: Term;
  /** The call's arguments, then its filter, partition keys and sort keys. */
  readonly inputs: readonly Term[];
}

/** An aggregate, or a window function as its first member sees it. */
export class OverMembers extends Term {
  constructor(
    readonly node: Extract<Expression, { kind: 'aggregate' | 'window' }>,
    readonly members: readonly Member[],
    readonly apply: (rows: readonly (readonly Value[])[]) => Outcome,
    /** Asks for another number of members in the next try. */
    readonly resize: (count: number) => void,
  ) {
    super(
      node.type,
      members.flatMap(({ isPresent, inputs }) => [isPresent, ...inputs]),
    );
    this.isFree = true;
  }

  get present(): Member[] {
    return this.members.filter(({ isPresent }) => isPresent.value === true);
  }

  compute(): Outcome {
    const rows = this.present.map(({ inputs }) => inputs.map(({ value }) => value));
    return rows.some((row) => row.includes(FAILS)) ? FAILS : this.apply(rows as Value[][]);
  }
}

export const all = (terms: readonly Term[]): Term => new Connective(false, terms);
export const some = (terms: readonly Term[]): Term => new Connective(true, terms);
export const not = (term: Term): Term => new Test('not', term);
export const isNull = (term: Term): Term => new Test('isNull', term);
export const isPresent = (term: Term): Term => not(isNull(term));
export const isNotTrue = (term: Term): Term => not(new Test('isTrue', term));
export const equal = (a: Term, b: Term): Term => new Comparison(a, [0], b);
export const alike = (a: Term, b: Term): Term => new Comparison(a, [0], b, true);
export const unlike = (a: Term, b: Term): Term => new Comparison(a, [-1, 1], b);

export function allAlike(first: readonly Term[], second: readonly Term[]): Term[] {
  return first.map((term, index) => alike(term, at(second, index)));
}

/** The parts of an AND, however it nests. They take over the choices that it came from. */
export function conjunctsOf(term: Term): Term[] {
  const isAnd = term instanceof Connective && !term.decisive && !term.assumed;
  if (!isAnd) return [term];
  if (term.choices.length > 0) for (const part of term.args) blaming(part, ...term.choices);
  return term.args.flatMap(conjunctsOf);
}

/** The terms and all that they read. */
export function termsUnder(roots: readonly Term[]): Set<Term> {
  const found = new Set(roots);
  for (const { args } of found) for (const argument of args) found.add(argument);
  return found;
}

export function blaming<T extends Term>(term: T, ...keys: readonly string[]): T {
  term.choices = [...term.choices, ...keys.filter((key) => !term.choices.includes(key))];
  return term;
}
