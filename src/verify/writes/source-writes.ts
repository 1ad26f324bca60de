// What the statements of the source write and read, as pairing them with a translation needs it.
import type { SqlDocument } from '#document/document';
import type { Statement, TableName } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import { isVariableTable } from '#ir/variables';
import type { LoweredStatement } from '#lower/script';
import { scanRulesOf } from '#syntax/scanner';
import type { Profile } from '#target';
import { DiagnosticError } from '#text';
import { orDiagnostic } from '../data/evaluate.js';
import { survey, writtenBy } from '../sql/confine-change.js';
import { copyFor } from '../sql/confine.js';
import { tokenize } from '../sql/tokens.js';
import type { Intent } from './align.js';
import { actOf, type SourceTable, type SourceWrite } from './runs.js';

export interface SourceWrites {
  readonly writes: readonly (SourceWrite & { readonly lowered: LoweredStatement })[];
  readonly tables: readonly SourceTable[];
}

/** `pathsOf` gives the names that a translation may have for a table. */
export function sourceWrites(
  statements: readonly LoweredStatement[],
  { source, dialect }: SqlDocument,
  profile: Profile,
  pathsOf: (name: TableName) => string[][],
): SourceWrites {
  const paths = new Map<string, string[][]>();
  const keyOf = (name: TableName): string => {
    if (!paths.has(name.key)) paths.set(name.key, pathsOf(name));
    return name.key;
  };
  const known = (): SourceTable[] => Array.from(paths, ([key, own]) => ({ key, paths: own }));

  /** A statement that transom refuses still takes its part of the translation. */
  function unread(text: string): Pick<SourceWrite, 'table' | 'intent'> | undefined {
    const tokens = orDiagnostic(() => tokenize(text, scanRulesOf(dialect.grammar)));
    const { changes } = survey(tokens instanceof DiagnosticError ? [] : tokens, profile);
    const [path] = changes.flatMap(writtenBy);
    if (path === undefined) return undefined;
    const table = copyFor(known(), path)?.key ?? path.join('.');
    if (!paths.has(table)) paths.set(table, [[...path]]);
    const act = actOf(changes);
    return { table, intent: act === 'insert' ? 'append' : (act as Intent) };
  }

  const writes = statements.flatMap((lowered): SourceWrites['writes'] => {
    const { statement, span } = lowered;
    const text = source.text.slice(span.start, span.end);
    const read = statement ? partsOf(statement).flatMap((part) => nodesOf(part, 'table')) : [];
    const reads = new Set(read.filter((it) => !isVariableTable(it)).map(({ name }) => keyOf(name)));
    if (statement?.kind === 'alter' && statement.change.kind === 'rename') {
      const names = [statement.table, statement.change.to];
      return names.map((it) => ({
        table: keyOf(it),
        intent: 'rename' as const,
        text,
        reads,
        lowered,
      }));
    }
    const [name, intent] = (statement && intentOf(statement)) ?? [];
    const write = name && intent ? { table: keyOf(name), intent } : !statement && unread(text);
    return write ? [{ ...write, text, reads, lowered }] : [];
  });
  return { writes, tables: known() };
}

export function intentOf(statement: Statement): [TableName, Intent] | undefined {
  switch (statement.kind) {
    case 'insert': {
      const { table, overwrite, upsertKey } = statement;
      return [table, overwrite ? 'overwrite' : upsertKey ? 'upsert' : 'append'];
    }
    case 'update':
    case 'delete':
    case 'merge':
      return [statement.target.name, statement.kind];
    case 'truncate':
      return [statement.table, 'delete'];
    case 'createTable':
    case 'createView':
      return [statement.name, statement.query ? 'create' : 'define'];
    case 'drop':
      return /table|view/.test(statement.object) ? [statement.name, 'drop'] : undefined;
    default:
      return undefined;
  }
}
