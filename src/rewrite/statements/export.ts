// INSERT OVERWRITE DIRECTORY.
import { boolean, call, cast, copy, reference } from '#ir/build';
import { isUncounted } from '#ir/column';
import { describesItself } from '#ir/files';
import { isVolatile, outputColumns } from '#ir/inspect';
import { composedJson, isoText } from '#ir/json/write';
import { holdsInstants } from '#ir/nested';
import type { Expression, Query, Statement } from '#ir/target-tree';
import { scaleOf, STRING, type SqlType } from '#ir/types';
import { onClocks, withIsoInstants } from '#ir/zone-text';
import { rawText, type Export, type ExportRules } from '#target';
import { listed } from '#text';
import { replaceColumns, usedColumns } from '../blocks/columns.js';
import type { StatementContext } from './context.js';
import { withValues } from './written-values.js';

const BY_HAND = 'Write the rows to a table, and export that with a tool of the target.';

export function rewriteExport(given: Export, context: StatementContext): Statement[] {
  const head = context.keep([given.head])[0]?.text;
  const { query, span } = given;
  if (head !== undefined) return [{ kind: 'command', parts: [rawText(head)], query, span }];
  const at = given.head.span;
  const rules = context.rules.exports ?? context.refuse('INSERT OVERWRITE DIRECTORY', BY_HAND, at);
  const formatted = inOwnFormat(withLocalTimes(given, context), rules, context);
  const statement = withOwnCompression(withSourceSpelling(formatted, rules), rules, context);
  const help = 'Check the path, and whatever reads the files.';
  context.warn('assumed-directory', `Assumed that ${rules.assumes(statement)}.`, help, at);
  const differences = [...commonDifferences(statement), ...(rules.differences?.(statement) ?? [])];
  if (differences.length > 0) {
    const message = `The files differ from the source's: ${differences.join('; ')}.`;
    context.warn('file-text', message, 'Where that matters, format the values in the query.', at);
  }
  const writesNames = statement.format === 'csv' ? statement.header : statement.format !== 'text';
  const written = rules.write(statement, context.queries.site(statement, at));
  return written.map((it) => (it.kind === 'command' ? { ...it, writesNames } : it));
}

/** A file of text shows each instant as the clocks of its zone do. */
function withLocalTimes(given: Export, context: StatementContext): Export {
  const { query, format, writesInstants, head } = given;
  const zone = given.zone ?? context.queries.options.zone ?? 0;
  const columns = outputColumns(query);
  const hasInstants = columns.some(({ type }) => holdsInstants(type));
  // A zoned type is written in the zone of the target's session.
  const isWrittenAlike = zone === 0 && !context.queries.target.storesZoned;
  if (isWrittenAlike || describesItself(format) || !hasInstants) return given;
  if (columns.some(isUncounted)) {
    const help = 'Name the columns, or declare the table that the query reads.';
    context.refuse('timestamps in a time zone beside a * of unknown columns', help, head.span);
  }
  const local = withSortedValues(query, (values) =>
    values.map((value, index) => ({
      name: columns[index]?.name ?? '',
      expression: writesInstants ? withIsoInstants(value, zone) : onClocks(value, zone),
    })),
  );
  return { ...given, query: local };
}

function inOwnFormat(given: Export, { formats }: ExportRules, context: StatementContext): Export {
  if (Object.hasOwn(formats, given.format)) return given;
  if (given.format !== 'json' || formats.text === undefined) {
    const own = listed(Object.keys(formats), 'or');
    context.refuse(`files written as ${given.format}`, `Write them as ${own}.`, given.head.span);
  }
  const columns = outputColumns(given.query);
  if (columns.some(isUncounted)) {
    const help = 'Name the columns, or declare the table that the query reads.';
    context.refuse('JSON files of a * whose columns are not known', help, given.head.span);
  }
  const type: SqlType = {
    kind: 'struct',
    fields: columns.map(({ name, type }) => ({ name, type })),
  };
  const query = withSortedValues(given.query, (values) => {
    const row = call('struct', values, type);
    const line = call('toJson', [row, boolean(false)], STRING);
    return [{ name: 'line', expression: composedJson(line) ?? line }];
  });
  return { ...given, query, format: 'text', extension: 'json' };
}

function withSourceSpelling(statement: Export, { spellsOtherwise = [] }: ExportRules): Export {
  const columns = outputColumns(statement.query);
  const isAffected = ({ type }: { type: SqlType }): boolean => spellsOtherwise.includes(type.kind);
  if (statement.format !== 'csv' || !columns.some(isAffected) || columns.some(isUncounted)) {
    return statement;
  }
  const spelt = (value: Expression): Expression => {
    const isIso = value.type.kind === 'timestamp' && statement.writesInstants;
    return isIso ? isoText(value) : cast(value, STRING);
  };
  const query = withSortedValues(statement.query, (values) =>
    values.map((value, index) => ({
      name: columns[index]?.name ?? '',
      expression: isAffected(value) ? spelt(value) : value,
    })),
  );
  return { ...statement, query };
}

/** `withValues`, with the ORDER BY kept outermost, since a subquery's rows have no order. */
function withSortedValues(query: Query, build: Parameters<typeof withValues>[1]): Query {
  const outputs = outputColumns(query);
  const sortedBy = (values: readonly Expression[]): Query['orderBy'] => {
    const moves = new Map(outputs.map((column, index) => [column, values[index] as Expression]));
    return query.orderBy.map((key) => ({
      ...key,
      expression: replaceColumns(key.expression, moves),
    }));
  };
  const keys = usedColumns(...query.orderBy.map(({ expression }) => expression));
  if (query.kind === 'select' && !query.distinct) {
    const values = query.items.flatMap((it) =>
      it.kind === 'star' ? it.columns.map((each) => reference(each)) : [it.expression],
    );
    if (!values.some(isVolatile))
      return withValues(copy(query, { orderBy: sortedBy(values) }), build);
  }
  const result = withValues(query, build);
  const from = result.kind === 'select' ? result.from : undefined;
  const isHoistable = keys.size > 0 && [...keys].every((column) => outputs.includes(column));
  if (
    result.kind !== 'select' ||
    from?.kind !== 'derived' ||
    result.orderBy.length > 0 ||
    !isHoistable
  )
    return result;
  const inner = (query.limit ?? query.offset) ? from.query : copy(from.query, { orderBy: [] });
  const orderBy = sortedBy(from.columns.map((column) => reference(column)));
  return copy(result, { from: copy(from, { query: inner }), orderBy });
}

function withOwnCompression(given: Export, rules: ExportRules, context: StatementContext): Export {
  const { compression, format, head } = given;
  const own = rules.formats[format] ?? [];
  if (compression === undefined || own.includes(compression)) return given;
  const message = `${context.title} cannot write these files with ${compression}, so that was dropped.`;
  const help = own.length > 0 ? `Choose ${listed(own, 'or')}.` : 'Compress the files afterwards.';
  context.warn('file-compression', message, help, head.span);
  return { ...given, compression: undefined };
}

/** What no target writes as the source does. */
function commonDifferences({ query, format, trims, quote, nullText, quotesAll }: Export): string[] {
  if (format !== 'csv' && format !== 'json') return [];
  const has = (...kinds: SqlType['kind'][]): boolean =>
    outputColumns(query).some(({ type }) => kinds.includes(type.kind));
  const isText = format === 'csv';
  const isQuoted = isText && quote !== '';
  const [first, second] = outputColumns(query);
  const found = [
    trims && has('string', 'unknown') && 'text keeps the spaces around it',
    isQuoted && nullText !== '' && 'an empty string may have no quotes, and the text for NULL some',
    isQuoted && quotesAll && 'NULL has no quotes',
    isQuoted &&
      first?.nullable === true &&
      !second &&
      nullText === '' &&
      'a row that is only NULL is an empty line, and not left out',
    outputColumns(query).some(({ type }) => scaleOf(type) > 6) &&
      'a tiny DECIMAL is not spelt as 1E-8 is',
    has('float') && 'a very large or small DOUBLE is not spelt as 1.0E10 is',
    has('unknown') && 'a value of unknown type is spelt as the target spells it',
    has('binary', 'interval') && 'a BINARY or an interval is spelt as the target spells it',
    isText && has('array', 'map', 'struct') && 'a nested value has no delimiters of its own',
    isText && quote === '' && has('string') && 'a separator in text may be escaped',
  ];
  return found.filter((it) => it !== false);
}
