// Turns statements that write into steps that can reach only verify's own tables.
// A definition is written anew from its parts, so that no option of it, such as a location, is run.
import type { Target } from '#target';
import { DiagnosticError } from '#text';
import type { Step } from '../engines/engine.js';
import { confineChange, survey, unknownTarget } from './confine-change.js';
import { confine, copyFor, type Copy } from './confine.js';
import { definitionIn, nameAt, type Creation, type Name } from './definitions.js';
import { spanOf, startsQuery, type FoundQuery } from './statements.js';
import { joinTokens, keywordAt, type Token } from './tokens.js';

export interface Surroundings {
  readonly target: Target;
  /** The tables that are there at the start. */
  readonly copies: readonly Copy[];
  /** Queries that are written out wherever their names are read. */
  readonly helpers: readonly FoundQuery[];
  /** A name, as SQL and unlike any other, for a table that the statements create. */
  readonly nameFor: (written: string) => string;
  /** Applied to every query and expression, as to fix the clock. */
  readonly adapt: (tokens: readonly Token[]) => readonly Token[];
}

const TRANSACTION =
  /^((BEGIN|COMMIT|END)( (WORK|DEFERRED|IMMEDIATE|EXCLUSIVE))?( TRANSACTION)?|(START TRANSACTION|BEGIN( TRANSACTION)? ISOLATION LEVEL)[A-Z ,]*)$/;

/** Whether it begins or commits a transaction. Such a statement is never run. */
export function boundsTransaction(tokens: readonly Token[]): boolean {
  if (tokens.length > 12) return false;
  return TRANSACTION.test(tokens.map((_, at) => keywordAt(tokens, at) || '?').join(' '));
}

/** Takes a script's statements in their order, and keeps track of the tables that they create. */
export class StepWriter {
  private readonly copies: Copy[];

  constructor(private readonly around: Surroundings) {
    this.copies = [...around.copies];
  }

  /** Throws a `DiagnosticError` whose span is in the statement's own script. */
  stepsOf(tokens: readonly Token[]): Step[] {
    const { target, helpers, adapt } = this.around;
    if (boundsTransaction(tokens)) return [];
    const definition = definitionIn(tokens);
    switch (definition?.action) {
      case 'create':
        return [this.create(definition)];
      case 'truncate':
        return definition.names.map((it) => define(`TRUNCATE TABLE ${this.existing(it)}`));
      case 'drop':
        return definition.names.map((it) => {
          const name = definition.ifExists ? this.named(it) : this.existing(it);
          const condition = definition.ifExists ? ' IF EXISTS' : '';
          return define(`DROP ${definition.object}${condition} ${name}`, name);
        });
      case 'alter': {
        const name = this.existing(definition.name);
        const changes = definition.changes.map((change) => this.item(change));
        return [define(`ALTER TABLE ${name} ${changes.join(', ')}`, name)];
      }
      case 'rename':
        return definition.names.flatMap((old, at) => {
          const next = definition.names[at + 1];
          if (at % 2 === 1 || next === undefined) return [];
          const [from, to] = [this.existing(old), this.named(next)];
          return define(`ALTER TABLE ${from} RENAME TO ${to}`, from, to);
        });
      default:
        break;
    }
    if (survey(tokens, target.profile).changes.length > 0) {
      const sql = joinTokens(adapt(confineChange(tokens, this.copies, helpers, target)));
      return [{ kind: 'change', sql }];
    }
    if (startsQuery(tokens, 0)) return [{ kind: 'query', sql: this.confined(tokens) }];
    const message = `verify does not run ${tokens[0]?.text.toUpperCase()}, which is no write to its own tables.`;
    throw new DiagnosticError('not-run', spanOf(tokens), message, 'Take the statement out.');
  }

  private confined(tokens: readonly Token[]): string {
    const { target, helpers, adapt } = this.around;
    return joinTokens(adapt(confine(tokens, this.copies, helpers, target.profile)));
  }

  private existing({ path, tokens }: Name): string {
    const copy = copyFor(this.copies, path);
    if (copy === undefined) throw unknownTarget(tokens);
    return copy.name;
  }

  /** The copy that has the name, which is a new one if none has. */
  private named({ path, tokens }: Name): string {
    if (path.length === 0) throw unknownTarget(tokens);
    const known = copyFor(this.copies, path);
    if (known !== undefined) return known.name;
    const name = this.around.nameFor(path.at(-1) ?? '');
    this.copies.push({ paths: [path], name });
    return name;
  }

  private create(creation: Creation): Step {
    const { object, whenExists, items, like, query, staysEmpty } = creation;
    const rest = [
      items && `(${items.map((item) => this.item(item)).join(', ')})`,
      like && `LIKE ${this.existing(like)}`,
      query && `AS ${this.confined(query)}`,
      staysEmpty && 'WITH NO DATA',
    ];
    const name = this.named(creation.name);
    const isTemporary = creation.isTemporary || this.around.target.profile.temporaryTables;
    const head = [
      'CREATE',
      whenExists === 'replace' && 'OR REPLACE',
      isTemporary && 'TEMPORARY',
      object,
      whenExists === 'keep' && 'IF NOT EXISTS',
    ];
    return define([...head, name, ...rest].filter(Boolean).join(' '), name);
  }

  /** A column or a constraint of a new table. */
  private item(tokens: readonly Token[]): string {
    if (keywordAt(tokens, 0) === 'LIKE') {
      const name = nameAt(tokens, 1);
      return `LIKE ${this.existing(name)} ${this.confined(tokens.slice(name.end))}`.trimEnd();
    }
    const foreign = tokens.find((_, at) => keywordAt(tokens, at) === 'REFERENCES');
    if (foreign === undefined) return this.confined(tokens);
    const message = 'verify creates no table that refers to another.';
    throw new DiagnosticError('not-run', foreign.span, message, 'Take the foreign key out.');
  }
}

function define(sql: string, ...names: string[]): Step {
  return { kind: 'definition', sql, names };
}
