// Reads a script with a plausible value for each placeholder that the user gave none.
import { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import type { Table } from '#ir/source-tree';
import { partsOf, singleStatements } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import type { Catalog } from '#lower/catalog';
import { encloses, type Span } from '#text';
import type { Plan } from '../../plan.js';
import { Candidates, type Setting } from './candidates.js';
import { examplesIn } from './examples.js';
import { MadeUpValues } from './made-up.js';
import { yearFor } from './times.js';
import { findUses } from './uses.js';
import { variablesOf, type Variable } from './variable.js';

export interface ReadWithValues {
  readonly document: SqlDocument;
  /** With only the user's values, as `translate` reads it. */
  readonly kept: SqlDocument;
  /** Its `variables` have the made-up values too. */
  readonly plan: Plan;
}

const MAY_HAVE_PLACEHOLDER = /[$?{]|:[\p{L}_]|identifier|getargument/iu;
/** Bounds the search for values that leave no error: in readings, and in characters read. */
const MOST_TRIES = 60;
const MOST_CHARACTERS = 1_000_000;

export function readWithValues(text: string, given: Plan): ReadWithValues {
  const kept = SqlDocument.read(text, { ...given, fillsConstants: true });
  const unchanged = { document: kept, kept, plan: given };
  if (!MAY_HAVE_PLACEHOLDER.test(kept.source.text)) return unchanged;
  const { uses, words } = findUses(text, kept);
  // The user may give rows to a table under its name as written.
  const variables = variablesOf(uses).filter(({ uses: [{ written }] }) =>
    given.tables.every(({ name }) => !name.includes(written)),
  );
  if (variables.length === 0) return unchanged;

  const candidates = new Candidates(variables, settingOf(text, kept, words, given)).byName();
  const read = (values: ReadonlyMap<string, string>): ReadWithValues => {
    const madeUp = new MadeUpValues(variables, values);
    const renames = [...asMap(given.renames)].map(
      ([from, to]) => [madeUp.pasteInto(from), madeUp.pasteInto(to)] as const,
    );
    const all = madeUp.after(asMap(given.variables));
    const plan = { ...given, variables: all, renames: new Map(renames), madeUp };
    const schema = withFilledNames(kept, madeUp);
    return {
      document: SqlDocument.read(text, { ...plan, schema, fillsConstants: true }),
      kept,
      plan,
    };
  };

  let values = new Map([...candidates].map(([name, [first = '']]) => [name, first]));
  let best = read(values);
  let tries = Math.min(MOST_TRIES, MOST_CHARACTERS / text.length);
  for (const variable of variables) {
    for (const value of candidates.get(variable.name)?.slice(1) ?? []) {
      if (!mayBeAtFault(variable, best) || tries-- < 1) break;
      const changed = new Map(values).set(variable.name, value);
      const other = read(changed);
      if (faultsOf(other.document) < faultsOf(best.document)) [values, best] = [changed, other];
    }
  }
  return best;
}

function settingOf(
  text: string,
  kept: SqlDocument,
  words: ReadonlySet<string>,
  plan: Plan,
): Setting {
  const { reservedWords } = kept.dialect.grammar;
  const columns = tablesOf(kept).flatMap((table) => table.columns.filter((it) => !it.wildcard));
  return {
    examples: examplesIn(text),
    year: yearFor(text),
    isTaken: (word) =>
      words.has(word) ||
      reservedWords.has(word.toUpperCase()) ||
      plan.target.names.reserved.has(word),
    isKnownTable: (name) =>
      kept.catalog.findTable(name) !== undefined || plan.tables.some((it) => it.name === name),
    columns: [...new Set(columns.map(({ name }) => name).filter((it) => /^\w+$/.test(it)))],
  };
}

function tablesOf({ statements }: SqlDocument): Table[] {
  const single = statements.flatMap(({ statement }) => singleStatements(statement));
  return single.flatMap(partsOf).flatMap((part) => nodesOf(part, 'table'));
}

/** A table that a schema declares as `${db}.t` is still that table once `db` has a value. */
function withFilledNames(kept: SqlDocument, madeUp: MadeUpValues): Catalog {
  const catalog = kept.catalog.child();
  const filled = kept.statements
    .flatMap(({ statement }) => singleStatements(statement))
    .flatMap((it) => (it.kind === 'insert' ? it.table : []));
  for (const { key } of [...tablesOf(kept).map(({ name }) => name), ...filled]) {
    const declared = kept.catalog.findByKey(key);
    const name = declared && madeUp.pasteInto(declared.path.join('.'));
    if (!declared || !name || name === declared.path.join('.')) continue;
    catalog.declare({ ...declared, path: name.split('.'), key: name.toLowerCase() });
  }
  return catalog;
}

/**
 * Declares `${db}.t` as the `db.t` of `catalog`, where that is what its value will make it. A table
 * that the script creates from it then has its types in other files too.
 */
export function declareUnfilledNames(text: string, given: Plan, catalog: Catalog): void {
  const { kept, plan } = readWithValues(text, { ...given, schema: catalog });
  for (const { name } of plan.madeUp ? tablesOf(kept) : []) {
    const path = name.parts.map((part) => part.text);
    const key = catalog.findTable(plan.madeUp?.pasteInto(path.join('.')) ?? '')?.key;
    const declared = key === undefined ? undefined : catalog.findByKey(key);
    if (declared && !kept.catalog.findByKey(name.key)) {
      catalog.declare({ ...declared, path, key: name.key });
    }
  }
}

function failedSpans({ statements }: SqlDocument): Span[] {
  return statements
    .filter(({ diagnostics }) => diagnostics.some(({ severity }) => severity === 'error'))
    .map(({ span }) => span);
}

/** A statement that cannot be read at all hides any number of other faults. */
function faultsOf({ statements, syntax, host }: SqlDocument): number {
  const errors = statements.flatMap((it) => it.diagnostics).filter((it) => it.severity === 'error');
  return errors.length + 100 * (syntax.diagnostics.length + (host?.unread.length ?? 0));
}

function mayBeAtFault({ uses }: Variable, { document, kept }: ReadWithValues): boolean {
  // Python's fields are filled in the text itself, which moves every position.
  if (document.source.text !== kept.source.text) return faultsOf(document) > 0;
  return failedSpans(document).some((failed) => uses.some(({ span }) => encloses(failed, span)));
}
