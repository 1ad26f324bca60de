// Turns a project's statements into what both sides do, with the seed rows put in where they are needed.
import { Database } from '#interpret/index';
import type { StoredTable } from '#interpret/stored-table';
import type {
  ColumnDefinition,
  CreateTable,
  CreateView,
  Query,
  Statement,
  TableName,
} from '#ir/source-tree';
import { primaryKeyIn } from '#ir/statement-parts';
import { queryOf } from '#ir/traverse';
import { definitionOf } from '#lower/statements/targets';
import { DiagnosticError, NO_SPAN, type Diagnostic } from '#text';

import type { Step } from '../engines/engine.js';
import { Reference } from '../reference.js';
import { isWriteStatement, writeOf, type Write } from '../writes/write.js';
import type { Action, Check } from './action.js';
import { Composer, wholeTable } from './compose.js';
import { withoutViews } from './inline.js';
import { impliedColumns, keysRead, mentionsIn, resultColumns } from './mentions.js';
import type { Pipeline } from './pipeline.js';
import { givenFor, seedOf, type Seed, type SeedShape } from './seeds.js';
import { changedBy, type PipelineTable, type Unit } from './units.js';
import { Views } from './views.js';

export interface Program {
  readonly actions: readonly Action[];
  /** The statements that turned out not to fit the tables that they find. */
  readonly misfits: ReadonlyMap<Unit, Diagnostic>;
}

/** The units that are `leftOut` do not run, and what they would have filled gets seed rows. */
export function programOf(pipeline: Pipeline, leftOut: ReadonlySet<Unit>): Program {
  const builder = new Builder(pipeline, leftOut);
  for (const unit of pipeline.units) builder.add(unit);
  builder.finish();
  return builder;
}

/** A table that is there, and that no statement has used yet. */
interface Untouched {
  readonly unit: Unit;
  /** It may be left from an earlier run. */
  readonly mayHoldRows: boolean;
}

class Builder implements Program {
  readonly actions: Action[] = [];
  readonly misfits = new Map<Unit, Diagnostic>();
  /** Holds each table's definition, and no rows. */
  private readonly shapes = new Database();
  private readonly views = new Views();
  private readonly composer = new Composer();
  private readonly untouched = new Map<string, Untouched>();
  /** The seeds that the engine loads under their tables' own names. */
  private readonly loaded = new Map<string, Seed>();
  /** The columns of what the statements that are left out would have made. */
  private readonly missing = new Map<string, readonly ColumnDefinition[]>();
  private readonly written: ReadonlySet<string | undefined>;
  private seedCount = 0;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly leftOut: ReadonlySet<Unit>,
  ) {
    const running = pipeline.units.filter((unit) => !leftOut.has(unit));
    this.written = new Set(running.flatMap(changedBy));
  }

  add(unit: Unit): void {
    const { statement } = unit;
    if (statement === undefined || this.leftOut.has(unit)) return this.leaveOut(unit);
    if (unit.target === undefined && statement.kind !== 'query') return;
    try {
      this.run(unit, statement);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.misfits.set(unit, error.diagnostic);
      this.leaveOut(unit);
    }
  }

  finish(): void {
    this.checkViews(this.views.keys);
  }

  private run(unit: Unit, given: Statement): void {
    const changes = changedBy(unit);
    const [target = ''] = changes;
    const isNeedless = 'whenExists' in given && given.whenExists === 'keep' && this.has(target);
    if (isNeedless || (given.kind === 'drop' && !this.has(target))) return;
    const named = mentionsIn(given).map(({ name }) => name.key);
    if (isWriteStatement(given) || given.kind === 'alter') named.push(target);
    for (const key of named) this.define(key, unit, given);
    if (!isWriteStatement(given)) this.makeWay(changes, unit, given);
    if (given.kind === 'createView') return this.createView(unit, given);

    const read = this.views.reached(keysRead(given));
    this.checkViews(read);
    for (const key of read) this.seed(key);
    if (isWriteStatement(given) || given.kind === 'alter') this.seed(target, given);
    const statement = withoutViews(given, (key) => this.views.query(key));
    const isView = this.views.has(target);
    if (isView) this.views.follow(given);
    const write = this.writeOf(statement, target);
    const check = this.checkOf(unit, statement, write);
    this.reshape(statement, isView);
    const { translations } = this.pipeline;
    const { steps: own } = translations.of(unit);
    const keying =
      given.kind === 'createTable'
        ? translations.keying(target, this.shapeOf(target).columns, own)
        : [];
    const steps = [...own, ...keying];
    const touches = new Set([...read, ...changes]);
    const shown = this.shapes.has(changes.at(-1) ?? '') ? changes.at(-1) : undefined;
    const isChecked = check !== undefined && (shown !== undefined || given.kind === 'query');
    this.push({
      unit,
      role: 'own',
      statement: isView || given.kind === 'query' ? undefined : statement,
      steps: shown && isChecked ? [...steps, showing(shown)] : steps,
      touches,
      changes,
      check: isChecked ? { ...check(), key: shown } : undefined,
    });
    this.composer.follow(statement, write);
    this.views.noteChange(changes);
    if (given.kind === 'createTable' && !given.query) {
      this.untouched.set(target, { unit, mayHoldRows: given.whenExists === 'keep' });
    }
  }

  private checkOf(unit: Unit, statement: Statement, write?: Write): (() => Check) | undefined {
    if (statement.kind === 'drop') return undefined;
    const subject = write ?? queryOf(statement);
    return () => {
      if (subject !== undefined) return this.check(subject, unit, statement.kind === 'query');
      const key = changedBy(unit).at(-1) ?? '';
      const { reference } = this.check(wholeTable(key, this.shapeOf(key).columns), unit);
      return { reference, readsAfter: true, goals: [] };
    };
  }

  private check(subject: Query | Write, { lowered }: Unit, keepsOrder = false): Check {
    const reference = new Reference(subject, this.pipeline.plan.now, keepsOrder, lowered.zone);
    const goals = reference.conditions.map(({ query }) => this.composer.overSeeds(query));
    return { reference, goals };
  }

  private writeOf(statement: Statement, key: string): Write | undefined {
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

  private createView(unit: Unit, { name: { key }, query }: CreateView): void {
    this.views.create(key, query, unit);
    const { steps } = this.pipeline.translations.of(unit);
    this.push({ unit, role: 'own', steps, touches: this.views.reached([key]), changes: [key] });
  }

  /** A view is compared when it is needed, since its tables may be empty when it is made. */
  private checkViews(keys: Iterable<string>): void {
    for (const { key, unit } of this.views.takeUnchecked(keys)) {
      const touches = this.views.reached([key]);
      const query = this.views.query(key);
      if (query === undefined || ![...touches].every((it) => this.has(it))) continue;
      for (const other of touches) this.seed(other);
      const check = { ...this.check(query, unit), key };
      this.push({ unit, role: 'own', steps: [showing(key)], touches, changes: [], check });
    }
  }

  /** Before a table or view is defined anew or dropped. */
  private makeWay(keys: readonly string[], unit: Unit, statement: Statement): void {
    const there = keys.filter((key) => this.has(key));
    this.checkViews(this.views.readersOf(there));
    // In the source, these have ended with their own file's session.
    for (const key of this.views.readersOf(there).reverse()) {
      const isOver = this.tableOf(key).isTemporary && this.views.unitOf(key)?.file !== unit.file;
      if (isOver && !keys.includes(key)) this.drop(key, unit);
    }
    // A cycle has needed it before its CREATE.
    const isEarly = 'whenExists' in statement && statement.whenExists === 'fail';
    const isOtherForm = (key: string): boolean =>
      'whenExists' in statement && this.views.has(key) !== (statement.kind === 'createView');
    for (const key of there) if (isEarly || isOtherForm(key)) this.drop(key, unit);
  }

  private leaveOut(unit: Unit): void {
    const { statement, target } = unit;
    if (target === undefined || (statement && isWriteStatement(statement))) return;
    if (this.has(target.key) && !this.loaded.has(target.key)) this.drop(target.key, unit);
    const query = statement && queryOf(statement);
    const listed = statement?.kind === 'createTable' ? statement.columns : undefined;
    const columns = query ? resultColumns(query) : listed;
    if (columns?.every(({ type }) => type.kind !== 'unknown'))
      this.missing.set(target.key, columns);
    else this.missing.delete(target.key);
  }

  /** Makes a table that the statement needs, and that no statement before it has made. */
  private define(key: string, unit: Unit, needer: Statement): void {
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
    const statement = { ...creation(key), columns, constraints };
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
  private seed(key: string, use?: Statement): void {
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
    const seed = this.newSeed(
      `seed_${++this.seedCount}_${key}`,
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

  private drop(key: string, unit: Unit): void {
    const object = this.views.has(key) ? 'view' : 'table';
    const name = nameFor(key);
    const statement: Statement = { kind: 'drop', object, name, ifExists: true, span: NO_SPAN };
    const steps = this.pipeline.translations.definition(statement);
    this.views.follow(statement);
    this.shapes.execute(statement);
    this.untouched.delete(key);
    this.push({ unit, role: 'definition', statement, steps, ...only(key) });
  }

  private reshape(statement: Statement, isView: boolean): void {
    if (isView || isWriteStatement(statement) || statement.kind === 'query') return;
    if (statement.kind !== 'createTable' || !statement.query) this.shapes.execute(statement);
    else {
      const columns = resultColumns(statement.query);
      this.shapes.execute({ ...statement, columns, query: undefined });
    }
    if (statement.kind === 'createTable' || statement.kind === 'drop')
      this.untouched.delete(statement.name.key);
  }

  private push(action: Omit<Action, 'seeds'>): void {
    const seeds = [...action.touches].flatMap((key) => this.loaded.get(key) ?? []);
    this.actions.push({ ...action, seeds });
  }

  private has(key: string): boolean {
    return this.shapes.has(key) || this.views.has(key);
  }

  private shapeOf(key: string): Pick<CreateTable, 'columns' | 'constraints'> {
    const table: StoredTable | undefined = this.shapes.table(key);
    if (table === undefined) {
      const message = `${this.tableOf(key).title} is a view here, and cannot be written to.`;
      throw new DiagnosticError('not-a-table', NO_SPAN, message, 'Write to its table.');
    }
    const columns = table.columns.map((it) => ({ nullable: true, span: NO_SPAN, ...it }));
    return { columns, constraints: table.constraints };
  }

  private tableOf(key: string): PipelineTable {
    return this.pipeline.tables.get(key) as PipelineTable;
  }
}

function nameFor(key: string): TableName {
  return { parts: [{ text: key }], key, span: NO_SPAN };
}

function creation(key: string) {
  const name = nameFor(key);
  return {
    kind: 'createTable',
    name,
    temporary: false,
    whenExists: 'fail',
    span: NO_SPAN,
  } as const;
}

function only(key: string): Pick<Action, 'touches' | 'changes'> {
  return { touches: new Set([key]), changes: [key] };
}

function showing(key: string): Step {
  return { kind: 'query', sql: `SELECT * FROM ${key}` };
}
