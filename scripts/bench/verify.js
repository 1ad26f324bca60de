// Times `transom verify` on DuckDB with its default settings, from the start of the process to its end.
// CPU time is given too, as it depends less on what else the machine is doing.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from './figures.js';

const pathOf = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
const BIN = process.env.TRANSOM_BIN ?? pathOf('dist/transom.cjs');
const RUNS = Number(process.argv[2] ?? 5);
const GOAL_SECONDS = 2;
const LARGE_GOAL_SECONDS = 8;

const QUERIES = new Map([
  ['running total', 'SELECT id, sum(amount) OVER (PARTITION BY usr ORDER BY ts) AS s FROM events'],
  [
    'top 3 for each user',
    'SELECT * FROM events QUALIFY row_number() OVER (PARTITION BY usr ORDER BY price DESC, id) <= 3',
  ],
  [
    'hopping window over a join',
    `SELECT region, window.start, sum(price) AS revenue FROM events JOIN users USING (usr)
     WHERE kind = 'buy' GROUP BY region, window(ts, '1 hour', '15 minutes')`,
  ],
  [
    'sessions',
    `SELECT usr, session_window.start, count(*) AS n FROM events
     GROUP BY usr, session_window(ts, '30 minutes')`,
  ],
]);

/** On the tables of the planted mistakes. */
const SHOP_QUERIES = new Map([
  [
    'three CTEs, two joins, HAVING',
    `WITH paid AS (
       SELECT id, customer_id, total FROM orders
       WHERE status = 'paid' AND ts >= TIMESTAMP '2024-01-01 00:00:00' AND ts < TIMESTAMP '2024-04-01 00:00:00'
     ), lines AS (
       SELECT order_id, sum(qty * price) AS amount FROM items WHERE qty > 0 GROUP BY order_id
     ), members AS (
       SELECT id, country FROM customers WHERE active AND tier IN ('gold', 'silver')
     )
     SELECT m.country, count(*) AS n, sum(l.amount) AS revenue
     FROM paid p JOIN lines l ON l.order_id = p.id JOIN members m ON m.id = p.customer_id
     GROUP BY m.country HAVING sum(l.amount) > 100`,
  ],
  [
    'MERGE',
    `MERGE INTO orders o
     USING (SELECT order_id, sum(qty * price) AS amount FROM items WHERE qty > 0 GROUP BY order_id) l
     ON o.id = l.order_id
     WHEN MATCHED AND o.status = 'cancelled' THEN DELETE
     WHEN MATCHED AND l.amount > o.total THEN UPDATE SET total = l.amount
     WHEN NOT MATCHED AND l.order_id IS NOT NULL THEN INSERT (id, status, total) VALUES (l.order_id, 'new', l.amount)`,
  ],
]);

const windows = (count) =>
  `SELECT id, ${Array.from({ length: count }, (_, n) => `sum(amount) OVER (PARTITION BY usr ORDER BY ts, id ROWS ${n + 1} PRECEDING) AS s${n}`)} FROM events`;

const LARGE_QUERIES = new Map([
  ['125 windows', windows(125)],
  ['500 windows', windows(500)],
  [
    'a day that slides by seconds',
    "SELECT window.start, count(*) AS n FROM events GROUP BY window(ts, '1 day', '1 second')",
  ],
]);

/** Has the command say what CPU time it took, in microseconds, as the last line of stderr. */
const TELL_CPU = `process.on('exit', () => console.error(process.cpuUsage().user + process.cpuUsage().system));
  process.argv.splice(1, 0, ${JSON.stringify(BIN)}); require(process.argv[1]);`;

function secondsFor(query, schema) {
  const args = [
    '-e',
    TELL_CPU,
    'verify',
    '--from',
    'databricks',
    '--to',
    'duckdb',
    '--schema',
    schema,
  ];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { input: query });
  if (status !== 0) throw new Error(`verify did not pass:\n${stdout}${stderr}`);
  const cpu = Number(String(stderr).trim().split('\n').at(-1)) / 1e6;
  return { elapsed: (performance.now() - start) / 1000, cpu };
}

const EVENTS = pathOf('golden/tables/databricks.sql');
const SHOP = pathOf('test/verify/planted/schema.sql');

for (const [queries, schema, goal] of [
  [QUERIES, EVENTS, GOAL_SECONDS],
  [SHOP_QUERIES, SHOP, GOAL_SECONDS],
  [LARGE_QUERIES, EVENTS, LARGE_GOAL_SECONDS],
]) {
  console.log(`The median of ${RUNS} runs. The goal is under ${goal} s.`);
  for (const [name, query] of queries) {
    const runs = Array.from({ length: RUNS }, () => secondsFor(query, schema));
    const [elapsed, cpu] = ['elapsed', 'cpu'].map((kind) => median(runs.map((run) => run[kind])));
    console.log(`${name.padEnd(30)} ${elapsed.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU`);
    if (elapsed >= goal) process.exitCode = 1;
  }
}
