import type { Call, Column, Expression, Query } from '#ir/source-tree';
import { DiagnosticError, type Diagnostics, type Span } from '#text';
import type { Result, Rows } from './rows.js';
import type { TieBreaker } from './ties.js';
import { cached, type Exact, type Table, type Value } from './value.js';

/** A compiled expression. */
export type Evaluator = (rows: Rows, row: number) => Value;

/** What holds for the whole of one statement. */
export interface Runtime {
  readonly tables: ReadonlyMap<string, Table>;
  readonly views: ReadonlyMap<string, Query>;
  readonly now: Exact;
  readonly random: () => number;
  readonly maxRows: number;
  /** Hears each count that is held to `maxRows`. */
  readonly onRowCount?: (count: number) => void;
  readonly ties?: TieBreaker;
  readonly isEager?: boolean;
  /** Is told where the rows may not be the engine's. */
  readonly warnings?: Diagnostics;
  /** Knows some of the calls that lowering kept as written. */
  readonly keptCall?: (call: Call) => Evaluator | undefined;
  readonly compiled: Map<Expression, Evaluator>;
  /** The current argument for each parameter of a lambda. */
  readonly parameters: Map<Column, { value: Value }>;
}

/** Where a query runs. */
export interface Environment {
  readonly runtime: Runtime;
  readonly scope: Scope;
  /** The row of the enclosing query, for a correlated or lateral subquery. */
  readonly outer?: { readonly rows: Rows; readonly row: number };
  /** The keys of the views that are being read, within which those names mean tables. */
  readonly openViews: readonly string[];
}

export function withinRow(rows: Rows, row: number): Environment {
  return { ...rows.environment, outer: { rows, row } };
}

/** The CTEs in force. Whatever reads no enclosing row has one result throughout a scope. */
export class Scope {
  readonly ctes = new Map<number, () => Result>();
  private readonly results = new Map<object, unknown>();

  constructor(private readonly parent?: Scope) {}

  cte(id: number): Result {
    const result = this.ctes.get(id)?.() ?? this.parent?.cte(id);
    if (result === undefined) throw new Error('A CTE is not in scope.');
    return result;
  }

  /** Computes one result for the node. A node must always be given the same computation. */
  once<T>(node: object, compute: () => T): T {
    return cached(this.results, node, compute) as T;
  }
}

/** `subject` starts a sentence, as in "This join". */
export function checkRowCount(count: number, subject: string, span: Span, runtime: Runtime): void {
  if (count <= runtime.maxRows) return runtime.onRowCount?.(count);
  throw new DiagnosticError(
    'too-many-rows',
    span,
    `${subject} would produce more than ${runtime.maxRows.toLocaleString('en-US')} rows.`,
    'Run it on less data or make it produce fewer rows, or translate it and run it on an engine.',
  );
}

/** Caches what is worked out from a node alone, for queries that run once for each outer row. */
export function perNode<N extends object, T>(analyse: (node: N) => T): (node: N) => T {
  const known = new WeakMap<N, T>();
  return (node) => {
    if (!known.has(node)) known.set(node, analyse(node));
    return known.get(node) as T;
  };
}
