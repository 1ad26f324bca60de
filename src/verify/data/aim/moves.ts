// Works back from the value that a term should have to the cells that would give it.
import { compareValues, type Value } from '#interpret/index';
import { at, equalValues } from '#interpret/value';
import { storedAlike, type SqlType } from '#ir/types';
import type { Dice } from '../dice.js';
import { INVERSES } from './inverses.js';
import { steerMembers } from './members.js';
import { beside, isOnLine, reach } from './ordered.js';
import {
  Applied,
  Cell,
  Comparison,
  Conditional,
  Connective,
  FAILS,
  JustBeside,
  OverMembers,
  Picked,
  termsUnder,
  Test,
  type Order,
  type Outcome,
  type Term,
} from './terms.js';

const EVERY_ORDER: readonly Order[] = [-1, 0, 1];
const STEPS_OF_A_MOVE = 150;
/** A search along a line calls its function hundreds of times where it finds nothing. */
const CALLS_IN_A_STEP = 5;

function newestOf(term: Term): number {
  const inner = term.args.find(({ isFree }) => isFree);
  return inner === undefined ? term.id : newestOf(inner);
}

/** Each method makes one random try, and says whether it found anything to change. */
export class Mover {
  /** Counts all steps, as a measure of work. */
  work = 0;
  /** Cells that must stay as they are, so that mending one goal does not undo the last. */
  readonly locked = new Set<Cell>();
  /** Each change, with the value before it. */
  readonly trail: [Cell, Value][] = [];
  private limit = 0;

  constructor(
    readonly dice: Dice,
    private readonly sample: (type: SqlType) => Value,
  ) {}

  meet(goal: Term): boolean {
    this.limit = this.work + STEPS_OF_A_MOVE + 4 * goal.args.length;
    return this.steer(goal, true);
  }

  undoTo(length: number): void {
    for (const [cell, value] of this.trail.splice(length).reverse()) cell.set(value);
  }

  /** With a `lean`, a value beyond the wanted one on that side will do where there is no better. */
  steer(term: Term, wanted: Value, lean: Order = 0): boolean {
    const { value } = term;
    if (value !== FAILS && equalValues(value, wanted)) return true;
    if (!term.isFree || ++this.work > this.limit) return false;
    if (term.assumed) return this.steer(term.assumed, wanted ?? false);
    if (term instanceof Cell) return this.set(term, wanted);
    if (value === FAILS) return this.mend(term);
    if (term instanceof Connective) return this.connective(term, wanted);
    if (term instanceof Test) return this.test(term, wanted);
    if (term instanceof Comparison) return this.comparison(term, wanted);
    if (term instanceof JustBeside) return this.order(term.left, [term.order], term.right, true);
    if (term instanceof Conditional)
      return this.conditional(term, (it) => this.steer(it, wanted, lean));
    if (term instanceof Picked) return this.pick(term, wanted, lean);
    if (term instanceof OverMembers) return steerMembers(term, wanted, lean, this);
    if (wanted === null)
      return this.any(term.args, (it) => this.steer(it, null)) || this.shake(term);
    return (term instanceof Applied && this.invert(term, wanted, lean)) || this.shake(term);
  }

  /** Gives the term any value that is not NULL. */
  fill(term: Term): boolean {
    const { value } = term;
    if (value !== null && value !== FAILS) return true;
    if (!term.isFree || ++this.work > this.limit) return false;
    if (value === FAILS) return this.mend(term);
    if (term instanceof Cell) return this.set(term, term.draw());
    if (term instanceof Conditional) return this.conditional(term, (it) => this.fill(it));
    if (term instanceof Picked) return this.shake(term);
    if (term instanceof OverMembers) return steerMembers(term, undefined, 0, this);
    const missing = term.args.filter((argument) => argument.value === null);
    if (missing.length > 0 && missing.every((it) => this.fill(it)) && term.value !== null)
      return true;
    return this.steer(term, this.sampleFor(term));
  }

  /** Makes the left side stand in one of the orders to the right. */
  order(left: Term, orders: readonly Order[], right: Term, isNext: boolean): boolean {
    const sides = [
      { moved: left, fixed: right, sign: 1 },
      { moved: right, fixed: left, sign: -1 },
    ];
    // The term that was made later belongs to the later row, on which less depends so far.
    if (this.dice.chance(0.8) !== newestOf(left) > newestOf(right)) sides.reverse();
    return sides.some(({ moved, fixed, sign }) => {
      if (!moved.isFree || !this.fill(fixed)) return false;
      const bound = fixed.value;
      if (bound === null || bound === FAILS) return false;
      const order = (this.dice.pick(orders) * sign) as Order;
      const isEither = orders.length === 2 && !orders.includes(0);
      if (order === 0) {
        const lean = (orders.reduce<number>((sum, it) => sum + it, 0) * sign) as Order;
        return this.steer(moved, bound, lean);
      }
      if (isEither && !isNext && this.dice.chance(0.6) && this.shake(moved)) return true;
      const wanted = beside(bound, moved.type, order, isNext || this.dice.chance(0.4), this.dice);
      return wanted === undefined ? this.shake(moved) : this.steer(moved, wanted, order);
    });
  }

  /** Puts a term on that side of another, unless it is there already. */
  keepOrder(moved: Term, side: -1 | 1, fixed: Term): boolean {
    this.limit += 5;
    if (!this.fill(fixed) || !this.fill(moved)) return false;
    const { value } = moved;
    const bound = fixed.value;
    if (value === FAILS || bound === FAILS || bound === null) return false;
    if (Math.sign(compareValues(value, bound)) === side) return true;
    const wanted = beside(bound, moved.type, side, false, this.dice);
    const isMoved = wanted !== undefined && this.steer(moved, wanted, side);
    return isMoved || this.order(moved, [side], fixed, false);
  }

  /** Draws one of the cells under the term anew. */
  shake(term: Term): boolean {
    const cells = [...termsUnder([term])].filter((it) => it instanceof Cell);
    const free = cells.filter((cell) => !this.locked.has(cell));
    this.work += cells.length >> 3;
    if (free.length === 0) return false;
    const cell = this.dice.pick(free);
    return this.set(cell, cell.draw());
  }

  /** Tries the terms in a random order, and takes back what each failed try has changed. */
  any<T>(items: readonly T[], move: (item: T) => boolean): boolean {
    const start = this.trail.length;
    return this.dice.shuffled(items).some((item) => {
      if (move(item)) return true;
      this.undoTo(start);
      return false;
    });
  }

  private set(cell: Cell, value: Value): boolean {
    if (this.locked.has(cell) || !cell.accepts(value)) return false;
    this.trail.push([cell, cell.value as Value]);
    cell.set(value);
    return true;
  }

  private connective({ decisive, args }: Connective, wanted: Value): boolean {
    if (wanted === !decisive) return args.every((argument) => this.steer(argument, wanted));
    return this.any(args, (argument) => this.steer(argument, wanted));
  }

  private test({ name, operand }: Test, wanted: Value): boolean {
    if (name === 'not') return this.steer(operand, wanted === null ? null : !wanted);
    if (wanted === null) return false;
    if (name === 'runs') return this.mend(operand);
    if (name === 'isNull') return wanted ? this.steer(operand, null) : this.fill(operand);
    return this.steer(operand, wanted) || (!wanted && this.steer(operand, null));
  }

  private comparison(term: Comparison, wanted: Value): boolean {
    const { left, orders, right, isNullSafe, args } = term;
    const toNull = (): boolean => this.any(args, (it) => it.value !== null && this.steer(it, null));
    if (wanted === null) return toNull();
    const allowed = EVERY_ORDER.filter((order) => orders.includes(order) === wanted);
    if (wanted === true && allowed.includes(0) && this.makeTwins(left, right)) return true;
    return this.order(left, allowed, right, false) || (isNullSafe && toNull());
  }

  /** Two calls of one function are equal where their arguments are, even if it has no inverse. */
  private makeTwins(left: Term, right: Term): boolean {
    const areCalls = left instanceof Applied && right instanceof Applied;
    if (!areCalls || left.name !== right.name || left.args.length !== right.args.length)
      return false;
    if (this.dice.chance(0.4)) return false;
    const start = this.trail.length;
    const isDone = left.args.every((argument, index) => {
      const other = at(right.args, index);
      return (
        storedAlike(argument.type, other.type) &&
        (argument.value === other.value || this.order(argument, [0], other, false))
      );
    });
    if (isDone && left.value === right.value) return true;
    this.undoTo(start);
    return false;
  }

  /** Mostly keeps to the arm that is taken. */
  private conditional(term: Conditional, move: (arm: Term) => boolean): boolean {
    const { condition, whenTrue, otherwise } = term;
    const isTaken = condition.value === true;
    const inArm = (takes: boolean): boolean => {
      if (!move(takes ? whenTrue : otherwise)) return false;
      if (takes === (condition.value === true)) return true;
      return this.steer(condition, takes) || (!takes && this.steer(condition, null));
    };
    const first = this.dice.chance(0.75) === isTaken;
    return this.any([first], inArm) || this.any([!first], inArm);
  }

  private pick(term: Picked, wanted: Value, lean: Order): boolean {
    const rows = term.rowsWith(wanted, lean);
    this.work += term.values.length >> 10;
    return rows.length > 0 && this.set(term.row, this.dice.pick(rows));
  }

  private invert(term: Applied, wanted: Value, lean: Order): boolean {
    const { args, name, type } = term;
    const { dice, sample } = this;
    const values = args.map(({ value }) => (value === FAILS ? null : value));
    const free = args.filter(({ isFree }) => isFree);
    const onLine = (argument: Term): boolean => {
      if (!args.every((it) => this.fill(it))) return false;
      const current = args.map(({ value }) => value as Value);
      if (args.some(({ value }) => value === FAILS || value === null)) return false;
      let calls = 0;
      const compute = (it: Value): Outcome => {
        calls++;
        return term.apply(args.map((each, index) => (each === argument ? it : at(current, index))));
      };
      const found = reach(compute, argument.type, argument.value as Value, wanted, lean, dice);
      this.work += Math.max(10, Math.floor(calls / CALLS_IN_A_STEP));
      return found !== undefined && this.steer(argument, found.argument, found.lean);
    };
    const isNumberCast = name === 'cast' && isOnLine(type) && isOnLine(at(args, 0).type);
    const inverse = isNumberCast ? undefined : INVERSES[name];
    const changes = inverse?.({ term, values, wanted, dice, sample }) ?? [];
    const follow = (list: typeof changes): boolean =>
      list.every(
        (value, index) =>
          value === undefined ||
          index >= args.length ||
          this.steer(at(args, index), value, name === 'size' || name === 'length' ? 0 : lean),
      );
    if (changes.length > 0 && this.any([changes], follow)) return true;
    // A ratio seldom has an exact solution unless its divisor is round.
    if (name === 'divide' && lean === 0 && dice.chance(0.5) && at(args, 1).type.kind === 'float') {
      this.steer(at(args, 1), dice.pick([4, 10, 20, 100]));
    }
    if (
      this.any(
        free.filter((it) => isOnLine(it.type)),
        onLine,
      )
    )
      return true;
    // Many functions leave some values as they are.
    return this.any(free, (it) => storedAlike(it.type, type) && this.steer(it, wanted, lean));
  }

  /** Stops the term from failing, at the first place where it does. */
  private mend(term: Term): boolean {
    if (++this.work > this.limit || !term.isFree) return false;
    const failing = term.args.filter(({ value }) => value === FAILS);
    const isGuarded = term instanceof Conditional && term.condition.value !== FAILS;
    const taken = isGuarded && (term.condition.value === true ? term.whenTrue : term.otherwise);
    const [cause] = taken ? [taken] : failing;
    if (cause !== undefined) return this.mend(cause) && (term.value !== FAILS || this.mend(term));
    if (!(term instanceof Applied)) return this.shake(term);
    const tries = [
      () => this.invert(term, this.sampleFor(term), 0),
      () => this.any(term.args, (it) => it.isFree && this.steer(it, this.sampleFor(it), 1)),
      () => this.shake(term),
      () => this.any(term.args, (it) => this.steer(it, null)),
    ];
    return tries.some((move) => this.any([move], () => move() && term.value !== FAILS));
  }

  /** Text that is taken out of other text is often converted next, and digits suit most readers. */
  private sampleFor({ type }: Term): Value {
    return type.kind === 'string' ? String(this.dice.between(1, 99)) : this.sample(type);
  }
}
