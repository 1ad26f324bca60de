import type { State } from './messages.js';

export interface Example extends State {
  readonly title: string;
}

const SAMPLE = {
  zone: '',
  instants: '',
  table: 'events',
  csv: `id,shop,ts,amount
1,north,2024-05-01 09:01:00,12
2,north,2024-05-01 09:04:00,
3,south,2024-05-01 09:06:00,30
4,north,2024-05-01 09:08:30,7
5,north,2024-05-01 09:10:00,21
6,south,2024-05-01 09:13:00,
7,south,2024-05-01 09:17:00,18
8,north,2024-05-01 09:26:00,
9,north,2024-05-01 09:29:00,9
10,south,2024-05-01 09:34:00,44
11,south,2024-05-01 09:37:00,5`,
};

function example(title: string, from: string, to: string, sql: string): Example {
  return { title, from, to, sql: `${sql.trim()}\n`, ...SAMPLE };
}

export const EXAMPLES: readonly [Example, ...Example[]] = [
  example(
    'Hopping windows',
    'databricks',
    'postgres',
    `
-- Sales over 15 minutes, every 5 minutes.
SELECT
  window.start AS opens,
  count(*) AS orders,
  sum(amount) AS revenue
FROM events
GROUP BY window(ts, '15 minutes', '5 minutes')
ORDER BY opens;`,
  ),
  example(
    'Tumbling windows',
    'databricks',
    'duckdb',
    `
SELECT window.start, window.end, sum(amount) AS revenue
FROM events
GROUP BY window(ts, '10 minutes')
ORDER BY window.start;`,
  ),
  example(
    'Sessions',
    'databricks',
    'duckdb',
    `
-- A shop is busy until 5 minutes pass with no order.
SELECT
  shop,
  session_window.start AS busy_from,
  session_window.end AS busy_until,
  count(*) AS orders
FROM events
GROUP BY shop, session_window(ts, '5 minutes')
ORDER BY shop, busy_from;`,
  ),
  example(
    'Cumulating windows',
    'flink',
    'postgres',
    `
SELECT window_start, window_end, SUM(amount) AS so_far
FROM TABLE(CUMULATE(
  TABLE events, DESCRIPTOR(ts),
  INTERVAL '5' MINUTE, INTERVAL '20' MINUTE))
GROUP BY window_start, window_end
ORDER BY window_end;`,
  ),
  example(
    'Moving average',
    'databricks',
    'mysql',
    `
SELECT id, shop, amount,
  avg(amount) OVER (
    PARTITION BY shop ORDER BY ts
    ROWS BETWEEN 2 PRECEDING AND CURRENT ROW
  ) AS recent_mean
FROM events
ORDER BY id;`,
  ),
  example(
    'The last ten minutes',
    'flink',
    'sqlite',
    `
SELECT id, ts,
  COUNT(*) OVER (
    ORDER BY ts
    RANGE BETWEEN INTERVAL '10' MINUTE PRECEDING AND CURRENT ROW
  ) AS recent_orders
FROM events;`,
  ),
  example(
    'Filling gaps',
    'databricks',
    'postgres',
    `
SELECT id, shop, amount,
  last(amount) IGNORE NULLS OVER (
    PARTITION BY shop ORDER BY ts
  ) AS last_known
FROM events
ORDER BY id;`,
  ),
  example(
    'Top two of each shop',
    'databricks',
    'trino',
    `
SELECT shop, id, amount
FROM events
QUALIFY row_number() OVER (
  PARTITION BY shop ORDER BY amount DESC
) <= 2;`,
  ),
  {
    ...example(
      'Days in New York',
      'flink',
      'postgres',
      `
-- The clocks go forward on 10 March, so that day has 23 hours.
SELECT window_start, SUM(amount) AS revenue
FROM TABLE(TUMBLE(TABLE events, DESCRIPTOR(ts), INTERVAL '1' DAY))
GROUP BY window_start, window_end
ORDER BY window_start;`,
    ),
    zone: 'America/New_York',
    csv: `id,shop,ts,amount
1,north,2024-03-09 17:00:00Z,12
2,south,2024-03-10 04:30:00Z,30
3,north,2024-03-10 05:30:00Z,7
4,south,2024-03-10 20:00:00Z,21
5,north,2024-03-11 03:30:00Z,18
6,south,2024-03-11 04:30:00Z,9`,
  },
];
