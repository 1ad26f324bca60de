import { isUncounted } from '#ir/column';
import { itemColumns, namedRelations, outputColumns } from '#ir/inspect';
import type { Query, SetOperation } from '#ir/source-tree';
import { hasPosition, type Span } from '#text';
import type { Problem, Rule } from '../../rule.js';
import type { CheckedStatement } from '../../statement.js';

export const swappedColumns: Rule = {
  name: 'swapped-columns',
  group: 'suspicious',
  summary: 'A UNION or an INSERT has the right column names in the wrong order.',
  reason: `Both match columns by position, and ignore their names. So values end up under each
    other's names, with no error if their types agree. A branch that turns bare columns around, as
    for both directions of a pair, is not reported if it reads the same tables as the first.`,
  example: {
    from: 'databricks',
    bad: `SELECT usr, kind AS label FROM events
UNION ALL
SELECT region AS label, usr FROM users`,
    good: `SELECT usr, kind AS label FROM events
UNION ALL
SELECT usr, region AS label FROM users`,
  },
  *find(statement) {
    if (!statement.knowsColumns) return;
    for (const node of statement.nodes) {
      if (node.kind === 'setOperation') yield* inSetOperation(node, statement);
    }
    yield* inInsert(statement);
  },
};

/** A column that stands where another name belongs, while its own belongs elsewhere. */
interface Misplaced {
  readonly name: string;
  /** The name of the column that its position fills. */
  readonly fills: string;
  readonly hasAlias: boolean;
  readonly span: Span;
}

function* inSetOperation(operation: SetOperation, statement: CheckedStatement): Iterable<Problem> {
  const [first, ...others] = operation.branches;
  if (first === undefined || operation.guards?.[0] || !hasFixedColumns(first)) return;
  const names = outputColumns(first).map(({ name }) => name);
  for (const branch of others) {
    const misplaced = misplacedColumns(branch, names);
    const isTurnedAround =
      !misplaced.some(({ hasAlias }) => hasAlias) && tablesOf(branch) === tablesOf(first);
    if (!isTurnedAround) yield* report(misplaced, operation.operator.toUpperCase(), statement);
  }
}

function* inInsert(statement: CheckedStatement): Iterable<Problem> {
  const insert = statement.lowered;
  if (insert?.kind !== 'insert' || insert.byName) return;
  const fillsAll = (insert.partition ?? []).length === 0;
  const names = insert.columns ?? (fillsAll ? insert.definition?.map(({ name }) => name) : []);
  yield* report(misplacedColumns(insert.query, names ?? []), 'INSERT', statement);
}

/** Whether no template and no undeclared table can move a column. */
function hasFixedColumns(query: Query): boolean {
  return outputColumns(query).every((column) => !isUncounted(column) && !column.guard);
}

function misplacedColumns(query: Query, names: readonly string[]): Misplaced[] {
  if (query.kind !== 'select' || !hasFixedColumns(query)) return [];
  const given = query.items.flatMap((item) => {
    const hasAlias = item.kind === 'expression' && item.naming === 'alias';
    // A star whose columns needed a cast has become items that have no place in the text.
    const span = hasPosition(item.span) ? item.span : query.span;
    return itemColumns(item).map(({ name }) => ({ name, hasAlias, span }));
  });
  if (given.length !== names.length) return [];
  const wantedNames = new Set(names.map((name) => name.toLowerCase()));
  const givenNames = new Set(given.map(({ name }) => name.toLowerCase()));
  return given
    .map((column, index) => ({ ...column, fills: names[index] ?? '' }))
    .filter(({ name, fills }) => {
      const [own, other] = [name.toLowerCase(), fills.toLowerCase()];
      return own !== other && wantedNames.has(own) && givenNames.has(other);
    });
}

function tablesOf(query: Query): string {
  const relations = query.kind === 'select' ? namedRelations(query.from) : [];
  const names = relations.map((relation) => {
    if (relation.kind === 'table') return relation.name.key;
    return relation.kind === 'cte' ? relation.name : relation.kind;
  });
  return names.sort().join();
}

/** One finding for a list, however many of its columns are out of place. */
function* report(
  misplaced: readonly Misplaced[],
  keyword: string,
  statement: CheckedStatement,
): Iterable<Problem> {
  const [first, second] = misplaced;
  if (first === undefined || second === undefined || statement.holdsError(first.span)) return;
  yield {
    span: first.span,
    message: `${keyword} goes by position, so ${first.name} fills the column ${first.fills}.`,
    help: 'Put the columns in the same order, or give each the name of the one that it fills.',
  };
}
