// What the engine runs for each statement of a project: transom's translation, or someone else's.
import { asMap } from '#document/read-source';
import type { Table } from '#interpret/index';
import type { ColumnDefinition, Statement } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import type { Zone } from '#ir/time-zone';
import { emitStatement } from '#rewrite/emit';
import { DiagnosticError, gradeOf, NO_SPAN, type Diagnostic } from '#text';
import type { EngineTable, Step } from '../engines/engine.js';
import type { Plan } from '../plan.js';
import { splitStructs, tableOf } from '../rows.js';
import { fixClock } from '../sql/adapt.js';
import type { Copy } from '../sql/confine.js';
import { splitStatements, type FoundQuery } from '../sql/statements.js';
import { StepWriter } from '../sql/steps.js';
import { keywordAt, nameOf, tokenize, type Token } from '../sql/tokens.js';
import { printed, SqlWriter } from '../sql/writer.js';
import { aliasesOf } from '../translations.js';
import { append } from '#ir/lists';
import { survey, type Path } from '../sql/confine-change.js';
import { definitionIn } from '../sql/definitions.js';
import { likelyKeys, needsKey, rulesIn, sameKey } from '../writes/target-table.js';
import { isWriteStatement, writeOf } from '../writes/write.js';
import { GivenFile } from './given-file.js';
import { mentionsIn } from './mentions.js';
import type { PreparedFile } from './read-project.js';
import type { Seed } from './seeds.js';
import { changedBy, type OrderedProject, type PipelineTable, type Unit } from './units.js';

export interface Translation {
  readonly steps: readonly Step[];

  /** What transom's translation assumes. */
  readonly warnings: readonly Diagnostic[];
}

/** Why a statement has no translation that can be run. */
export class Untranslated {
  constructor(
    readonly diagnostics: readonly Diagnostic[],
    readonly inTranslation = false,
  ) {}
}

export class Translations {
  readonly writer: SqlWriter;
  /** The files that come with a translation. */
  readonly given = new Map<PreparedFile, GivenFile>();
  private readonly made = new Map<Unit, Translation>();
  private readonly quotedNames = new Set<string>();
  private readonly keys = new Map<string, Path[]>();
  private helperCount = 0;

  constructor(
    private readonly project: OrderedProject,
    files: readonly PreparedFile[],
    private readonly plan: Plan,
  ) {
    this.writer = new SqlWriter(plan.target, {
      collation: plan.collation,
      quotedNames: this.quotedNames,
    });
    for (const file of files.filter((it) => it.plan.against !== undefined)) {
      const units = project.units.filter((unit) => unit.file === file);
      this.given.set(file, new GivenFile(file, units, this.copiesFor(units)));
    }
  }

  /** For a unit that `translate` has taken. */
  of(unit: Unit): Translation {
    return this.made.get(unit) as Translation;
  }

  translate(unit: Unit): Untranslated | undefined {
    const given = this.given.get(unit.file);
    try {
      const made = given ? this.fromGiven(unit, given) : this.own(unit);
      if (made instanceof Untranslated) return made;
      this.made.set(unit, made);
      return undefined;
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      const { diagnostic } = error;
      return given
        ? new Untranslated([diagnostic], true)
        : new Untranslated([{ ...diagnostic, span: NO_SPAN }]);
    }
  }

  /** The sets of columns in which the translation lets no two rows of the table agree. */
  keysOf(key: string): readonly Path[] {
    return this.keys.get(key) ?? [];
  }

  /** For verify's own CREATE or DROP. Throws a `DiagnosticError`. */
  definition(statement: Statement & { readonly name: { readonly key: string } }): Step[] {
    const { statements, diagnostics } = this.emitted(statement);
    const fault = diagnostics.find(({ severity }) => severity === 'error');
    if (fault !== undefined)
      throw new DiagnosticError(fault.code, NO_SPAN, fault.message, fault.help ?? '');
    return this.stepsOf(statements, [plainCopy(statement.name.key)], []);
  }

  seeding(key: string, seed: Seed): Step {
    const { columns } = this.stored(tableOf(seed.columns, []));
    const names = columns.map(({ name }) => this.writer.name(name)).join(', ');
    return { kind: 'change', sql: `INSERT INTO ${key} (${names}) SELECT * FROM ${seed.key}` };
  }

  copy(name: string, table: Table): EngineTable {
    return this.writer.table(name, this.stored(table));
  }

  private stored(table: Table): Table {
    return table.columns.some(({ type }) => this.writer.splits(type)) ? splitStructs(table) : table;
  }

  private own(unit: Unit): Translation | Untranslated {
    const { toTranslate, remarks, lowered, file } = unit;
    if (toTranslate === undefined || gradeOf(remarks) === 'refused')
      return new Untranslated(remarks);
    const { statements, diagnostics } = this.emitted(toTranslate, lowered.zone, file.plan);
    if (gradeOf(diagnostics) === 'refused') return new Untranslated(diagnostics);
    const copies = this.tablesOf(unit).map(({ key }) => plainCopy(key));
    const warnings = [...remarks, ...diagnostics].filter(({ severity }) => severity === 'warning');
    this.noteKeys(unit, statements);
    return { steps: this.stepsOf(statements, copies, [], unit), warnings };
  }

  private fromGiven(unit: Unit, given: GivenFile): Translation | Untranslated {
    const { parts, helpers, indexes } = given.pairing;
    const { statement, lowered, target, file } = unit;
    const part = parts.get(unit) ?? [];
    const undone = target && given.transactions.undoing(part);
    if (undone) throw undone;
    const uncalled =
      file.plan.standIns
        ?.within(lowered.span)
        .uncalledIn([...part, ...helpers.map((it) => it.tokens)].flat()) ?? [];
    if (part.length > 0 && uncalled.length > 0) return new Untranslated(uncalled);
    for (const columns of indexes.get(target?.key ?? '') ?? [])
      this.addKey(target?.key ?? '', columns);
    // A write that the translation leaves out leaves the table as it was.
    const isLeftOut = !given.isEmpty && statement !== undefined && isWriteStatement(statement);
    if (part.length > 0 || isLeftOut) {
      this.noteKeys(unit, part);
      return { steps: this.stepsOf(part, this.copiesFor([unit]), helpers, unit), warnings: [] };
    }
    // Tables are often made, and cleared away, by other means than the job's own script.
    const isUpkeep =
      statement?.kind === 'drop' || (statement?.kind === 'createTable' && !statement.query);
    if (isUpkeep) return this.own(unit);
    const message = 'The translation has no statement that can be paired with this one.';
    const help =
      'Statements are paired by the table or view that they write, and then in their order.';
    return new Untranslated([
      { code: 'unpaired-query', severity: 'error', message, help, span: lowered.span },
    ]);
  }

  /** A key is in the table's CREATE, or else is one that an upsert counts on. */
  private noteKeys(
    { target, statement, file }: Unit,
    statements: readonly (readonly Token[])[],
  ): void {
    if (target === undefined) return;
    for (const definition of statements.map(definitionIn)) {
      const items =
        definition?.action === 'create' && !definition.query ? definition.items : undefined;
      for (const columns of items ? rulesIn(items).keys : []) this.addKey(target.key, columns);
    }
    if (!statement || !isWriteStatement(statement) || this.keys.has(target.key)) return;
    const changes = statements.flatMap(
      (tokens) => survey(tokens, this.plan.target.profile).changes,
    );
    if (!changes.some(needsKey)) return;
    const [declared] = target.names.flatMap(({ key }) => file.catalog.findByKey(key) ?? []);
    for (const columns of likelyKeys(writeOf(statement, undefined), changes, declared?.primaryKey))
      this.addKey(target.key, columns);
  }

  private addKey(key: string, columns: Path): void {
    if (!this.keysOf(key).some((known) => sameKey(known, columns))) append(this.keys, key, columns);
  }

  /** The steps that give a new table the keys that its CREATE, as `steps` have it, does not. */
  keying(key: string, columns: readonly ColumnDefinition[], steps: readonly Step[]): Step[] {
    const { profile } = this.plan.target;
    const definitions = steps.map(({ sql }) => definitionIn(tokenize(sql, profile)));
    const declared = definitions.flatMap((it) =>
      it?.action === 'create' && it.items && !it.query ? rulesIn(it.items).keys : [],
    );
    return this.keysOf(key).flatMap((names): Step[] => {
      const parts = names.flatMap((name) => columns.filter((it) => sameName(it.name, name)));
      if (parts.length < names.length || declared.some((it) => sameKey(it, names))) return [];
      const listed = parts.map(({ name, type }) => {
        const isCut =
          profile.keyPrefix !== undefined && (type.kind === 'string' || type.kind === 'binary');
        return this.writer.name(name) + (isCut ? `(${profile.keyPrefix})` : '');
      });
      const sql = `CREATE UNIQUE INDEX key_${++this.helperCount} ON ${key} (${listed.join(', ')})`;
      return [{ kind: 'definition', sql, names: [key] }];
    });
  }

  private emitted(
    statement: Statement,
    zone?: Zone,
    { target, collation, approximateDecimals, madeUp } = this.plan,
  ): { statements: Token[][]; diagnostics: readonly Diagnostic[] } {
    const emitted = emitStatement(statement, target, { collation, approximateDecimals, zone });
    const sql = emitted.statements.length === 0 ? '' : printed(emitted.statements, target);
    const statements = splitStatements(tokenize(madeUp?.pasteInto(sql) ?? sql, target.profile));
    // A COMMENT ON changes no rows.
    const working = statements.filter((tokens) => keywordAt(tokens, 0) !== 'COMMENT');
    return { statements: working, diagnostics: emitted.diagnostics };
  }

  private stepsOf(
    statements: readonly (readonly Token[])[],
    copies: readonly Copy[],
    helpers: readonly FoundQuery[],
    unit?: Unit,
  ): Step[] {
    const { target, now } = this.plan;
    const standIns = unit?.file.plan.standIns?.within(unit.lowered.span);
    const steps = new StepWriter({
      target,
      copies,
      helpers,
      nameFor: () => `helper_${++this.helperCount}`,
      adapt: (tokens) => fixClock(standIns?.inTranslation([...tokens]) ?? tokens, now, this.writer),
    });
    for (const token of statements.flat())
      if (token.kind === 'name') this.quotedNames.add(nameOf(token));
    return statements.flatMap((tokens) => steps.stepsOf(tokens));
  }

  private tablesOf(unit: Unit): PipelineTable[] {
    const keys = [...mentionsIn(unit.statement), ...mentionsIn(unit.toTranslate)].map(
      ({ name }) => name.key,
    );
    return [...new Set([...keys, ...changedBy(unit)])].flatMap(
      (key) => this.project.tables.get(key) ?? [],
    );
  }

  private copiesFor(units: readonly Unit[]): Copy[] {
    return [...new Set(units.flatMap((unit) => this.tablesOf(unit)))].map(
      ({ key, title, names }) => {
        const paths = aliasesOf({ key: title, names }, asMap(this.plan.renames));
        return { name: key, paths };
      },
    );
  }
}

function plainCopy(key: string): Copy {
  return { name: key, paths: [[key]] };
}
