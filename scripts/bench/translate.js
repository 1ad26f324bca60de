// Times translation from Databricks to DuckDB beside the peers: cold, warm and over a folder.
// It also times the other targets beside DuckDB. No program is given a schema. Each function prints
// a table, and says whether its goals are met.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { TARGET_NAMES } from '../../dialects/index.js';
import { translate } from '../../dist/index.js';
import * as figures from './figures.js';
import { loadPolyglot, startSqlglot, timeSqlglot } from './peers.js';
import { timeCommand, timeProcess, timeShortCommand } from './processes.js';

const { grouped, median, mediansInTurn, milliseconds, resultsInTurn, seconds, timeOf } = figures;
const { printHeadings, printRow } = figures;

const GOALS = {
  coldShare: 0.8,
  timesSqlglot: 4,
  timesPolyglot: 1.2,
  timesDuckDb: 1.3,
  folderCpuShare: 0.4,
  peakMb: 500,
  growth: 12,
};
const DIALECTS = ['--from', 'databricks', '--to', 'duckdb'];
/** V8 goes on optimising both JavaScript and WebAssembly for this long. */
const WARM_UP_ROUNDS = 30;
const WARM_BYTES = 150_000;
const FILE_COUNT = 5000;

/** The first of the queries, over and over if need be, until `isEnough(count, bytes)`. */
function take(queries, isEnough) {
  const taken = [];
  let bytes = 0;
  while (!isEnough(taken.length, bytes)) {
    for (const query of queries()) {
      bytes += query.length;
      if (isEnough(taken.push(query), bytes)) break;
    }
  }
  return taken;
}

export async function benchmarkCold({ folder, queries }) {
  const [query] = queries();
  const [small, tenfold] = [1, 10].map((copies) => {
    const path = join(folder, `cold-${copies}.sql`);
    fs.writeFileSync(path, `${query};\n`.repeat(copies));
    return path;
  });
  const commands = [
    (path) => ['translate', path, ...DIALECTS],
    (path) => ['check', path, '--from', 'databricks'],
  ];
  printHeadings(['Cold start'], ['transom', 'sqlglot', 'Bare Node', 'Share of sqlglot', 'Growth']);
  let isMet = true;
  for (const argsFor of commands) {
    const [ms, tenfoldMs, peerMs, bareMs] = await mediansInTurn(21, [
      () => timeShortCommand(argsFor(small)),
      () => timeShortCommand(argsFor(tenfold)),
      () => timeSqlglot(small).ms,
      () => timeProcess(process.execPath, ['-e', '']).ms,
    ]);
    const [share, growth] = [ms / peerMs, tenfoldMs / ms];
    const times = [ms, peerMs, bareMs].map(milliseconds);
    printRow([`\`${argsFor(small)[0]}\``, ...times, share.toFixed(2), growth.toFixed(1)]);
    isMet &&= share <= GOALS.coldShare && growth <= GOALS.growth;
  }
  return isMet;
}

const translatorTo = (to) => (sql) => translate(sql, { from: 'databricks', to }).sql !== undefined;
const transom = translatorTo('duckdb');

function timerOf(translates, queries) {
  return () =>
    timeOf(() => {
      const failed = queries.find((sql) => !translates(sql));
      if (failed !== undefined) throw new Error(`This was not translated:\n${failed}`);
    });
}

export async function benchmarkWarm({ queries }) {
  const [some, tenfold] = [1, 10].map((times) =>
    take(queries, (_, bytes) => bytes >= times * WARM_BYTES),
  );
  const [polyglot, sqlglot] = [await loadPolyglot(), startSqlglot()];
  try {
    const jobs = [timerOf(transom, some), timerOf(polyglot, some), () => sqlglot.time(some)];
    await mediansInTurn(WARM_UP_ROUNDS, jobs.slice(0, 2));
    const [ms, polyglotMs, sqlglotMs] = await mediansInTurn(15, jobs);
    const [baseMs, tenfoldMs] = await mediansInTurn(5, [jobs[0], timerOf(transom, tenfold)]);
    const [bytes, growth] = [some.join('').length, tenfoldMs / baseMs];
    printHeadings(['Warm'], ['Time', 'KB/s', 'Times as long as transom', 'Growth']);
    const row = (name, time, last = '') =>
      printRow([name, milliseconds(time), grouped(bytes / time), (time / ms).toFixed(2), last]);
    row('transom', ms, growth.toFixed(1));
    row('polyglot', polyglotMs);
    row('sqlglot', sqlglotMs);
    const isFast = sqlglotMs / ms >= GOALS.timesSqlglot && polyglotMs / ms >= GOALS.timesPolyglot;
    return isFast && growth <= GOALS.growth;
  } finally {
    sqlglot.stop();
  }
}

export async function benchmarkTargets({ queries }) {
  const translators = TARGET_NAMES.map(translatorTo);
  const all = take(queries, (_, bytes) => bytes >= WARM_BYTES);
  // A refusal comes early, and would make its target look fast.
  const shared = all.filter((sql) => translators.every((translates) => translates(sql)));
  if (shared.length === 0) throw new Error('No query is translated by every target.');
  console.log(
    `Every target translates ${shared.length} of ${all.length} queries, which are timed.\n`,
  );
  const jobs = translators.map((translates) => timerOf(translates, shared));
  await mediansInTurn(WARM_UP_ROUNDS, jobs);
  const times = await mediansInTurn(15, jobs);
  const duckDbMs = times[TARGET_NAMES.indexOf('duckdb')];
  const bytes = shared.join('').length;
  printHeadings(['Target'], ['Time', 'KB/s', 'Times as long as DuckDB']);
  for (const [index, ms] of times.entries()) {
    printRow([
      TARGET_NAMES[index],
      milliseconds(ms),
      grouped(bytes / ms),
      (ms / duckDbMs).toFixed(2),
    ]);
  }
  return Math.max(...times) / duckDbMs <= GOALS.timesDuckDb;
}

export async function benchmarkFolder({ folder, queries }) {
  const [tenth, whole, tenfold] = [0.1, 1, 10].map((times) => {
    const path = join(folder, `files-${times}`);
    fs.mkdirSync(path);
    const files = take(queries, (count) => count >= times * FILE_COUNT);
    files.forEach((sql, index) => fs.writeFileSync(join(path, `${index}.sql`), sql));
    return path;
  });
  let outputs = 0;
  const newFolder = () => join(folder, `out-${outputs++}`);
  const run = (path) => timeCommand(['translate', path, ...DIALECTS, '--out-dir', newFolder()]);
  const runs = await resultsInTurn(3, [
    () => run(whole),
    () => timeSqlglot(whole, newFolder()),
    () => run(tenth),
  ]);
  const mediansOf = (figure) => runs.map((results) => median(results.map((it) => it[figure])));
  const [ms, peerMs, tenthMs] = mediansOf('ms');
  const [cpuMs, peerCpuMs] = mediansOf('cpuMs');
  const peakMb = Math.max(...runs[0].map((it) => it.peakMb));
  const growths = [ms / tenthMs, run(tenfold).ms / ms];

  printHeadings([`${grouped(FILE_COUNT)} files`], ['transom', 'sqlglot', 'Share of sqlglot']);
  const row = (name, ours, peer) =>
    printRow([name, seconds(ours), seconds(peer), (ours / peer).toFixed(2)]);
  row('Wall time', ms, peerMs);
  row('CPU time', cpuMs, peerCpuMs);
  console.log();
  printHeadings([], ['Peak memory', 'Growth from 500', 'Growth to 50,000']);
  printRow([`${grouped(peakMb)} MB`, ...growths.map((it) => it.toFixed(1))]);
  const isFast = peerMs / ms >= GOALS.timesSqlglot && cpuMs / peerCpuMs <= GOALS.folderCpuShare;
  return isFast && peakMb < GOALS.peakMb && Math.max(...growths) <= GOALS.growth;
}
