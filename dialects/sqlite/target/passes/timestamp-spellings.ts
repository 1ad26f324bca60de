// Computed timestamps have one spelling, so only stored ones are changed.
import { mapOutputs } from '#common/queries';
import { wordSet } from '#common/syntax';
import { lengthOf, WHOLE_SECONDS } from '#common/time';
import { copy, reference, text } from '#ir/build';
import { timestampText } from '#ir/calendar';
import { readsFrame, type ScalarName } from '#ir/catalogue/index';
import { exactValue, groupingKeys, isCatalogued, outputColumns, textValue } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import type {
  Call,
  Column,
  Expression,
  Node,
  Phase,
  Query,
  Select,
  SetOperation,
  SortKey,
} from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { transformKinds, type ByKind } from '#ir/traverse';
import { isTemporal } from '#ir/types';
import { replaceKeys } from '#rewrite/blocks/wrap';
import { withoutUsing } from '#rewrite/clauses/using';
import { COMPARISONS } from '#rewrite/spell/number-types';
import { syntaxForm, typed, type Pass, type RowsCall } from '#target';
import { comparable, shortest } from '../timestamps.js';

/** What is known of a timestamp's text, from the most to the least. */
const WHOLE = 0;
const SHORTEST = 1;
const ANY = 2;

const EQUALITIES: readonly ScalarName[] = ['equal', 'notEqual', 'notDistinct', 'in'];
const ARRAY_MAKERS = wordSet('array arrayContains arrayPosition nullIf collect collectWithNulls');
const TIME_MAKERS = wordSet('addInterval subtractInterval addUnits truncateTime');
const TIME_READERS: readonly string[] = [
  ...['addInterval', 'subtractInterval', 'addUnits', 'unitsBetween', 'timeBetween', 'toEpoch'],
  ...['datePart', 'formatTime', 'truncateTime', 'monthsBetween'],
];
/** For each ordering, the operands that must have no extra zeros to come out right as text. */
const SHORT_OPERANDS = new Map<string, number>([
  ['less', 1],
  ['greaterOrEqual', 1],
  ['greater', 0],
  ['lessOrEqual', 0],
]);

/** A literal that no spelling of the same instant sorts after. */
function longest(microseconds: bigint): Expression {
  const written = timestampText(microseconds);
  return text((written.includes('.') ? written : `${written}.`).padEnd(26, '0'));
}

const ISO_TEXT = /^\d{4}-\d\d-\d\d(?: \d\d:\d\d(?::\d\d(?:\.\d+)?)?)?$/;

/** Without `lineage`, it goes by the expression alone. */
function isTime(value: Expression, lineage?: Lineage<Phase>, depth = 0): boolean {
  const written = textValue(value);
  if (isTemporal(value.type) || (written !== undefined && ISO_TEXT.test(written))) return true;
  // The depth bounds the search through a recursive query.
  if (value.type.kind !== 'unknown' || depth > 8) return false;
  if (value.kind === 'call' && TIME_MAKERS.has(value.name)) return true;
  const sources =
    value.kind === 'column'
      ? (lineage?.valuesOf(value.column) ?? [])
      : value.kind === 'window' || value.kind === 'aggregate'
        ? value.args
        : [];
  return sources.slice(0, 1).some((it) => isTime(it, lineage, depth + 1));
}

/** Whether a time is compared with a value of unknown type, which may be a date or a timestamp. */
function comparesUndeclaredTime({ name, args }: Call, lineage?: Lineage<Phase>): boolean {
  if (!COMPARISONS.has(name) || args.every(({ type }) => type.kind !== 'unknown')) return false;
  const startsDay =
    (name === 'less' || name === 'greaterOrEqual') && textValue(args[1])?.length === 10;
  return !startsDay && args.some((it) => isTime(it, lineage));
}

class Spellings {
  private readonly levels = new Map<Column, number>();

  constructor(private readonly lineage: Lineage<Phase>) {}

  readonly changes: ByKind<Node> = {
    call: (node) => this.call(node),
    aggregate: (node) => this.rowsCall(node),
    window: (node) => this.rowsCall(node),
    case: (node) => {
      if (node.operand === undefined) return node;
      const arms = node.arms.map((arm) => ({ ...arm, when: this.short(arm.when) }));
      return copy(node, { operand: this.short(node.operand), arms });
    },
    subquery: (node) => {
      if (node.test !== 'in') return node;
      const query = mapOutputs(node.query, this.short);
      return copy(node, { operands: node.operands.map(this.short), query });
    },
    select: (node) => this.select(node),
    setOperation: (node) => this.setOperation(node),
  };

  private level(value: Expression): number {
    const worst = (values: readonly Expression[]): number =>
      values.reduce((level, it) => Math.max(level, this.level(it)), WHOLE);
    if (value.type.kind !== 'timestamp') return WHOLE;
    switch (value.kind) {
      case 'literal':
        return (exactValue(value) ?? 0n) % MICROSECONDS.second === 0n ? WHOLE : SHORTEST;
      case 'column':
        return this.levelOfColumn(value.column, worst);
      case 'cast':
        return ['timestamp', 'date', 'null'].includes(value.operand.type.kind)
          ? this.level(value.operand)
          : SHORTEST;
      case 'case':
        return worst([...value.arms.map(({ then }) => then), value.otherwise ?? text('')]);
      case 'call':
        return this.levelOfCall(value, worst(value.args));
      case 'aggregate':
      case 'window':
        return isCatalogued(value.name) ? worst(value.args) : ANY;
      case 'operator':
      case 'form':
        // Only this pass has made these so far.
        return value.type === WHOLE_SECONDS ? WHOLE : SHORTEST;
      default:
        return ANY;
    }
  }

  private levelOfColumn(column: Column, worst: (values: readonly Expression[]) => number): number {
    let level = this.levels.get(column);
    if (level !== undefined) return level;
    // A recursive query reads its own columns.
    this.levels.set(column, ANY);
    const sources = this.lineage.valuesOf(column);
    level = sources.length === 0 ? ANY : worst(sources);
    this.levels.set(column, level);
    return level;
  }

  private levelOfCall({ name, args, field }: Call, ofArguments: number): number {
    const [first, second] = args;
    const isCoarse = field !== 'millisecond' && field !== 'microsecond';
    const computed = (isWhole: boolean): number => (isWhole ? WHOLE : SHORTEST);
    switch (name) {
      case 'addInterval':
      case 'subtractInterval': {
        const isMonths = second?.type.kind === 'interval' && second.type.unit === 'month';
        const isSeconds = (exactValue(second) ?? 1n) % lengthOf('second') === 0n;
        return computed(ofArguments === WHOLE && (isMonths || isSeconds));
      }
      case 'addUnits':
        return computed(ofArguments === WHOLE && isCoarse && second?.type.kind === 'integer');
      case 'truncateTime':
        return computed(isCoarse);
      case 'fromEpoch':
        return computed(isCoarse && first?.type.kind === 'integer');
      case 'coalesce':
      case 'greatest':
      case 'least':
      case 'strictGreatest':
      case 'strictLeast':
      case 'fromUtc':
      case 'toUtc':
      case 'lastToUtc':
      case 'eitherToUtc':
        return ofArguments;
      case 'verbatim':
      case 'native':
      case 'element':
      case 'signedElement':
        return ANY;
      default:
        return SHORTEST;
    }
  }

  private varies(value: Expression): boolean {
    return this.level(value) === ANY;
  }

  private readonly short = (value: Expression): Expression =>
    this.varies(value) ? copy(shortest(value), { span: value.span }) : value;

  private readonly key = (value: Expression): Expression =>
    this.varies(value) ? copy(comparable(value), { span: value.span }) : value;

  /** Spellings of one instant sort side by side, so the last key may stay as it is. */
  private keys(keys: readonly SortKey[], hasPeers = false): SortKey[] {
    return keys.map((key, index) =>
      hasPeers || index < keys.length - 1 ? { ...key, expression: this.key(key.expression) } : key,
    );
  }

  /** Tells a function that its argument has no fraction to keep. */
  private readonly narrowed = (value: Expression): Expression => {
    const isWhole = value.type.kind === 'timestamp' && this.level(value) === WHOLE;
    if (!isWhole || value.kind === 'literal' || value.kind === 'call') return value;
    return typed(WHOLE_SECONDS, syntaxForm('atom', ['', ''], [value]));
  };

  private call(node: Call): Expression {
    const { name, args } = node;
    if (TIME_READERS.includes(name)) return copy(node, { args: args.map(this.narrowed) });
    if (comparesUndeclaredTime(node, this.lineage))
      return copy(node, { args: args.map(comparable) });
    if (!args.some((it) => this.varies(it))) return node;
    if (ARRAY_MAKERS.has(name)) return copy(node, { args: args.map(this.short) });
    const byKeys = (): Call => {
      const allVary = args.every((it) => this.varies(it));
      return copy(node, { args: args.map(allVary ? this.key : this.short) });
    };
    if (EQUALITIES.some((it) => it === name)) return byKeys();
    if (name === 'between') {
      const [value, low, high] = args;
      const end = exactValue(high);
      const isOpen = value && low && !this.varies(low) && end !== undefined;
      return isOpen ? copy(node, { args: [value, low, longest(end)] }) : byKeys();
    }
    const index = SHORT_OPERANDS.get(name);
    const shorter = index === undefined ? undefined : args[index];
    if (index === undefined || shorter === undefined || !this.varies(shorter)) return node;
    const bound = exactValue(args[1 - index]);
    return bound === undefined
      ? byKeys()
      : copy(node, { args: args.with(1 - index, longest(bound)) });
  }

  private rowsCall(node: RowsCall): Expression {
    const compares = node.distinct === true || ARRAY_MAKERS.has(node.name);
    const args = compares ? node.args.map(this.short) : node.args;
    if (node.kind === 'aggregate') {
      return copy(node, { args, orderBy: node.orderBy && this.keys(node.orderBy) });
    }
    const { over, name } = node;
    const ranks = ['rank', 'denseRank', 'percentRank', 'cumeDist'].includes(name);
    const hasPeers = ranks || (readsFrame(name) && over.frame.unit === 'range');
    // The uses of a named window must all stay the same.
    const orderBy = this.keys(over.orderBy, hasPeers || over.name !== undefined);
    const partitionBy = over.partitionBy.map(this.key);
    return copy(node, { args, over: { ...over, partitionBy, orderBy } });
  }

  private select(given: Select): Query {
    let select = withoutUsing(given, ({ using = [] }) =>
      using.some(({ left, right }) => [left, right].some((it) => this.varies(reference(it)))),
    );
    const keys = groupingKeys(select.groupBy ?? []).filter((key) => this.varies(key));
    if (keys.length > 0) {
      const unified = keys.map(this.short);
      select = replaceKeys(select, keys, (index) => unified[index] as Expression);
    }
    select = copy(select, { orderBy: this.keys(select.orderBy) });
    return select.distinct ? mapOutputs(select, this.short) : select;
  }

  private setOperation(query: SetOperation): Query {
    const sortsStored = query.orderBy.slice(0, -1).some((key) => this.varies(key.expression));
    const keepsAll = query.all && query.operator === 'union';
    return keepsAll && !sortsStored ? query : mapOutputs(query, this.short);
  }
}

function hasTimestamp(values: readonly (Expression | Column)[]): boolean {
  return values.some(({ type }) => type.kind === 'timestamp');
}

function sortsTimestamp(keys: readonly SortKey[] = []): boolean {
  return keys.some(({ expression }) => expression.type.kind === 'timestamp');
}

export const timestampSpellings: Pass = {
  name: 'timestamp-spellings',
  summary:
    "SQLite holds timestamps as text, and one instant may be stored as '00:00:00' or as '00:00:00.000'. Wherever stored timestamps are compared, sorted or grouped, they are trimmed to one form.",
  phase: 'prepare',
  // A time that a query or VALUES gives may reach a comparison through a column of unknown type.
  occursIn: {
    call: (node) => hasTimestamp(node.args) || comparesUndeclaredTime(node),
    aggregate: ({ args, orderBy }) => hasTimestamp(args) || sortsTimestamp(orderBy),
    window: ({ args, over }) =>
      hasTimestamp(args) || hasTimestamp(over.partitionBy) || sortsTimestamp(over.orderBy),
    case: ({ operand, arms }) =>
      operand !== undefined && hasTimestamp([operand, ...arms.map(({ when }) => when)]),
    subquery: ({ test, operands, query }) =>
      test === 'in' && hasTimestamp([...operands, ...outputColumns(query)]),
    join: ({ steps }) =>
      steps.some(({ using }) => using?.some(({ left, right }) => hasTimestamp([left, right]))),
    select: (node) =>
      sortsTimestamp(node.orderBy) ||
      hasTimestamp(groupingKeys(node.groupBy ?? [])) ||
      (node.distinct === true && hasTimestamp(outputColumns(node))) ||
      node.items.some((it) => it.kind === 'expression' && isTime(it.expression)),
    values: ({ rows }) => rows.some((row) => row.some((it) => isTime(it))),
    setOperation: ({ branches }) =>
      branches.some((it) => outputColumns(it).some(({ type }) => isTemporal(type))),
  },
  apply: (query) => transformKinds(query, new Spellings(new Lineage([query])).changes),
};
