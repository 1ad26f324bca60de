// MySQL cannot read a temporary table twice in one query, so the copies go in a scratch database.
import type { Connection, FieldPacket } from 'mysql2/promise';
import { connectMySql, type MySql } from './clients/mysql-connect.js';
import { mySqlSettings } from './clients/mysql-options.js';
import { loadPeer } from './clients/peers.js';
import { CONNECT_SECONDS, EngineUnavailable, fieldOf, GRACE_SECONDS } from './engine.js';
import { plainCell, QueryError, timedOut, within } from './engine.js';
import type { Engine, EngineResult, Job, Step, StepsJob } from './engine.js';
import { LoadedTables } from './loaded-tables.js';
import { scratchName, Server } from './server.js';
import { stepsInScratch } from './steps.js';

const QUERY_TIMEOUT = 3024;
/** The account lacks a right on the database, a table or a column. */
const DENIED = new Set<unknown>([1044, 1142, 1143]);
/** The default, whatever the server has: other modes change how quotes are read. */
const SQL_MODE =
  'ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO';

/** `driver` takes the place of the installed mysql2. */
export async function openMySql(url: URL, driver?: MySql): Promise<Engine> {
  const server = new Server(url, 'MySQL', 'MYSQL_PWD', 'ssl-ca');
  const settings = mySqlSettings(server);
  const mysql = driver ?? (await loadPeer('mysql2', () => import('mysql2'))).default;
  const connect = (): Promise<Connection> => connectMySql(mysql, settings);
  const scratch = scratchName();
  const tables = new LoadedTables('DELETE FROM');
  let connection: Connection;
  let closing: Promise<void> | undefined;

  async function send(
    sql: string,
    seconds = CONNECT_SECONDS,
    isWrite = false,
  ): Promise<EngineResult> {
    try {
      const reply = await within(seconds + GRACE_SECONDS, connection.query(sql));
      const [rows, fields = []] = reply as [unknown, FieldPacket[] | undefined];
      const cells = Array.isArray(rows) ? rows.map((row: unknown[]) => row.map(plainCell)) : [];
      return { columns: fields.map(({ name }) => name), rows: cells };
    } catch (error) {
      if (fieldOf(error, 'errno') === QUERY_TIMEOUT) throw timedOut(seconds);
      if (!fieldOf(error, 'sqlState') || fieldOf(error, 'fatal')) throw server.unreachable(error);
      const isDenied = isWrite && DENIED.has(fieldOf(error, 'errno'));
      throw new QueryError(server.reason(error), isDenied ? 'catalog' : 'query');
    }
  }

  function setLimits(job: Job | StepsJob): Promise<unknown> {
    // Results are labelled with the default collation, as older drivers do not know the binary one.
    return send(
      `SET NAMES utf8mb4${job.collation ? '' : ' COLLATE utf8mb4_0900_bin'},
        character_set_results = utf8mb4,
        max_execution_time = ${Math.ceil(job.seconds * 1000)}, sql_select_limit = ${job.maxRows}`,
    );
  }

  async function read(sql: string, seconds: number): Promise<EngineResult> {
    await send('START TRANSACTION READ ONLY');
    const outcome = await send(sql, seconds).catch((error: unknown) => {
      if (error instanceof EngineUnavailable) throw error;
      return error as QueryError;
    });
    await send('ROLLBACK');
    if (outcome instanceof QueryError) throw outcome;
    return outcome;
  }

  /** MySQL's own time limit holds only for a SELECT, so another connection ends a late write. */
  async function write(sql: string, seconds: number): Promise<EngineResult> {
    let stopping: Promise<unknown> | undefined;
    const timer = setTimeout(() => (stopping = stopStatement()), seconds * 1000);
    const [outcome] = await Promise.allSettled([send(sql, seconds + CONNECT_SECONDS, true)]);
    clearTimeout(timer);
    await stopping;
    if (outcome.status === 'rejected' && outcome.reason instanceof EngineUnavailable) {
      throw outcome.reason;
    }
    if (stopping !== undefined) throw timedOut(seconds);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  async function stopStatement(): Promise<void> {
    // Failing that, the wait for the statement ends the run, and its connection is killed.
    const other = await connect().catch(() => undefined);
    await other?.query(`KILL QUERY ${connection.threadId}`).catch(() => undefined);
    other?.destroy();
  }

  async function run(job: Job): Promise<EngineResult> {
    await setLimits(job);
    await tables.load(job.tables, (sql) => send(sql, job.seconds));
    return read(job.sql, job.seconds);
  }

  async function drop(name: string): Promise<void> {
    for (const kind of ['TEMPORARY TABLE', 'TABLE', 'VIEW']) {
      await send(`DROP ${kind} IF EXISTS ${name}`);
    }
  }

  async function runSteps(job: StepsJob): Promise<EngineResult[]> {
    await setLimits(job);
    const runStep = ({ kind, sql }: Step): Promise<EngineResult> =>
      kind === 'query' ? read(sql, job.seconds) : write(sql, job.seconds);
    return stepsInScratch(job, { tables, send: (sql) => send(sql, job.seconds), drop }, runStep);
  }

  /** Through a new connection, since the first may be lost, or busy with a query. */
  async function close(): Promise<void> {
    const { threadId } = connection;
    connection.destroy();
    try {
      const other = await connect();
      // It has usually gone already.
      await other.query(`KILL ${threadId}`).catch(() => undefined);
      const dropping = other.query(`DROP DATABASE IF EXISTS ${scratch}`);
      await within(CONNECT_SECONDS, dropping).finally(() => other.destroy());
    } catch (error) {
      throw server.leftBehind(scratch, error);
    }
  }

  try {
    connection = await connect();
  } catch (error) {
    throw server.unreachable(error);
  }
  let isCreated = false;
  try {
    await send(`SET sql_mode = '${SQL_MODE}', time_zone = '+00:00', autocommit = 1`);
    const { rows } = await send('SELECT VERSION()');
    await send(`CREATE DATABASE ${scratch}`);
    isCreated = true;
    await send(`USE ${scratch}`);
    const title = `MySQL ${String(rows[0]?.[0])}`;
    return { dialect: 'mysql', title, run, runSteps, close: () => (closing ??= close()) };
  } catch (error) {
    if (isCreated) await close();
    else connection.destroy();
    throw server.unreachable(error);
  }
}
