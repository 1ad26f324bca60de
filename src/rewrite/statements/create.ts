// CREATE TABLE and CREATE VIEW.
import { text } from '#ir/build';
import type {
  ColumnDefinition,
  Command,
  Constraint,
  CreateTable,
  CreateView,
  Expression,
  Statement,
  TableName,
} from '#ir/target-tree';
import { fn, rawText, sequenceOptions } from '#target';
import { quoteMarked, type Span } from '#text';
import type { StatementContext } from './context.js';
import { noteSteps, selectAll, stage } from './staging.js';
import { staysTemporary } from './temporary.js';
import { canBeKey } from './upsert/index.js';
import { keepsDefault } from './written-values.js';

export function rewriteCreateView(given: CreateView, context: StatementContext): Statement[] {
  const cached = context.keep([given.cached])[0];
  if (cached !== undefined) {
    const options = context.keep(given.options).map(({ text }) => rawText(` ${text}`));
    const parts = [`${cached.keywords} `, given.name, ...options, ' AS'];
    return [{ kind: 'command', parts, query: given.query, span: given.span }];
  }
  const materialized = context.keep([given.materialized])[0];
  const view = { ...withHead(given, context), materialized };
  if (view.whenExists === 'keep' && context.lacks('keepView')) {
    context.refuse('CREATE VIEW IF NOT EXISTS', 'Use CREATE OR REPLACE VIEW.');
  }
  // The kinds of view that a pipeline has take other options than the plain one that is made here.
  const options = materialized ? view.options : view.options?.filter(isOfPlainView);
  const isReplaced =
    view.whenExists === 'replace' &&
    (context.lacks('replaceView') || (view.changesColumns && context.rules.keepsViewColumns));
  return withComments({ ...view, options }, context, (create) =>
    isReplaced ? dropAndCreate(create, context) : [create],
  );
}

function isOfPlainView({ keywords }: { readonly keywords: string }): boolean {
  return /TBLPROPERTIES|WITH SCHEMA|COLLATION/.test(keywords);
}

export function rewriteCreateTable(given: CreateTable, context: StatementContext): Statement[] {
  const head = withHead(given, context);
  const isListed = ({ span }: ColumnDefinition | Constraint): boolean =>
    head.options?.some((option) => isInside(span, option.span)) !== true;
  const sequences: Statement[] = [];
  const table: CreateTable = {
    ...head,
    columns: given.columns
      .filter(isListed)
      .map((it) => rewriteColumn(it, head, sequences, context)),
    constraints: given.constraints
      ?.filter(isListed)
      .flatMap((it) => keptConstraint(it, given, context) ?? []),
    extras: rewriteExtras(given, context),
  };
  return withComments(table, context, (create) => {
    if (create.whenExists !== 'replace' || !context.lacks('replaceTable')) {
      return [...sequences, create];
    }
    if (create.query !== undefined && !given.temporary) noteSteps('The CREATE', context);
    if (create.query === undefined || !create.readsTarget) {
      return [...sequences, ...dropAndCreate(create, context)];
    }
    const rows = stage(create.query, create.name, 'new', context);
    return rows.around(dropAndCreate({ ...create, query: selectAll(rows.read()) }, context));
  });
}

function isInside(inner: Span, outer: Span): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}

function withHead<Create extends CreateTable | CreateView>(
  create: Create,
  context: StatementContext,
): Create {
  const temporary = staysTemporary(create, context);
  return { ...create, temporary, options: context.keep(create.options) };
}

function dropAndCreate(create: CreateTable | CreateView, context: StatementContext): Statement[] {
  const { name, temporary, span } = create;
  const object = create.kind === 'createView' ? 'view' : 'table';
  const drop = context.rewrite({ kind: 'drop', object, name, ifExists: true, temporary, span });
  return [...drop, { ...create, whenExists: 'fail' }];
}

export function rewriteColumn(
  given: ColumnDefinition,
  table: CreateTable,
  sequences: Statement[],
  context: StatementContext,
): ColumnDefinition {
  const rules = context.rules.tables ?? {};
  const { name, identity, span } = given;
  let column: ColumnDefinition = { ...given, options: context.keep(given.options) };
  const leftToWriters = (what: string): void => {
    const message = `Assumed that only statements translated with this table's definition write to it: they give ${name} its ${what}.`;
    const help = `Give ${name} its value in any other statement that writes to the table.`;
    context.warn('filled-by-writers', message, help, span);
  };
  if (given.default !== undefined && !keepsDefault(given, table.columns, context)) {
    leftToWriters('default');
    column = { ...column, default: undefined };
  }
  if (given.generated !== undefined) {
    if (!rules.generated) leftToWriters('generated value');
    column = rules.generated ? { ...column, nullable: true } : { ...column, generated: undefined };
  }
  if (identity === undefined) return column;
  if (rules.identity !== 'sequence') {
    if (rules.identity?.(identity) !== undefined) return column;
    const help = 'Make it an ordinary column, and fill it with row_number().';
    context.refuse('this identity column', help, span);
  }
  // The sequence outlives a table that is replaced, so it may be there already.
  const last = table.name.parts.at(-1)?.text.replace(/\W+/g, '_');
  const counter = `${last}_${name.replace(/\W+/g, '_')}_sequence`;
  const options = sequenceOptions(identity);
  const create = `CREATE ${table.temporary ? 'TEMPORARY ' : ''}SEQUENCE IF NOT EXISTS `;
  // It stands beside its table, since one statement cannot reach into another database.
  const place = table.name.parts.slice(0, -1);
  const sequence: TableName = { parts: [...place, { text: counter }], key: counter, span };
  const parts = [create, sequence, options && ` ${options}`];
  sequences.push({ kind: 'command', parts, span: table.span });
  const { names } = context.queries.target;
  const path = place.map((part) =>
    part.templated || /^\w+$/.test(part.text) ? part.text : names.quote(part.text),
  );
  return {
    ...column,
    identity: undefined,
    default: fn('nextval', text([...path, counter].join('.'))),
  };
}

function keptConstraint(
  constraint: Constraint,
  { columns }: CreateTable,
  context: StatementContext,
): Constraint | undefined {
  const { checks, informationalKey } = context.rules.tables ?? {};
  const { kind, span } = constraint;
  if (kind === 'check' ? checks : informationalKey !== undefined) return constraint;
  if (
    kind === 'primaryKey' &&
    constraint.isUnique &&
    canBeKey(constraint.columns, columns, context)
  ) {
    // The source lets two tables give their keys one name, which an index would not.
    return { ...constraint, name: undefined };
  }
  const message =
    kind === 'check'
      ? 'The CHECK constraint was dropped.'
      : `The PRIMARY KEY constraint was dropped: the source does not reject rows that break it.`;
  context.note('option-dropped', message, undefined, span);
  return undefined;
}

/** A placeholder may bring its own comma, so it gets one only where the source has one. */
function rewriteExtras(table: CreateTable, context: StatementContext): CreateTable['extras'] {
  return context.keep(table.extras).map((extra) => {
    if (extra.keywords !== 'PLACEHOLDER') return extra;
    const before = context.readSource?.({ start: table.span.start, end: extra.span.start });
    return { ...extra, attached: before !== undefined && !/[,(]\s*$/.test(before) };
  });
}

function withComments<Create extends CreateTable | CreateView>(
  create: Create,
  context: StatementContext,
  finish: (create: Create) => Statement[],
): Statement[] {
  const style = context.rules.tables?.comments;
  const columns = create.kind === 'createTable' ? create.columns : [];
  const takesClause = create.kind === 'createTable' || !context.rules.tables?.plainViews;
  if (style !== undefined && style !== 'statement' && takesClause) return finish(create);
  const bare = columns.map((column) => ({ ...column, comment: undefined }));
  const statements = finish({ ...create, comment: undefined, ...(bare[0] && { columns: bare }) });
  const { name, span } = create;
  const object = create.kind === 'createView' ? 'VIEW' : 'TABLE';
  const commentOn = (what: string, named: TableName, comment: string | undefined): Command[] => {
    if (comment === undefined) return [];
    const parts = [`COMMENT ON ${what} `, named, ' IS ', quoted(comment, context)];
    return [{ kind: 'command', parts, span }];
  };
  const comments = [
    ...commentOn(object, name, create.comment),
    ...columns.flatMap(({ name: column, comment }) =>
      commentOn('COLUMN', { ...name, parts: [...name.parts, { text: column }] }, comment),
    ),
  ];
  if (style === 'statement') return [...statements, ...comments];
  if (comments.length > 0) context.note('option-dropped', 'Each COMMENT was dropped.');
  return statements;
}

export function quoted(value: string, context: StatementContext): Expression {
  return rawText(quoteMarked(value, context.queries.target.quoteText));
}
