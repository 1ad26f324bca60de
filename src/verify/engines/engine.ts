// What verify asks of an engine, and what the adapters share.

/** A value as its engine spells it. A list is an array, a struct's fields or a map's entries. */
export type Cell = null | string | readonly Cell[];

export interface EngineResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** All of it but `texts` is SQL. */
export interface EngineTable {
  readonly name: string;
  readonly columns: readonly string[];
  /** Each in its parentheses. */
  readonly rows: readonly string[];
  /** The same rows, where each value has a text that can be cast to its column's type. */
  readonly texts?: readonly (readonly (string | null)[])[];
  /** The columns that the rows fill, where the engine computes the others. */
  readonly filled?: readonly string[];
  /** Statements that its definition needs first, such as one that makes a sequence. */
  readonly preparations?: readonly string[];
}

export interface Job {
  readonly tables: readonly EngineTable[];
  /** One query, which reads those tables alone. */
  readonly sql: string;
  /** Reading may stop once there are this many. */
  readonly maxRows: number;
  readonly seconds: number;
  /** Leaves the comparison of text to the engine's own default. */
  readonly collation?: boolean;
}

/** One statement. It names tables without a schema, and so reaches only the job's own. */
export interface Step {
  /** A `change` writes rows. A `definition` creates, alters, truncates or drops a table or view. */
  readonly kind: 'query' | 'change' | 'definition';
  readonly sql: string;
  /** For a definition: each name, as SQL, that it gives, alters or takes away. */
  readonly names?: readonly string[];
}

/** The limits hold for each step by itself. */
export interface StepsJob extends Omit<Job, 'sql'> {
  readonly steps: readonly Step[];
}

export interface Engine {
  /** The target that it runs. */
  readonly dialect: string;
  /** Its name and version. */
  readonly title: string;
  /** Loads the tables and runs the query, one job at a time. Throws a `QueryError`. */
  run(job: Job): Promise<EngineResult>;
  /**
   * Loads the tables, runs the steps in their order, and gives the results of those that are queries.
   * Nothing that the steps do outlasts the job. Throws a `QueryError`.
   */
  runSteps(job: StepsJob): Promise<EngineResult[]>;
  /** Stops any job, and removes all that the engine was given. It can be called more than once. */
  close(): Promise<void>;
}

/** The engine rejected a job, and can take others. */
export class QueryError extends Error {
  constructor(
    message: string,
    /** With `catalog`, the SQL may be right, but the place that holds the tables cannot do it. */
    readonly stage: 'load' | 'query' | 'timeout' | 'memory' | 'catalog' = 'query',
    /** Which of the job's steps failed, from 0. */
    readonly step?: number,
  ) {
    super(message);
  }
}

/** There is no engine to be had: it is not installed, or its server cannot be reached. */
export class EngineUnavailable extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

export const CONNECT_SECONDS = 10;
/** How long past its own limit a server may take to say so. */
export const GRACE_SECONDS = 2;
const MAX_INSERT_LENGTH = 200_000;

export function timedOut(seconds: number): QueryError {
  return new QueryError(`The query took longer than ${seconds} s.`, 'timeout');
}

/** The gist of an error, on one line. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  const text = error instanceof Error ? error.message : String(error);
  return (text.trim().split(/\n\s*\n|\nLINE /)[0] ?? '').replace(/\s*\n\s*/g, ' ');
}

export function fieldOf(error: unknown, name: string): unknown {
  return typeof error === 'object' && error !== null ? Reflect.get(error, name) : undefined;
}

/** Loads an optional package, or says how to add it. */
export async function optional<T>(name: string, load: () => Promise<T> | T): Promise<T> {
  try {
    return await load();
  } catch (error) {
    if (!String(fieldOf(error, 'code')).endsWith('MODULE_NOT_FOUND')) throw error;
    const help = `Add it with: npm install ${name} (with --global if transom was installed so)`;
    throw new EngineUnavailable('engine-not-installed', `This engine needs ${name}.`, help);
  }
}

/** Rejects once the time is up, after calling `stop`. */
export async function within<T>(seconds: number, work: Promise<T>, stop?: () => void): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const limit = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(timedOut(seconds));
      stop?.();
    }, seconds * 1000);
  });
  try {
    return await Promise.race([work, limit]);
  } finally {
    clearTimeout(timer);
  }
}

export function createStatement({ name, columns }: EngineTable, head = 'CREATE TABLE'): string {
  return `${head} ${name} (${columns.join(', ')})`;
}

/** As few statements as a server will take. */
export function insertStatements({ name, rows, filled }: EngineTable, separator = ', '): string[] {
  const into = filled ? `${name} (${filled.join(', ')})` : name;
  const batches: string[][] = [];
  let length = Infinity;
  for (const row of rows) {
    if (length > MAX_INSERT_LENGTH) {
      batches.push([]);
      length = 0;
    }
    batches.at(-1)?.push(row);
    length += row.length;
  }
  return batches.map(
    (batch) => `INSERT INTO ${into} VALUES${separator.slice(1)}${batch.join(separator)}`,
  );
}

export function bytesCell(bytes: Uint8Array): string {
  return `\\x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

export function plainCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  return value instanceof Uint8Array ? bytesCell(value) : String(value);
}
