// Runs actions on both sides over one seed, and compares the tables after each.
//
// The engine runs them all by itself. The interpreter takes up each table as the engine left it, once
// that is a result which the source may give. So a tie or a random number is settled where it
// arises, and a difference shows at the statement that makes it and at no later one.
import { Database, type Table, type TiedNode } from '#interpret/index';
import { DiagnosticError, type Diagnostic } from '#text';
import { orDiagnostic } from '../data/evaluate.js';
import { QueryError, type Engine, type EngineResult } from '../engines/engine.js';
import { ROW_LIMITS, SourceFailure, type Answer } from '../reference.js';
import { countRows, type Dataset } from '../rows.js';
import { QUICK, Trial, type Verdict } from '../trial.js';
import { seedsOf, type Action, type Check } from './action.js';
import { mentionsIn } from './mentions.js';
import type { Pipeline } from './pipeline.js';
import { adopted, comparedColumns, inSourceOrder, isSameTable, leniencyFor } from './results.js';

export interface Judged {
  readonly verdict: Verdict;
  /** What the source gives from the tables that the engine had. */
  readonly answer?: Answer;

  readonly returned?: EngineResult;
  /** Finds where the order among ties changes the result, which takes runs of its own. */
  readonly ties?: () => readonly TiedNode[];
  readonly trial?: Trial;
}

export interface Rehearsal {
  /** What the source gives, with no word from the engine. */
  readonly tables: ReadonlyMap<Action, Table>;
  readonly failures: ReadonlyMap<Action, Diagnostic>;
  /** Without those that fail, and those that need them. */
  readonly runnable: readonly Action[];
}

const SMALL_TABLES = 1000;
const MOST_TIES = 5;
const SURPLUS_ROWS = 1000;

export class Player {
  constructor(
    private readonly pipeline: Pipeline,
    private readonly engine: Engine,
  ) {}

  /** Runs the source alone. */
  rehearse(actions: readonly Action[], data: Dataset): Rehearsal {
    const database = this.databaseOf(data);
    const [tables, failures] = [new Map<Action, Table>(), new Map<Action, Diagnostic>()];
    const spoilt = new Set<string>();
    const runnable = actions.filter((action) => {
      const isLost = [...action.touches].some((key) => spoilt.has(key));
      const table = isLost ? undefined : orDiagnostic(() => advance(database, action));
      if (table instanceof DiagnosticError) failures.set(action, table.diagnostic);
      else if (table !== undefined) tables.set(action, table);
      const runs = !isLost && !failures.has(action);
      if (!runs) for (const key of [...action.changes, action.check?.key ?? '']) spoilt.add(key);
      return runs;
    });
    return { tables, failures, runnable };
  }

  /** An action is missing from the result where an earlier one kept it from being compared. */
  async play(all: readonly Action[], data: Dataset, effort = QUICK): Promise<Map<Action, Judged>> {
    const { runnable, failures, tables } = this.rehearse(all, data);
    const judged = new Map<Action, Judged>();
    for (const [action, diagnostic] of failures) {
      judged.set(action, { verdict: { kind: 'source-fails', diagnostic } });
    }
    const results = await this.onEngine(runnable, data, rowsToRead(tables));
    const database = this.databaseOf(data);
    /** The keys of the tables whose rows on the engine the interpreter does not have. */
    const lost = new Set<string>();
    for (const [action, result] of results) {
      const isLost = [...action.touches].some((key) => lost.has(key));
      const outcome = isLost ? undefined : await this.judge(action, result, database, effort);
      if (outcome !== undefined) judged.set(action, outcome.judged);
      if (!outcome?.isFollowed) for (const key of action.changes) lost.add(key);
      // The interpreter cannot take up the rows of a view, which it works out wherever that is read.
      const isWrongView = !action.statement && outcome?.judged.verdict.kind === 'differs';
      if (isWrongView) lost.add(action.check?.key ?? '');
    }
    return judged;
  }

  /** The keys of the tables that differ once each side has run all the actions by itself. */
  async differingAtEnd(actions: readonly Action[], data: Dataset): Promise<string[]> {
    const { runnable, tables } = this.rehearse(actions, data);
    const results = await this.onEngine(runnable, data, rowsToRead(tables));
    const last = new Map(runnable.map((action) => [action.check?.key, action]));
    return [...last].flatMap(([key, action]) => {
      const [{ check }, table, result] = [action, tables.get(action), results.get(action)];
      if (!key || !check || !table || !result || result instanceof QueryError) return [];
      const returned = inSourceOrder(result, table, check);
      return returned && isSameTable(table, returned, leniencyFor(check, this.pipeline.plan))
        ? []
        : key;
    });
  }

  /** Ends with the action that the engine fails on, if there is one. */
  private async onEngine(
    actions: readonly Action[],
    data: Dataset,
    maxRows: number,
  ): Promise<Map<Action, EngineResult | QueryError | undefined>> {
    const { plan, translations } = this.pipeline;
    plan.signal?.throwIfAborted();
    if (actions.length === 0) return new Map();
    const steps = actions.flatMap((action) => action.steps);
    const tables = seedsOf(actions).map(({ key }) =>
      translations.copy(key, data.get(key) as Table),
    );
    const job = { tables, steps, maxRows, seconds: plan.timeout, collation: plan.collation };
    try {
      const results = (await this.engine.runSteps(job)).values();
      return new Map(
        actions.map((action) => {
          const own = action.steps.filter(({ kind }) => kind === 'query').map(() => results.next());
          return [action, own.at(-1)?.value];
        }),
      );
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      const owners = actions.flatMap((action) => action.steps.map(() => action));
      const failing = owners[error.step ?? -1] ?? (actions.at(-1) as Action);
      const earlier = await this.onEngine(
        actions.slice(0, actions.indexOf(failing)),
        data,
        maxRows,
      );
      const hasFailed = [...earlier.values()].some((it) => it instanceof QueryError);
      return hasFailed ? earlier : earlier.set(failing, error);
    }
  }

  private async judge(
    action: Action,
    result: EngineResult | QueryError | undefined,
    database: Database,
    effort: typeof QUICK,
  ): Promise<{ judged: Judged; isFollowed: boolean }> {
    const { check, statement } = action;
    const fails = (diagnostic: Diagnostic): { judged: Judged; isFollowed: boolean } => ({
      judged: { verdict: { kind: 'source-fails', diagnostic } },
      isFollowed: false,
    });
    const run = (): unknown => statement && orDiagnostic(() => database.execute(statement));
    const early = !check || check.readsAfter ? run() : undefined;
    if (early instanceof DiagnosticError) return fails(early.diagnostic);
    if (check === undefined || result === undefined) {
      const isError = result instanceof QueryError;
      const verdict: Verdict = isError
        ? { kind: 'engine-fails', error: result }
        : { kind: 'agrees' };
      return { judged: { verdict }, isFollowed: true };
    }
    const judged = await this.compare(check, result, inputsOf(check, database), effort);
    const { verdict, answer } = judged;
    if (answer === undefined || verdict.kind === 'other-columns')
      return { judged, isFollowed: false };
    const late = check.readsAfter ? undefined : run();
    if (late instanceof DiagnosticError) return fails(late.diagnostic);
    const stored = statement && database.table(check.key ?? '');
    if (stored === undefined || check.key === undefined) return { judged, isFollowed: true };
    const whole = result && !(result instanceof QueryError) && inSourceOrder(result, stored, check);
    const rows = !whole
      ? undefined
      : adopted(stored, whole, leniencyFor(check, this.pipeline.plan));
    if (rows !== undefined) database.setRows(check.key, rows);
    return { judged, isFollowed: rows !== undefined };
  }

  private async compare(
    check: Check,
    result: EngineResult | QueryError,
    inputs: Dataset,
    effort: typeof QUICK,
  ): Promise<Judged> {
    let answer: Answer;
    try {
      answer = check.reference.answer(inputs);
    } catch (error) {
      if (!(error instanceof SourceFailure)) throw error;
      return { verdict: { kind: 'source-fails', diagnostic: error.diagnostic } };
    }
    const returned =
      result instanceof QueryError
        ? undefined
        : inSourceOrder(comparedColumns(result, check), answer.table, check);
    if (returned === undefined && !(result instanceof QueryError)) {
      return { verdict: { kind: 'other-columns' }, answer, returned: result };
    }
    const give = (): Promise<EngineResult> =>
      returned ? Promise.resolve(returned) : Promise.reject(result);
    const trial = new Trial(check.reference, give, leniencyFor(check, this.pipeline.plan));
    const verdict = await trial.judge(inputs, effort, answer);
    const ties = (): TiedNode[] =>
      trial.tiesThatMatter([...answer.tiedNodes], MOST_TIES, inputs, answer);
    return { verdict, answer, returned, ties, trial };
  }

  private databaseOf(data: Dataset): Database {
    const maxRows = countRows(data) < SMALL_TABLES ? ROW_LIMITS[0] : undefined;
    const database = new Database({ now: this.pipeline.plan.now, seed: 0, maxRows });
    for (const [key, table] of data) database.setRows(key, table);
    return database;
  }
}

function rowsToRead(tables: Rehearsal['tables']): number {
  return (
    2 * [...tables.values()].reduce((most, it) => Math.max(most, it.rowCount), 0) + SURPLUS_ROWS
  );
}

/** Does the action, and gives the rows that it is checked by. */
function advance(database: Database, { statement, check }: Action): Table | undefined {
  if (statement === undefined) return check && database.execute(check.reference.statement);
  database.execute(statement);
  return check && held(database, check.key ?? '');
}

/** The table as it is now, which later statements leave alone. */
function held(database: Database, key: string): Table | undefined {
  const table = database.table(key);
  if (table?.isPrivate) database.setRows(key, { ...table, isPrivate: false } as Table);
  return database.table(key);
}

function inputsOf({ reference }: Check, database: Database): Dataset {
  const mentions = [
    ...mentionsIn(reference.statement),
    ...(reference.write ? [reference.write.target] : []),
  ];
  return new Map(
    mentions.flatMap(({ name: { key } }) => {
      const table = held(database, key);
      return table ? [[key, table] as const] : [];
    }),
  );
}
