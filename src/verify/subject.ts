// A source query and its translation, made ready to run on the same tables.
import type { Table } from '../interpret/index.js';
import { checkRunnable } from '../interpret/runnable.js';
import { outputColumns } from '../ir/outputs.js';
import type { Query } from '../ir/query.js';
import { isFunctionCall, walk } from '../ir/traverse.js';
import { describeType } from '../ir/types.js';
import { isVariableRead } from '../ir/variables.js';
import type { Target } from '../target/target.js';
import { DiagnosticError } from '../text/diagnostic.js';
import { NO_SPAN } from '../text/span.js';
import type { Input } from './inputs.js';
import { keepColumns, splitStructs } from './rows.js';
import { fixClock, withRowWords } from './sql/adapt.js';
import { confine, possibleCteNames } from './sql/confine.js';
import type { FoundQuery } from './sql/statements.js';
import { foldName, isName, joinTokens, nameOf } from './sql/tokens.js';
import { SqlWriter } from './sql/writer.js';

export interface Setting {
  readonly target: Target;
  readonly now: bigint;
  readonly collation?: boolean;
  /** The other names, as folded parts, that the translation may have for a table. */
  readonly aliasesOf: (input: Input) => readonly (readonly string[])[];
  readonly helpers: readonly FoundQuery[];
}

/** The SQL under test, with a name in SQL for the copy of each table, by the table's key. */
export interface Confined {
  readonly sql: string;
  readonly copies: ReadonlyMap<string, string>;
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
    private readonly setting: Setting,
  ) {
    const names = [translation, ...setting.helpers].flatMap(({ tokens }) => tokens.filter(isName));
    const quotedNames = new Set(names.filter(({ kind }) => kind === 'name').map(nameOf));
    this.mentioned = new Set(names.map((token) => foldName(nameOf(token))));
    this.writer = new SqlWriter(setting.target, { collation: setting.collation, quotedNames });
    this.inputs = inputs.map((input) => this.storable(input));
  }

  /** Throws a `DiagnosticError` whose span is in the translation. */
  confined(prefix = ''): Confined {
    const { translation, setting, writer } = this;
    const taken = new Set(
      [translation, ...setting.helpers].flatMap((it) => possibleCteNames(it.tokens)),
    );
    const copies = this.inputs.map((input) => {
      const stem = prefix + plainName(input.name);
      let name = stem;
      for (let count = 1; taken.has(name); count++) name = `${stem}_${count}`;
      taken.add(name);
      return { key: input.key, name: writer.name(name), paths: setting.aliasesOf(input) };
    });
    let tokens = confine(translation.tokens, copies, setting.helpers, setting.target.profile);
    tokens = fixClock(tokens, setting.now, writer);
    const needsRowWords = setting.target.syntax.values === 'rows';
    return {
      sql: joinTokens(needsRowWords ? withRowWords(tokens) : tokens),
      copies: new Map(copies.map(({ key, name }) => [key, name])),
    };
  }

  /** The table as the target holds it. */
  stored(table: Table): Table {
    return table.columns.some(({ type }) => this.writer.splits(type)) ? splitStructs(table) : table;
  }

  /** The table with just the columns that either side names. */
  relevant(table: Table, { read }: Input): Table {
    const kept = keepColumns(
      table,
      ({ name }) => read.has(name) || this.mentioned.has(foldName(name)),
    );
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

  private storable(input: Input): Input {
    const columns = input.columns.filter(({ name, type }) => {
      if (this.writer.canStore(type)) return true;
      if (!input.read.has(name)) return false;
      const isUnknown = type.kind === 'unknown';
      throw new DiagnosticError(
        isUnknown ? 'unknown-type' : 'unsupported-type',
        input.names[0]?.span ?? NO_SPAN,
        isUnknown
          ? `The type of ${input.name}.${name} is not known.`
          : `${input.name}.${name} is ${describeType(type)}, which verify cannot put in ${this.setting.target.title}.`,
        'Declare the column, in a --schema file, with a type that both sides have.',
      );
    });
    return { ...input, columns };
  }
}

/** A name that needs no quotes, and is short enough for any engine. */
function plainName(name: string): string {
  const words = name
    .toLowerCase()
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '')
    .slice(0, 40);
  return /^[a-z]/.test(words) ? words : `t_${words}`;
}

/** Throws where the interpreter could not say what the query means, whatever the data. */
export function requireRunnable(query: Query): void {
  checkRunnable(query);
  walk(query, (node) => {
    const refuse = (code: string, message: string, help: string): never => {
      throw new DiagnosticError(code, node.span, message, help);
    };
    if (node.kind === 'placeholder') {
      const help = 'Give it one with --var NAME=VALUE.';
      refuse('unfilled-placeholder', `The placeholder ${node.text} has no value.`, help);
    }
    if (isVariableRead(node)) {
      const message = 'verify runs no statement that sets a session variable.';
      refuse('not-runnable', message, 'Write its value, or a placeholder and --var, in its place.');
    }
    if (node.kind === 'written') {
      const help = 'Render the template first, as `dbt compile` does, and verify the result.';
      refuse('not-runnable', 'The interpreter cannot run this as it is written.', help);
    }
    if (isFunctionCall(node) && node.name === 'verbatim') {
      const message = `The interpreter does not know what ${node.spelling} computes.`;
      refuse('not-runnable', message, 'Write it with built-in functions.');
    }
    if (node.kind === 'call' && node.name === 'processingTime') {
      const help = 'Name a stored column that stands in for it with --proctime.';
      refuse('not-runnable', 'The result depends on when rows arrive.', help);
    }
    return true;
  });
}
