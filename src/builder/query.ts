import { catalogOf, lowerSource, type SourceOptions } from '#document/read-source';
import { Database } from '#interpret/index';
import type { Statement } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { resolveTarget } from '#library/dialect';
import type {
  BuiltSql,
  Column,
  ColumnLike,
  EvaluateOptions,
  Query,
  ToSqlOptions,
} from '#library/types/builder';
import { Catalog } from '#lower/catalog';
import { printScript } from '#print/script';
import { emitStatement } from '#rewrite/emit';
import { withInstants } from '#rewrite/zoned/target';
import type * as syntax from '#syntax/tree/index';
import { asOwnEngine, runsOn, sessionZoneNote } from '#target';
import { DiagnosticError, gradeOf, type Diagnostic } from '#text';
import { orderNode, partsOf, valueNode } from './column.js';
import { WindowError } from './errors.js';
import { numbersAgainstDates } from './frames.js';
import { objectsOf, tableOf, type Row } from './objects.js';
import { asPublic } from './public.js';
import { derivedNode, identifier, selectNode, span, STAR, tableNode } from './syntax.js';

interface Clauses {
  /** An earlier query, or the parts of a table's name. */
  readonly source: Clauses | readonly [string, ...string[]];
  readonly items?: readonly syntax.SelectItem[];
  readonly where?: Column;
  readonly orderBy?: readonly ColumnLike[];
}

const SOURCE = { from: 'databricks' };
const CLAUSES = new WeakMap<BuiltQuery, Clauses>();

class BuiltQuery {
  select(...columns: readonly ColumnLike[]): Query {
    return fromClauses({ ...afterItems(this), items: columns.map(itemNode) });
  }

  withColumn(name: string, column: Column): Query {
    return this.select('*', column.as(name));
  }

  where(condition: Column): Query {
    const clauses = afterItems(this);
    return fromClauses({ ...clauses, where: clauses.where?.and(condition) ?? condition });
  }

  orderBy(...columns: readonly ColumnLike[]): Query {
    return fromClauses({ ...clausesOf(this), orderBy: columns });
  }

  toSql(options: ToSqlOptions): BuiltSql {
    const { schema, collation, instants, keywordCase, lineWidth, timeZone } = options;
    const usual = resolveTarget(options.to);
    const isOwn = runsOn(usual, SOURCE.from);
    const catalog = catalogOf({ ...SOURCE, schema, timeZone });
    const lowered = lower(clausesOf(this), catalog, {
      timeZone,
      instants,
      leavesZoneUnsaid: isOwn,
    });
    const { zone } = lowered;
    const target = isOwn
      ? asOwnEngine(usual, zone !== undefined)
      : withInstants(usual, { ...SOURCE, instants });
    const { statements, diagnostics: own } = emitStatement(lowered.statement, target, {
      collation,
      zone,
    });
    const diagnostics = [...lowered.diagnostics, ...own];
    if (isOwn && zone !== undefined) diagnostics.push(sessionZoneNote(zone, span));
    const status = gradeOf(diagnostics);
    const layout = { text: '', comments: [], target, keywordCase, lineWidth };
    return {
      sql:
        status === 'refused'
          ? undefined
          : printScript([{ statements, span, terminated: false }], layout),
      status,
      diagnostics: diagnostics.map(({ code, severity, message, help }) => ({
        code,
        severity,
        message,
        help,
      })),
    };
  }

  evaluate(rows: readonly object[], { timeZone }: EvaluateOptions = {}): Row[] {
    if (rows.length === 0) return [];
    const input = tableOf(rows);
    const catalog = new Catalog();
    const database = new Database();
    database.addTable(catalog.declareTable('input', input.columns).key, input);
    try {
      const { statement } = lower(overInput(clausesOf(this)), catalog, { timeZone });
      const result = database.execute(statement);
      return result === undefined ? [] : objectsOf(result);
    } catch (error) {
      throw error instanceof DiagnosticError ? asError(error.diagnostic) : error;
    }
  }
}

export function table(...name: readonly [string, ...string[]]): Query {
  name.forEach(identifier);
  return fromClauses({ source: name });
}

function fromClauses(clauses: Clauses): Query {
  const query = Object.freeze(new BuiltQuery());
  CLAUSES.set(query, clauses);
  return asPublic<Query>(query);
}

function clausesOf(query: BuiltQuery): Clauses {
  const clauses = CLAUSES.get(query);
  if (clauses !== undefined) return clauses;
  throw new WindowError('not-a-query', 'Start a query with table(name).');
}

/** The clauses that a further step can join: those of a new block, once this one has its items. */
function afterItems(query: BuiltQuery): Clauses {
  const clauses = clausesOf(query);
  if (clauses.orderBy !== undefined) {
    throw new WindowError(
      'misplaced-order',
      'orderBy must be the last step, since SQL keeps no order between steps.',
    );
  }
  return clauses.items === undefined ? clauses : { source: clauses };
}

function overInput(clauses: Clauses): Clauses {
  return { ...clauses, source: 'source' in clauses.source ? overInput(clauses.source) : ['input'] };
}

function itemNode(column: ColumnLike): syntax.SelectItem {
  if (column === '*') return { expression: STAR, span };
  const { alias } = partsOf(column);
  return {
    expression: valueNode(column),
    alias: alias === undefined ? undefined : identifier(alias),
    span,
  };
}

function queryNode(clauses: Clauses): syntax.Query {
  const { source, items = [itemNode('*')], where, orderBy = [] } = clauses;
  const from = 'source' in source ? derivedNode(queryNode(source)) : tableNode(source);
  const query = selectNode({ items, from, where: where && valueNode(where) });
  return { ...query, orderBy: orderNode(orderBy) };
}

function lower(
  clauses: Clauses,
  catalog: Catalog,
  session: Pick<SourceOptions, 'timeZone' | 'instants' | 'leavesZoneUnsaid'>,
): { statement: Statement; diagnostics: readonly Diagnostic[]; zone?: Zone } {
  const statements = [{ kind: 'query-statement', query: queryNode(clauses), span } as const];
  const script = { statements, comments: [], diagnostics: [] };
  const [lowered] = lowerSource(script, catalog, { ...SOURCE, ...session });
  const { statement, diagnostics = [], zone } = lowered ?? {};
  const fault = diagnostics.find(({ severity }) => severity === 'error');
  if (fault !== undefined) throw asError(fault);
  if (statement === undefined)
    throw new WindowError('internal-error', 'The query could not be read.');
  const [misfit] = numbersAgainstDates(statement);
  if (misfit !== undefined) throw asError(misfit);
  return { statement, diagnostics, zone };
}

function asError({ code, message, help }: Diagnostic): WindowError {
  return new WindowError(code, help === undefined ? message : `${message} ${help}`);
}
