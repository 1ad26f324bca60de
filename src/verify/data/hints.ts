// Reads a query for the values, distances and conditions that its tables should be built around.
import { freeColumns } from '#interpret/dependencies';
import type { Value } from '#interpret/index';
import { paceOf } from '#interpret/time-window';
import { conjuncts, reference } from '#ir/build';
import { daysFromCivil, parseTimestamp } from '#ir/calendar';
import { parseDecimal, rescale } from '#ir/decimal';
import { exactValue, groupingKeys, outputColumns, textValue } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import type { Match } from '#ir/patterns/match';
import type {
  Call,
  Cast,
  Column,
  Expression,
  Query,
  Select,
  SortKey,
  TimeWindow,
  WindowCall,
} from '#ir/source-tree';
import { isFixedUnit, MICROSECONDS, type TimeField } from '#ir/time';
import { nodesOf, walk, type Node } from '#ir/traverse';
import { isNumeric, isTemporal, storedAlike, scaleOf, type SqlType } from '#ir/types';
import { constantValue, isRowWise } from './evaluate.js';
import { ONE, type Hints, type Slot } from './slot.js';
import { aroundText, likeSamples, regexSamples } from './text-hints.js';

const COMPARISONS = new Set(
  `equal notEqual less lessOrEqual greater greaterOrEqual notDistinct between in nullIf greatest least
  strictGreatest strictLeast arrayContains arrayPosition mapValue`.split(/\s+/),
);
const ARITHMETIC = new Set(
  'add subtract multiply divide quotient remainder positiveRemainder'.split(' '),
);
const ROUNDING = new Set(['round', 'roundEven', 'truncate']);
const { day: DAY, second: SECOND } = MICROSECONDS;

/** Fills in the slots, and gives the numbers of rows that the query singles out. */
export function gatherHints(
  query: Query,
  slots: ReadonlyMap<string, readonly Slot[]>,
  now: bigint,
): number[] {
  const gatherer = new Gatherer(query, slots, now);
  walk(query, (node) => {
    gatherer.visit(node);
    return true;
  });
  return [...gatherer.rowCounts];
}

class Gatherer {
  readonly rowCounts = new Set<number>();
  private readonly lineage: Lineage;
  private readonly all: readonly Slot[];

  constructor(
    query: Query,
    private readonly slots: ReadonlyMap<string, readonly Slot[]>,
    private readonly now: bigint,
  ) {
    this.all = [...slots.values()].flat();
    this.lineage = new Lineage([query]);
  }

  visit(node: Node): void {
    if ('limit' in node) this.count(exactValue(node.limit), exactValue(node.offset));
    if ('orderBy' in node) this.sortedBy(node.orderBy ?? []);
    switch (node.kind) {
      case 'select':
        return this.visitSelect(node);
      case 'setOperation':
        return node.columns.forEach((column) => this.link(this.slotsOf(reference(column))));
      case 'join':
        return node.steps.forEach(({ on }) => this.filterBy(on));
      case 'timeWindow':
        return this.visitTimeWindow(node);
      case 'match':
        return this.visitMatch(node);
      case 'window':
        return this.visitWindow(node);
      case 'aggregate':
        if (node.name === 'minBy' || node.name === 'maxBy') this.mark(node.args.slice(1), 'sorts');
        return;
      case 'call':
        return this.visitCall(node);
      case 'cast':
        return this.visitCast(node);
      case 'case':
        return node.operand && this.compare([node.operand, ...node.arms.map(({ when }) => when)]);
      case 'subquery':
        return outputColumns(node.query).forEach((column, at) => {
          const operand = node.operands[at];
          if (operand !== undefined) this.compare([operand, reference(column)]);
        });
    }
  }

  private slotsOf(...expressions: readonly Expression[]): Slot[] {
    return expressions.flatMap((expression) => {
      const columns = this.lineage.storedColumnsOf(expression);
      // A table that is read twice has two columns for one slot.
      return [...new Set(columns.flatMap((column) => this.slotNamedBy(column) ?? []))];
    });
  }

  /** The slot of the stored column that this one is, under whatever name. */
  private slotNamedBy(column: Column): Slot | undefined {
    const [only, other] = this.lineage.sourcesOf(column);
    if (only?.kind === 'column' && other === undefined) return this.slotNamedBy(only.column);
    const table = this.lineage.definerOf(column);
    if (table?.kind !== 'table') return undefined;
    return this.slots.get(table.name.key)?.find(({ name }) => name === column.name);
  }

  private hint(expressions: readonly Expression[], add: (hints: Hints) => unknown): void {
    for (const { hints } of this.slotsOf(...expressions)) add(hints);
  }

  private mark(expressions: readonly Expression[], role: 'groups' | 'sorts' | 'counts'): void {
    for (const slot of this.slotsOf(...expressions)) slot[role] = true;
  }

  private sortedBy(keys: readonly SortKey[]): void {
    for (const { expression } of keys) this.mark([expression], 'sorts');
  }

  private count(...counts: readonly (bigint | undefined)[]): void {
    const total = counts.reduce<bigint>((sum, count) => sum + (count ?? 0n), 0n);
    if (total > 1n) this.rowCounts.add(Number(total));
  }

  private link([first, ...others]: readonly Slot[]): void {
    for (const { hints } of others) {
      if (first === undefined || hints === first.hints) continue;
      first.hints.absorb(hints);
      for (const slot of this.all) if (slot.hints === hints) slot.hints = first.hints;
    }
  }

  private visitSelect({ where, groupBy = [] }: Select): void {
    this.filterBy(where);
    this.mark(groupingKeys(groupBy), 'groups');
  }

  private filterBy(condition: Expression | undefined): void {
    for (const part of conjuncts(condition).filter(isRowWise)) {
      const [column, other] = freeColumns(part);
      const slot = column && this.slotNamedBy(column);
      if (!slot || other !== undefined || !storedAlike(slot.type, column.type)) continue;
      slot.filters.set(column, [...(slot.filters.get(column) ?? []), part]);
    }
  }

  private visitTimeWindow({ time, shape }: TimeWindow): void {
    if (shape.kind === 'session') {
      this.mark(shape.partitionBy, 'groups');
      this.mark([shape.gap], 'counts');
      this.filterBy(shape.filter);
      const gaps = nodesOf(shape.gap, 'literal').filter(({ type }) => type.kind === 'interval');
      for (const gap of gaps) this.step([time], gap);
      return;
    }
    const { size, offset } = shape;
    const pace = paceOf(shape);
    this.hint([time], (hints) => {
      hints.timeSteps.add(size).add(pace);
      hints.grids.add({ size: pace, offset });
    });
  }

  private visitMatch({ partitionBy, orderBy, within }: Match): void {
    const time = orderBy.slice(0, 1).map(({ expression }) => expression);
    this.mark(partitionBy, 'groups');
    for (const slot of this.slotsOf(...time)) slot.failsOnNull = true;
    if (within !== undefined) this.step(time, within);
  }

  private visitWindow({ name, args, over }: WindowCall): void {
    const { partitionBy, orderBy, frame } = over;
    this.mark(partitionBy, 'groups');
    this.sortedBy(orderBy);
    this.count(exactValue(args[name === 'ntile' ? 0 : 1]));
    const keys = orderBy.map(({ expression }) => expression);
    for (const bound of [frame.start, frame.end]) {
      if (!('offset' in bound)) continue;
      if (frame.unit === 'rows') this.count(exactValue(bound.offset), 1n);
      else this.step(keys, bound.offset);
    }
  }

  private visitCast({ operand, type, lenient = false }: Cast): void {
    const isReadable = isNumeric(type) || isTemporal(type) || type.kind === 'boolean';
    if (operand.type.kind === 'string' && isReadable) {
      for (const slot of this.slotsOf(operand)) {
        if (slot.type.kind !== 'string') continue;
        slot.disguise ??= { kind: 'cast', type, isLenient: lenient };
        if (slot.disguise.kind === 'cast' && !lenient) {
          slot.disguise = { ...slot.disguise, isLenient: false };
        }
      }
    }
    if (type.kind === 'decimal') this.halves(operand, type.scale);
  }

  private visitCall(call: Call): void {
    const { name, args, field } = call;
    const [first, ...rest] = args;
    if (first === undefined) return;
    if (COMPARISONS.has(name)) return this.compare(args);
    if (ROUNDING.has(name)) return this.halves(first, Number(exactValue(rest[0]) ?? 0n));
    if (name === 'addInterval' || name === 'subtractInterval' || ARITHMETIC.has(name)) {
      for (const argument of args) this.step(args, argument);
    }
    if (name === 'fromEpoch' && field && isFixedUnit(field)) return this.epoch(first, field);
    if (field !== undefined) this.timeField(args, field);
    if (!isNumeric(call.type) && call.type.kind !== 'boolean') {
      const numbers = args.filter(({ type }) => isNumeric(type));
      this.mark(numbers, 'counts');
    }
    if (/^(shift|power|exp|element|signedElement)/.test(name)) this.mark(args, 'counts');
    if (first.type.kind === 'string') this.visitTextCall(call, first, rest);
  }

  private visitTextCall({ name, pattern }: Call, text: Expression, rest: Expression[]): void {
    const literals = rest.flatMap((argument) => textValue(argument) ?? []);
    const [literal, escape = ''] = literals;
    for (const slot of this.slotsOf(text).filter(({ type }) => type.kind === 'string')) {
      if (name === 'parseTime' && pattern) slot.disguise ??= { kind: 'pattern', pattern };
      if (name !== 'jsonText' && name !== 'jsonScalar') continue;
      const path = rest.map((step) => textValue(step) ?? Number(exactValue(step) ?? 0n));
      const paths = slot.disguise?.kind === 'json' ? slot.disguise.paths : [];
      slot.disguise = { kind: 'json', paths: [...paths, path] };
    }
    if (literal === undefined || /^(json|concat)/.test(name)) return;
    let samples = aroundText(literal);
    if (name.startsWith('like')) samples = likeSamples(literal, escape);
    if (name.startsWith('regex')) samples = regexSamples(literal);
    this.hint([text], ({ texts }) => samples.forEach((sample) => texts.add(sample)));
  }

  /** The number may be scaled on its way, as in `ms / 1000`. */
  private epoch(count: Expression, field: keyof typeof MICROSECONDS): void {
    let unit: bigint = MICROSECONDS[field];
    for (const { name, args } of nodesOf(count, 'call')) {
      const factor = args[1] && this.constant(args[1]);
      const whole = factor === undefined ? 0n : (millionths(factor) ?? 0n) / ONE;
      if (whole > 0n && (name === 'divide' || name === 'quotient')) unit /= whole;
      if (whole > 0n && name === 'multiply') unit *= whole;
    }
    for (const slot of this.slotsOf(count)) {
      const isWide = slot.type.kind !== 'integer' || slot.type.bits === 64 || unit >= SECOND;
      if (isNumeric(slot.type) && isWide && unit > 0n) slot.disguise ??= { kind: 'epoch', unit };
    }
  }

  private timeField(args: readonly Expression[], field: TimeField): void {
    this.hint(args, (hints) => {
      if (!isFixedUnit(field)) return field.startsWith('day') || hints.monthSteps.add(1n);
      const size = MICROSECONDS[field];
      // 1970 started on a Thursday.
      hints.grids.add({ size, offset: field === 'week' ? 4n * DAY : 0n });
      return size > SECOND && hints.timeSteps.add(size);
    });
  }

  private halves(value: Expression, digits: number): void {
    if (digits > 5 || digits < -6) return;
    const half = 5n * 10n ** BigInt(5 - digits);
    const samples = [1n, 3n, 5n, -1n, -5n, 25n].map((odd) => odd * half);
    this.hint([value], ({ numbers }) => samples.forEach((sample) => numbers.add(sample)));
  }

  private constant(expression: Expression): Constant | undefined {
    const value = constantValue(expression, this.now);
    return value === undefined || value === null ? undefined : { value, type: expression.type };
  }

  /** Notes a distance between the values of the keys, if `length` is a constant. */
  private step(keys: readonly Expression[], length: Expression): void {
    const constant = this.constant(length);
    if (constant === undefined) return;
    const { value, type } = constant;
    const amount = type.kind === 'interval' ? BigInt(value as number) : millionths(constant);
    if (amount === undefined || amount === 0n) return;
    const size = amount < 0n ? -amount : amount;
    for (const { hints, type: stored } of this.slotsOf(...keys)) {
      if (type.kind === 'interval') {
        (type.unit === 'month' ? hints.monthSteps : hints.timeSteps).add(size);
        continue;
      }
      hints.numberSteps.add(size);
      // Against a time, a number counts days, or else the seconds of an epoch.
      const step = stored.kind === 'date' ? (size / ONE) * DAY : size;
      if (step > 0n && step < 4000n * DAY) hints.timeSteps.add(step);
    }
  }

  private compare(operands: readonly Expression[]): void {
    const constants = operands.flatMap((operand) => {
      const defined = operand.kind === 'column' ? this.lineage.sourcesOf(operand.column) : [];
      return [operand, ...defined.slice(0, 20)].flatMap((it) => this.constant(it) ?? []);
    });
    const slots = this.slotsOf(...operands);
    const isStored = (operand: Expression): boolean => this.slotsOf(operand).length > 0;
    if (operands.filter(isStored).length > 1) this.link(slots);
    for (const constant of constants) {
      for (const { hints } of slots) addConstant(hints, constant);
      const amount = millionths(constant);
      // A count or a rank.
      if (slots.length === 0 && amount !== undefined) this.count(amount / ONE, 1n);
      if (amount !== undefined) operands.forEach((operand) => this.measure(operand, amount));
    }
    for (const operand of operands) {
      if (operand.type.kind === 'interval') this.step(operands, operand);
    }
  }

  /** A number is compared with a measure of the stored values, such as a year or a distance. */
  private measure(operand: Expression, amount: bigint, depth = 0): void {
    const whole = amount / ONE;
    walk(operand, (node) => {
      if (node.kind === 'column' && depth < 4) {
        const definitions = this.lineage.sourcesOf(node.column).slice(0, 4);
        for (const definition of definitions) this.measure(definition, amount, depth + 1);
      }
      if (node.kind !== 'call') return node.kind !== 'subquery';
      const { name, args, field } = node;
      const unit = field && isFixedUnit(field) ? MICROSECONDS[field] : undefined;
      this.hint(args, (hints) => {
        const time = name === 'datePart' && field ? timeWith(field, Number(whole)) : undefined;
        if (time !== undefined) hints.times.add(time);
        if (name === 'toEpoch' && unit && whole * unit > 4000n * DAY) hints.times.add(whole * unit);
        if (whole <= 0n || whole > 10_000_000n) return;
        if (name === 'length' && whole <= 300n) hints.texts.add('x'.repeat(Number(whole)));
        if (name === 'subtract') hints.numberSteps.add(amount);
        if (name === 'daysBetween' && whole < 4000n) hints.timeSteps.add(whole * DAY);
        if ((name === 'unitsBetween' || name === 'toEpoch') && unit && whole * unit < 4000n * DAY) {
          hints.timeSteps.add(whole * unit);
        }
      });
      return true;
    });
  }
}

interface Constant {
  readonly value: Value;
  readonly type: SqlType;
}

function millionths({ value, type }: Constant): bigint | undefined {
  if (!isNumeric(type)) return undefined;
  if (type.kind === 'float') {
    return Math.abs(value as number) < 1e15 ? BigInt(Math.round(Number(value) * 1e6)) : undefined;
  }
  return rescale(BigInt(value as number), scaleOf(type), 6);
}

function addConstant(hints: Hints, constant: Constant): void {
  const { value, type } = constant;
  let [amount, time]: (bigint | undefined)[] = [millionths(constant)];
  if (type.kind === 'date') time = BigInt(value as number) * DAY;
  if (type.kind === 'timestamp') time = BigInt(value as number);
  if (typeof value === 'string' && type.kind === 'string') {
    hints.texts.add(value);
    time = parseTimestamp(value);
    const decimal = parseDecimal(value);
    amount = decimal && rescale(decimal.digits, decimal.scale, 6);
  }
  if (amount !== undefined) hints.numbers.add(amount);
  if (time !== undefined) hints.times.add(time);
}

/** A time whose field has the value, or is within a step of having it. */
function timeWith(field: TimeField, value: number): bigint | undefined {
  if (Math.abs(value) > 3000) return undefined;
  const start = (year: number, month: number): bigint =>
    BigInt(daysFromCivil(year, month, 1)) * DAY;
  if (field === 'year' || field === 'isoYear') return value < 1000 ? undefined : start(value, 1);
  if (field === 'month' || field === 'quarter') {
    const month = field === 'month' ? value : value * 3 - 2;
    return month >= 1 && month <= 12 ? start(2024, month) : undefined;
  }
  const unit = isFixedUnit(field) ? MICROSECONDS[field] : DAY;
  return start(2024, 1) + BigInt(unit >= DAY ? value - 1 : value) * unit;
}
