// The tables at one point of a pipeline's run, and what verify itself does to define and seed them.
import { Database } from '#interpret/index';
import type { StoredTable } from '#interpret/stored-table';
import type { ColumnDefinition, CreateTable, Query, Statement, TableName } from '#ir/source-tree';
import { primaryKeyIn } from '#ir/statement-parts';
import { queryOf } from '#ir/traverse';
import { definitionOf } from '#lower/statements/targets';
import { DiagnosticError, NO_SPAN } from '#text';
import type { Step } from '../engines/engine.js';
import { Reference } from '../reference.js';
import { isWriteStatement, writeOf, type Write } from '../writes/write.js';
import type { Action, Check } from './action.js';
import { Composer, wholeTable } from './compose.js';
import { impliedColumns, mentionsIn, resultColumns } from './mentions.js';
import type { Pipeline } from './pipeline.js';
import { givenFor, seedOf, type Seed, type SeedShape } from './seeds.js';
import type { PipelineTable, Unit } from './units.js';
import { Views } from './views.js';

/** A table that is there, and that no statement has used yet. */
interface Untouched {
  readonly unit: Unit;
  /** It may be left from an earlier run. */
  readonly mayHoldRows: boolean;
}

export class Scratch {
  /** All that has been done so far. */
  readonly actions: Action[] = [];
  /** Holds each table's definition, and no rows. */
  readonly shapes = new Database();
  readonly views = new Views();
  readonly composer = new Composer();
  private readonly untouched = new Map<string, Untouched>();
  /** The seeds that the engine loads under their tables' own names. */
  private readonly loaded = new Map<string, Seed>();
  /** The columns of what the statements that are left out would have made. */
  private readonly missing = new Map<string, readonly ColumnDefinition[]>();
  private readonly timesSeeded = new Map<string, number>();

  constructor(
    private readonly pipeline: Pipeline,
    /** The keys of the tables that some statement creates, writes or drops. */
    private readonly written: ReadonlySet<string>,
  ) {}

  check(subject: Query | Write, { lowered }: Unit, keepsOrder = false): Check {
    const reference = new Reference(subject, this.pipeline.plan.now, keepsOrder, lowered.zone);
    const goals = reference.conditions.map(({ query }) => this.composer.overSeeds(query));
    return { reference, goals };
  }

  writeOf(statement: Statement, key: string): Write | undefined {
    if (!isWriteStatement(statement)) return undefined;
    const { columns } = this.shapeOf(key);
    const declared =
      statement.kind === 'truncate' ? statement : { ...statement, definition: columns };
    // An identity column promises no particular numbers.
    const uncompared = columns.flatMap(({ name, identity }) => (identity ? name : []));
    return {
      ...writeOf(declared, columns),
      uncompared,
      keys: this.pipeline.translations.keysOf(key),
    };
  }

  /** What the statement would have made is defined when it is next needed, and then seeded. */
  leaveOut(unit: Unit): void {
    const { statement, target } = unit;
    if (target === undefined || (statement && isWriteStatement(statement))) return;
    if (this.canDrop(target.key)) this.drop(target.key, unit);
    const query = statement && queryOf(statement);
    const listed = statement?.kind === 'createTable' ? statement.columns : undefined;
    const columns = query ? resultColumns(query) : listed;
    if (columns?.every(({ type }) => type.kind !== 'unknown'))
      this.missing.set(target.key, columns);
    else this.missing.delete(target.key);
  }

  /** Makes a table that the statement needs, and that no statement before it has made. */
  define(key: string, unit: Unit, needer: Statement): void {
    if (this.has(key)) return;
    const { translations } = this.pipeline;
    const shape = this.declaredShape(key, unit, needer);
    const columns = shape.columns
      .filter(({ type }) => translations.writer.canStore(type))
      .map((it) => (it.identity ? { ...it, identity: undefined, nullable: true } : it));
    const { primaryKey } = shape;
    const constraints = primaryKey && [
      { kind: 'primaryKey', columns: primaryKey, span: NO_SPAN } as const,
    ];
    const head = {
      name: nameFor(key),
      temporary: false,
      whenExists: 'fail',
      span: NO_SPAN,
    } as const;
    const statement: CreateTable = { kind: 'createTable', ...head, columns, constraints };
    this.shapes.execute(statement);
    if (!this.written.has(key)) {
      this.loaded.set(key, this.newSeed(key, key, { ...shape, columns }, unit));
      return;
    }
    const steps = [
      ...translations.definition({ ...statement, constraints: undefined }),
      ...translations.keying(key, columns, []),
    ];
    this.push({ unit, role: 'definition', statement, steps, ...only(key) });
    this.composer.follow(statement, undefined);
    this.untouched.set(key, { unit, mayHoldRows: true });
  }

  private declaredShape(key: string, unit: Unit, needer: Statement): SeedShape {
    const table = this.tableOf(key);
    const [declaration] = table.names.flatMap((it) => unit.file.catalog.findByKey(it.key) ?? []);
    const stream = mentionsIn(needer).find(({ name }) => name.key === key)?.stream;
    const known = declaration?.view ? undefined : definitionOf(declaration);
    const columns = this.missing.get(key) ?? known ?? impliedColumns(needer, key);
    if (columns?.some(({ type }) => type.kind !== 'unknown')) {
      return { columns, primaryKey: declaration?.primaryKey, stream };
    }
    const message = `The columns of ${table.title} are not known.`;
    throw new DiagnosticError('unknown-type', NO_SPAN, message, 'Declare it in a --schema file.');
  }

  /** Gives rows to a table at its first use, unless that only adds rows to it or starts it anew. */
  seed(key: string, use?: Statement): void {
    const untouched = this.untouched.get(key);
    if (untouched === undefined) return;
    this.untouched.delete(key);
    const { unit, mayHoldRows } = untouched;
    const isPlain = use?.kind === 'insert' && !use.upsertKey && !use.replaces;
    const needsNone = isPlain && !(use.overwrite && mayHoldRows);
    if (needsNone && !givenFor(this.tableOf(key), this.pipeline.plan)) return;

    const shape = this.shapeOf(key);
    const { writer } = this.pipeline.translations;
    const columns = shape.columns.filter(
      ({ type, generated, identity }) => !generated && !identity && writer.canStore(type),
    );
    const created = unit.statement?.kind === 'createTable' ? unit.statement : undefined;
    const count = (this.timesSeeded.get(key) ?? 0) + 1;
    this.timesSeeded.set(key, count);
    const seed = this.newSeed(
      `${key}_seed_${count}`,
      key,
      {
        columns,
        primaryKey: this.pipeline.translations.keysOf(key)[0] ?? primaryKeyIn(shape.constraints),
        stream: created?.stream,
      },
      unit,
    );
    const statement: Statement = {
      kind: 'insert',
      table: nameFor(key),
      columns: seed.columns.map(({ name }) => name),
      query: wholeTable(seed.key, seed.columns),
      overwrite: false,
      span: NO_SPAN,
    };
    const write = this.writeOf(statement, key) as Write;
    const check = { reference: this.check(write, unit).reference, key, goals: [] };
    const steps = [this.pipeline.translations.seeding(key, seed), showing(key)];
    this.actions.push({ unit, role: 'seed', statement, steps, ...only(key), seeds: [seed], check });
    this.composer.follow(statement, write);
  }

  private newSeed(seedKey: string, key: string, shape: SeedShape, { lowered }: Unit): Seed {
    const { plan, columnsRead } = this.pipeline;
    const options = { ...plan, zone: lowered.zone ?? 0 };
    return seedOf(seedKey, this.tableOf(key), shape, columnsRead.get(key) ?? new Set(), options);
  }

  /** A table that nothing writes is loaded once, and stays. */
  canDrop(key: string): boolean {
    return this.has(key) && !this.loaded.has(key);
  }

  drop(key: string, unit: Unit): void {
    const object = this.views.has(key) ? 'view' : 'table';
    const name = nameFor(key);
    const statement: Statement = { kind: 'drop', object, name, ifExists: true, span: NO_SPAN };
    const steps = this.pipeline.translations.definition(statement);
    this.views.follow(statement);
    this.shapes.execute(statement);
    this.untouched.delete(key);
    this.push({ unit, role: 'definition', statement, steps, ...only(key) });
  }

  /** Takes in what a statement does to the definitions of the tables. */
  reshape(statement: Statement, unit: Unit): void {
    if (isWriteStatement(statement) || statement.kind === 'query') return;
    if (statement.kind !== 'createTable' || !statement.query) this.shapes.execute(statement);
    else {
      const columns = resultColumns(statement.query);
      this.shapes.execute({ ...statement, columns, query: undefined });
    }
    if (statement.kind === 'createTable' || statement.kind === 'drop')
      this.untouched.delete(statement.name.key);
    if (statement.kind === 'createTable' && !statement.query) {
      this.untouched.set(statement.name.key, {
        unit,
        mayHoldRows: statement.whenExists === 'keep',
      });
    }
  }

  push(action: Omit<Action, 'seeds'>): void {
    const seeds = [...action.touches].flatMap((key) => this.loaded.get(key) ?? []);
    this.actions.push({ ...action, seeds });
  }

  has(key: string): boolean {
    return this.shapes.has(key) || this.views.has(key);
  }

  shapeOf(key: string): Pick<CreateTable, 'columns' | 'constraints'> {
    const table: StoredTable | undefined = this.shapes.table(key);
    if (table === undefined) {
      const message = `${this.tableOf(key).title} is a view here, and cannot be written to.`;
      throw new DiagnosticError('not-a-table', NO_SPAN, message, 'Write to its table.');
    }
    const columns = table.columns.map((it) => ({ nullable: true, span: NO_SPAN, ...it }));
    return { columns, constraints: table.constraints };
  }

  tableOf(key: string): PipelineTable {
    return this.pipeline.tables.get(key) as PipelineTable;
  }
}

function nameFor(key: string): TableName {
  return { parts: [{ text: key }], key, span: NO_SPAN };
}

function only(key: string): Pick<Action, 'touches' | 'changes'> {
  return { touches: new Set([key]), changes: [key] };
}

export function showing(key: string): Step {
  return { kind: 'query', sql: `SELECT * FROM ${key}` };
}
