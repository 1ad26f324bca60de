// A source query and its translation, made ready to run on the same tables.
import { unfilled } from '#interpret/failure';
import type { Table } from '#interpret/index';
import { checkRunnable } from '#interpret/runnable';
import { outputColumns } from '#ir/inspect';
import type { Query } from '#ir/source-tree';
import { isFunctionCall, nodesOf, walk, type Node } from '#ir/traverse';
import { describeType } from '#ir/types';
import { isVariableRead } from '#ir/variables';
import { DiagnosticError, NO_SPAN } from '#text';
import { copiesFor, type Copies } from './copies.js';
import type { Input } from './inputs.js';
import type { Plan } from './plan.js';
import { keepColumns, splitStructs, type Dataset } from './rows.js';
import { fixClock, withRowWords } from './sql/adapt.js';
import { confine } from './sql/confine.js';
import type { FoundQuery } from './sql/statements.js';
import { foldName, isName, joinTokens, nameOf, type Token } from './sql/tokens.js';
import { SqlWriter } from './sql/writer.js';

export type SubjectPlan = Pick<
  Plan,
  'target' | 'now' | 'collation' | 'renames' | 'zone' | 'standIns'
>;

/** The SQL under test, which reads copies of the tables. */
export interface Confined {
  readonly sql: string;
  /** Each copy's name in SQL, and its rows as the target holds them. */
  readonly copiesOf: (data: Dataset) => (readonly [name: string, table: Table])[];
}

export class Subject {
  readonly writer: SqlWriter;
  /** Without the columns that the target cannot hold and the query does not read. */
  readonly inputs: readonly Input[];
  /** Folded. */
  private readonly mentioned: ReadonlySet<string>;

  constructor(
    readonly query: Query,
    inputs: readonly Input[],
    readonly translation: FoundQuery,
    private readonly helpers: readonly FoundQuery[],
    protected readonly plan: SubjectPlan,
  ) {
    const names = [translation, ...helpers].flatMap(({ tokens }) => tokens.filter(isName));
    const quotedNames = new Set(names.filter(({ kind }) => kind === 'name').map(nameOf));
    this.mentioned = new Set(names.map((token) => foldName(nameOf(token))));
    const { target, collation } = plan;
    // Only on the source's own engine is the session in the source's zone.
    const zone = target.isOwnEngine ? plan.zone : 0;
    this.writer = new SqlWriter(target, { collation, quotedNames, zone });
    this.inputs = inputs.map((input) => this.storable(input));
  }

  /** Throws a `DiagnosticError` whose span is in the translation. */
  confined(prefix = ''): Confined {
    const { translation, helpers, plan } = this;
    const { copies } = this.copies(prefix);
    const tokens = this.adapted(confine(translation.tokens, copies, helpers, plan.target.profile));
    const needsRowWords = plan.target.syntax.values === 'rows';
    return {
      sql: joinTokens(needsRowWords ? withRowWords(tokens) : tokens),
      copiesOf: (data) =>
        copies.map(({ key, name }) => [name, this.stored(data.get(key) as Table)]),
    };
  }

  protected copies(prefix: string): Copies {
    const { inputs, translation, helpers, writer, plan } = this;
    return copiesFor(inputs, [translation, ...helpers], writer, { renames: plan.renames, prefix });
  }

  /** With the source's clock, and its stand-ins for functions. */
  protected adapted(tokens: Token[]): Token[] {
    const { plan, writer } = this;
    return fixClock(plan.standIns?.inTranslation(tokens) ?? tokens, plan.now, writer);
  }

  /** The table as the target holds it. */
  stored(table: Table): Table {
    return splitStructs(table, (type) => this.writer.splits(type));
  }

  /** The table with just the columns that either side names. */
  relevant(table: Table, { read }: Input): Table {
    const isNamed = (name: string): boolean => read.has(name) || this.mentioned.has(foldName(name));
    const kept = keepColumns(table, ({ name }) => isNamed(name));
    return kept.columns.length > 0 ? kept : table;
  }

  /** The names of the result's columns, but for those that the source engine invents. */
  get columnNames(): (string | undefined)[] {
    let first = this.query;
    while (first.kind === 'setOperation' && first.branches[0]) first = first.branches[0];
    const invented = new Set(
      (first.kind === 'select' ? first.items : []).flatMap((item) =>
        item.kind === 'expression' && item.naming === 'invented' ? item.column.name : [],
      ),
    );
    return outputColumns(this.query).map(({ name }) =>
      invented.has(name) || /\(|^EXPR\$/.test(name) ? undefined : name,
    );
  }

  /** A column of NULLs is stored as text, which an engine may not take for another type. */
  private isConverted(name: string): boolean {
    return nodesOf(this.query, 'cast').some(
      ({ operand, type, implicit }) =>
        implicit &&
        type.kind !== 'string' &&
        operand.kind === 'column' &&
        operand.column.name === name,
    );
  }

  private storable(input: Input): Input {
    const columns = input.columns.filter(({ name, type }) => {
      if (this.writer.canStore(type) && !(type.kind === 'null' && this.isConverted(name)))
        return true;
      if (!input.read.has(name)) return false;
      const isUnknown = type.kind === 'unknown';
      throw new DiagnosticError(
        isUnknown ? 'unknown-type' : 'unsupported-type',
        input.names[0]?.span ?? NO_SPAN,
        isUnknown
          ? `The type of ${input.name}.${name} is not known.`
          : `${input.name}.${name} is ${describeType(type)}, which verify cannot put in ${this.plan.target.title}.`,
        'Declare the column, in a --schema file, with a type that both sides have.',
      );
    });
    return { ...input, columns };
  }
}

/** Throws where the interpreter could not say what the query means, whatever the data. */
export function requireRunnable(query: Node): void {
  checkRunnable(query);
  walk(query, (node) => {
    const refuse = (message: string, help: string): never => {
      throw new DiagnosticError('not-runnable', node.span, message, help);
    };
    if (node.kind === 'placeholder') throw unfilled(`The placeholder ${node.text}`, node.span);
    if (isVariableRead(node)) {
      const message = 'verify runs no statement that sets a session variable.';
      refuse(message, 'Write its value, or a placeholder and --var, in its place.');
    }
    if (node.kind === 'written') {
      const help = 'Render the template first, as `dbt compile` does, and verify the result.';
      refuse('The interpreter cannot run this as it is written.', help);
    }
    if (isFunctionCall(node) && node.name === 'verbatim') {
      const message = `The interpreter does not know what ${node.spelling} computes.`;
      refuse(message, 'Write it with built-in functions.');
    }
    if (node.kind === 'call' && node.name === 'processingTime') {
      const help = 'Name a stored column that stands in for it with --proctime.';
      refuse('The result depends on when rows arrive.', help);
    }
    return true;
  });
}
