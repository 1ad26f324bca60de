// A write of the source and the statements that translate it, made ready to run on the same tables.
import type { Table } from '#interpret/index';
import { at, columnIndex } from '#interpret/value';
import { newColumn } from '#ir/column';
import { nodesOf } from '#ir/traverse';
import type { EngineTable, Step } from '../engines/engine.js';
import type { Input } from '../inputs.js';
import { keepColumns, type Dataset } from '../rows.js';
import { survey } from '../sql/confine-change.js';
import { confine, copyFor, type Copy } from '../sql/confine.js';
import { definitionIn, namesIn } from '../sql/definitions.js';
import { spanOf, type FoundQuery } from '../sql/statements.js';
import { StepWriter } from '../sql/steps.js';
import { afterGroup, joinTokens, keywordAt, madeToken, type Token } from '../sql/tokens.js';
import { Subject, type Confined, type SubjectPlan } from '../subject.js';
import { wholeQuery } from './conditions.js';
import { tableBefore } from './table-after.js';
import { definedTable, type TableRules } from './target-table.js';
import type { Write } from './write.js';

export interface WriteTranslation {
  readonly statements: readonly (readonly Token[])[];
  readonly helpers: readonly FoundQuery[];
  /** Of the table that it writes. */
  readonly rules: TableRules;
}

export interface ConfinedWrite extends Confined {
  readonly tablesOf: (data: Dataset) => EngineTable[];
  /** The names that the steps give to tables. */
  readonly created: readonly string[];
  readonly steps: readonly Step[];
  /** The tables to read afterwards: the one that the source writes, and any other that may have changed. */
  readonly watched: readonly { readonly input: Input; readonly name: string }[];
}

export class WriteSubject extends Subject {
  constructor(
    readonly write: Write,
    inputs: readonly Input[],
    private readonly given: WriteTranslation,
    plan: SubjectPlan,
  ) {
    const tokens = given.statements.flat();
    const whole = { use: 'insert', tokens, span: spanOf(tokens) } as const;
    const all = inputs.map((it) => (it.key === write.target.name.key ? asWritten(it, write) : it));
    super(wholeQuery(write), all, whole, given.helpers, plan);
  }

  get written(): Input {
    return this.inputs.find(({ key }) => key === this.write.target.name.key) as Input;
  }

  override confined(prefix = ''): ConfinedWrite {
    const { given, plan, writer, written } = this;
    const { copies, nameFor } = this.copies(prefix);
    const numbersRows = this.write.columns.some(({ identity }) => identity);
    const adapt = (tokens: readonly Token[]): readonly Token[] => this.adapted([...tokens]);
    const { target } = plan;
    const stepWriter = new StepWriter({ target, copies, helpers: given.helpers, nameFor, adapt });
    const steps = given.statements.flatMap((tokens) =>
      stepWriter.stepsOf(numbersRows ? withoutSequences(tokens) : tokens),
    );
    const asSql = (tokens: readonly Token[]): string =>
      joinTokens(adapt(confine(withoutSequences(tokens), [], [], target.profile)));
    const copiesOf: Confined['copiesOf'] = (data) =>
      copies.map(({ key, name }) => [name, this.stored(this.before(key, data))]);
    const tablesOf = (data: Dataset): EngineTable[] =>
      copiesOf(data).map(([name, table], index) =>
        at(copies, index).key === written.key
          ? definedTable(name, table, given.rules, writer, asSql)
          : writer.table(name, table),
      );
    // Whatever is refused in the rules is refused now.
    for (const { default: value, generated } of given.rules.columns.values())
      asSql(value ?? generated ?? []);

    const own = at(copies, this.inputs.indexOf(written));
    const watched = [...new Set([own, ...this.changedCopies(copies)])].map((copy) => ({
      input: at(this.inputs, copies.indexOf(copy)),
      name: copy.name,
    }));
    const sql = [...steps.map((it) => it.sql), ...watched.map(({ name }) => readBack(name))];
    const created = steps.flatMap(({ names = [] }) => names);
    return { sql: sql.join(';\n\n'), copiesOf, tablesOf, created, steps, watched };
  }

  /** The table as both sides find it. */
  before(key: string, data: Dataset): Table {
    const isWritten = key === this.write.target.name.key;
    return isWritten ? tableBefore(this.write, data, this.plan.now) : (data.get(key) as Table);
  }

  override relevant(table: Table, input: Input): Table {
    if (input.key !== this.written.key) return super.relevant(table, input);
    const whole = this.before(input.key, new Map([[input.key, table]]));
    return keepColumns(whole, ({ name }) => !this.write.uncompared?.includes(name));
  }

  private changedCopies<C extends Copy>(copies: readonly C[]): C[] {
    const paths = this.given.statements.flatMap((tokens) => {
      const definition = definitionIn(tokens);
      if (definition) return namesIn(definition).map(({ path }) => path);
      const { changes } = survey(tokens, this.plan.target.profile);
      return changes.flatMap(({ tables }) => tables.map(({ path }) => path));
    });
    return paths.flatMap((path) => copyFor(copies, path) ?? []);
  }
}

export function readBack(name: string): string {
  return `SELECT * FROM ${name}`;
}

/** The table that is written has its declared columns in their order, and a key if it needs one. */
function asWritten(input: Input, { statement, columns, keys = [] }: Write): Input {
  const stored = columns.map(({ name, type, nullable, identity }) =>
    newColumn(name, type, nullable && !identity),
  );
  const assignments =
    statement.kind === 'merge'
      ? statement.clauses.flatMap((it) => it.assignments)
      : statement.kind === 'update'
        ? statement.assignments
        : [];
  const needed = [
    ...(statement.kind === 'insert' ? stored : assignments.map(({ column }) => column)),
    ...columns
      .flatMap(({ generated }) => (generated ? nodesOf(generated, 'column') : []))
      .map((it) => it.column),
  ];
  const unstored = input.columns.filter(
    ({ name }) => input.read.has(name) && columnIndex(stored, name) < 0,
  );
  const spelt = (key: readonly string[]): string[] =>
    key.map((name) => stored[columnIndex(stored, name)]?.name ?? name);
  return {
    ...input,
    columns: [...stored, ...unstored],
    primaryKey: keys[0] ? spelt(keys[0]) : input.primaryKey,
    read: new Set([...input.read, ...needed.map(({ name }) => name)]),
  };
}

/** A sequence is no table of verify's, and the numbers of an identity column are not compared. */
function withoutSequences(tokens: readonly Token[]): readonly Token[] {
  const call = tokens.findIndex(
    (_, index) => keywordAt(tokens, index) === 'NEXTVAL' && keywordAt(tokens, index + 1) === '(',
  );
  if (call < 0) return tokens;
  const none = madeToken('CAST(NULL AS BIGINT)');
  return withoutSequences(tokens.toSpliced(call, afterGroup(tokens, call + 1) - call, none));
}
