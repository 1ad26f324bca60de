// Tables and values as SQL for one target.
import { displayText, type Table, type TableColumn, type Value } from '#interpret/index';
import { at, cached, isList, type Entry, type List } from '#interpret/value';
import { call, item, literal, select } from '#ir/build';
import { withLeaves } from '#ir/nested';
import type { CreateView, Expression, Query, QueryStatement } from '#ir/source-tree';
import type { Statement } from '#ir/target-tree';
import type { Zone } from '#ir/time-zone';
import { describeType, isInstant, STRING, type SqlType } from '#ir/types';
import { printScript } from '#print/script';
import { emitStatement } from '#rewrite/emit';
import { spellName, type Target } from '#target';
import { itemType } from '#tables/readings';
import { DiagnosticError, NO_SPAN } from '#text';
import type { EngineTable } from '../engines/engine.js';
import { rowsOf } from '../rows.js';

interface WriterOptions {
  /** Leaves text in the engine's own collation, since the SQL under test says which it needs. */
  readonly collation?: boolean;
  /** The names that the SQL under test quotes, which must then keep their case. */
  readonly quotedNames: ReadonlySet<string>;
  /** That of the target's session. The default is UTC. */
  readonly zone?: Zone;
}

export class SqlWriter {
  private readonly spellings = new Map<string, string>();

  constructor(
    readonly target: Target,
    private readonly options: WriterOptions,
  ) {}

  get zone(): Zone {
    return this.options.zone ?? 0;
  }

  name(name: string): string {
    const { names } = this.target;
    return this.options.quotedNames.has(name) ? names.quote(name) : spellName(name, names);
  }

  canStore(type: SqlType): boolean {
    if (this.splits(type)) return type.fields.every((field) => this.canStore(field.type));
    return this.columnType(type) !== undefined;
  }

  /** Whether the type is a struct that the target holds as one column for each field. */
  splits(type: SqlType): type is Extract<SqlType, { kind: 'struct' }> {
    const { features, functions } = this.target;
    if (type.kind !== 'struct' || features.structs === 'native') return false;
    return type.isWindow === true || functions.struct === undefined;
  }

  table(name: string, table: Table): EngineTable {
    const columns = table.columns.map(({ name, type }) => {
      const stored = this.columnType(type)?.replace(/ COLLATE \S+$/, '');
      return `${this.name(name)} ${stored}${this.collate(type)}`;
    });
    const cells = (row: List): string[] =>
      row.map((value, index) => this.value(value, at(table.columns, index).type));
    const rows = rowsOf(table);
    const texts = rows.map((row) =>
      row.map((value, index) => this.text(value, at(table.columns, index).type)),
    );
    return {
      name,
      columns,
      rows: rows.map((row) => `(${cells(row).join(', ')})`),
      texts: texts.every(isComplete) ? texts : undefined,
    };
  }

  /** A query that gives the rows, with no table behind it. */
  inline(columns: readonly TableColumn[], rows: readonly List[]): string {
    if (rows.length === 0) {
      const nulls = this.inline(columns, [columns.map(() => null)]);
      return `SELECT * FROM (${nulls}) AS nothing_here WHERE 1 = 0`;
    }
    const selects = rows.map((row, index) => {
      const cells = columns.map(({ name, type }, column) => {
        const value = at(row, column);
        const text = this.typed(value, type) + this.collate(type);
        if (index === 0) return `${text} AS ${this.name(name)}`;
        const isPlain = type.kind === 'boolean' || describeType(type) === 'INT';
        return isPlain && value !== null ? this.value(value, type) : text;
      });
      return `SELECT ${cells.join(', ')}`;
    });
    return selects.join('\nUNION ALL ');
  }

  /** A value that has its type wherever it stands. */
  typed(value: Value, type: SqlType): string {
    // Only the target knows how to write an instant for a session in a zone.
    if (value !== null && isInstant(type) && this.zone !== 0) return this.spell(value, type);
    const name = this.target.typeName(type, 'cast');
    const isTime = value !== null && (type.kind === 'date' || type.kind === 'timestamp');
    // Without an offset, a zoned type would be read in the session's zone.
    const offset = this.target.storesZoned && isInstant(type) ? '+00:00' : '';
    const text = isTime ? `'${displayText(value, type)}${offset}'` : this.value(value, type);
    const needsNoCast =
      this.target.profile.looseTypes || (type.kind === 'boolean' && value !== null);
    return name === undefined || needsNoCast ? text : `CAST(${text} AS ${name})`;
  }

  /** A value for a column of its type. */
  value(value: Value, type: SqlType): string {
    if (value === null) return 'NULL';
    switch (type.kind) {
      case 'boolean':
        return value ? 'TRUE' : 'FALSE';
      case 'integer':
      case 'decimal':
        return displayText(value, type);
      case 'string':
        return this.target.quoteText(value as string);
      case 'date':
      case 'timestamp':
        return this.typed(value, type);
      default:
        if (type.kind === 'float' && Number.isFinite(value)) return displayText(value, type);
        return this.spell(value, type);
    }
  }

  /** What a cast reads as this value. Undefined for the rarer values, which only SQL spells. */
  private text(value: Value, type: SqlType): string | null | undefined {
    if (value === null) return null;
    switch (type.kind) {
      case 'boolean':
      case 'integer':
      case 'decimal':
      case 'date':
        return displayText(value, type);
      case 'string':
        return (value as string).includes('\0') ? undefined : (value as string);
      case 'float':
        return Number.isFinite(value) && !Object.is(value, -0)
          ? displayText(value, type)
          : undefined;
      case 'timestamp': {
        const isZoned = isInstant(type) && (this.zone !== 0 || this.target.storesZoned);
        return isZoned ? undefined : displayText(value, type);
      }
      default:
        return undefined;
    }
  }

  /** A column that holds only NULL, as a view's may, needs some type. */
  private columnType(type: SqlType): string | undefined {
    const stored = withLeaves(type, (leaf) => (leaf.kind === 'null' ? STRING : leaf));
    return this.target.typeName(stored, 'column');
  }

  private collate(type: SqlType): string {
    const { collation } = this.target;
    const applies = collation !== undefined && type.kind === 'string' && !this.options.collation;
    return applies ? ` COLLATE ${collation.name}` : '';
  }

  /** Leaves the rarer values, such as arrays, to the target's own spelling. */
  private spell(value: Value, type: SqlType): string {
    const key = `${JSON.stringify(type)} ${JSON.stringify(value, (_, it: unknown) => (isList(it as Value) || it === null ? it : String(it)))}`;
    return cached(this.spellings, key, () => {
      const { target } = this;
      const query = select([{ ...item('v', expressionFor(value, type)), naming: 'invented' }]);
      const { statements } = emitStatement(asWhole(query, type), target, {
        zone: this.zone || undefined,
      });
      const text = /^(?:CREATE VIEW \w+ AS\s+)?SELECT\s+(.*?)(?: AS v)?\s*$/s.exec(
        printed(statements, target, Infinity),
      )?.[1];
      if (text !== undefined) return text;
      const message = `${target.title} cannot hold a value of type ${describeType(type)}.`;
      throw new DiagnosticError('unsupported-type', NO_SPAN, message, 'Leave that column out.');
    });
  }
}

function isComplete<T>(cells: (T | undefined)[]): cells is T[] {
  return !cells.includes(undefined);
}

export function printed(
  statements: readonly Statement[],
  target: Target,
  lineWidth?: number,
): string {
  const piece = { statements, span: NO_SPAN, terminated: false };
  return printScript([piece], { text: '', comments: [], target, lineWidth });
}

/** A statement for a query of one value. A target may take a struct apart, unless it is stored. */
export function asWhole(query: Query, type: SqlType): QueryStatement | CreateView {
  const span = NO_SPAN;
  if (type.kind !== 'struct') return { kind: 'query', query, span };
  const name = { parts: [{ text: 'whole' }], key: 'whole', span };
  return { kind: 'createView', name, query, temporary: false, whenExists: 'fail', span };
}

function expressionFor(value: Value, type: SqlType): Expression {
  if (!isList(value)) {
    const isExact = typeof value === 'number' && type.kind !== 'float';
    return literal(isExact ? BigInt(value) : value, type);
  }
  if (type.kind === 'map') {
    const entries = (value as readonly Entry[]).flatMap(([key, held]) => [
      expressionFor(key, type.key),
      expressionFor(held, type.value),
    ]);
    return call('map', entries, type);
  }
  const items = value.map((each, index) => expressionFor(each, itemType(type, index)));
  return call(type.kind === 'struct' ? 'struct' : 'array', items, type);
}
