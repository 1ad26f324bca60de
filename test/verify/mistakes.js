// Right translations for DuckDB, each with the mistakes to plant in it. A mistake is
// [its name, the text that is right, the text that takes its place, the cause that is to be named].
const BY_TIME = 'PARTITION BY usr ORDER BY ts NULLS FIRST';
const EPOCH = "TIMESTAMP '1970-01-01'";

export const TRANSLATIONS = [
  {
    source: 'SELECT id, rank() OVER (PARTITION BY kind ORDER BY amount) AS r FROM events',
    right:
      'SELECT id, rank() OVER (PARTITION BY kind ORDER BY amount NULLS FIRST) AS r FROM events',
    mistakes: [
      ['a dropped NULLS FIRST', ' NULLS FIRST', '', 'null-order'],
      ['dense_rank for rank', 'rank()', 'dense_rank()', 'ranking'],
      ['row_number for rank', 'rank()', 'row_number()', 'ranking'],
      ['a lost PARTITION BY', 'PARTITION BY kind ', ''],
      ['the wrong direction', 'amount NULLS', 'amount DESC NULLS', 'sort-direction'],
    ],
  },
  {
    source: `SELECT id, sum(amount) OVER (PARTITION BY usr ORDER BY ts) AS s,
      row_number() OVER (PARTITION BY usr ORDER BY ts) AS n FROM events`,
    right: `SELECT id, sum(amount) OVER (${BY_TIME} RANGE UNBOUNDED PRECEDING) AS s,
      row_number() OVER (${BY_TIME}) AS n FROM events`,
    mistakes: [
      ['ROWS for RANGE, beside a column that ties leave open', 'RANGE', 'ROWS', 'default-frame'],
      ['a total coalesced to 0', /sum\(amount\)/, 'sum(coalesce(amount, 0))'],
    ],
  },
  {
    source: `SELECT id, lag(amount) IGNORE NULLS OVER w AS a, last_value(kind) OVER w AS b,
      avg(price) OVER (PARTITION BY usr ORDER BY ts, id ROWS 2 PRECEDING) AS c
      FROM events WINDOW w AS (PARTITION BY usr ORDER BY ts, id)`,
    right: `SELECT id, lag(amount IGNORE NULLS) OVER (${BY_TIME}, id) AS a, kind AS b,
      round(avg(price) OVER (${BY_TIME}, id ROWS 2 PRECEDING), 6) AS c FROM events`,
    mistakes: [
      ['a lost IGNORE NULLS', ' IGNORE NULLS', '', 'ignore-nulls'],
      ['lead for lag', 'lag', 'lead'],
      ['a frame one row too long', '2 PRECEDING', '3 PRECEDING', 'frame-bound'],
      ['a dropped tie-breaker', /(FIRST), id/g, '$1'],
      [
        'last_value over the whole partition',
        'kind AS b',
        `last_value(kind) OVER (${BY_TIME}, id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) AS b`,
        'default-frame',
      ],
      ['an average rounded to cents', ', 6)', ', 2)'],
    ],
  },
  {
    source: `SELECT id, count(*) OVER (PARTITION BY usr ORDER BY ts
      RANGE BETWEEN INTERVAL 1 HOUR PRECEDING AND CURRENT ROW) AS n FROM events`,
    right: `SELECT id, count(*) OVER (${BY_TIME}
      RANGE BETWEEN INTERVAL '3600 seconds' PRECEDING AND CURRENT ROW) AS n FROM events`,
    mistakes: [
      ['a frame that leaves out its edge', '3600 seconds', '3599.999999 seconds', 'frame-bound'],
      ['a frame ordered by whole seconds', 'BY ts', "BY date_trunc('second', ts)"],
      ['count of a column for count(*)', 'count(*)', 'count(amount)'],
    ],
  },
  {
    source: `SELECT window.start AS s, window.end AS e, count(*) AS n
      FROM events GROUP BY window(ts, '7 minutes')`,
    right: `SELECT s, s + INTERVAL 420 SECOND AS e, count(*) AS n FROM (
      SELECT time_bucket(INTERVAL 7 MINUTE, ts, ${EPOCH}) AS s FROM events WHERE ts IS NOT NULL) GROUP BY s`,
    mistakes: [
      ['a bucket origin of 2000', `, ${EPOCH}`, '', 'bucket-origin'],
      [
        'truncation for floor before 1970',
        /time_bucket.*?\) AS s/,
        'make_timestamp(epoch_us(ts) // 420000000 * 420000000) AS s',
        'before-1970',
      ],
      ['a window for rows with no time', 'WHERE ts IS NOT NULL', ''],
      ['a window that holds its end', ', ts,', ', ts - INTERVAL 1 MICROSECOND,'],
      ['an end one second early', '420 SECOND', '419 SECOND'],
    ],
  },
  {
    source: `SELECT window.start AS s, sum(amount) AS total
      FROM events GROUP BY window(ts, '10 minutes', '5 minutes', '2 minutes')`,
    right: `SELECT time_bucket(INTERVAL 5 MINUTE, ts, TIMESTAMP '1970-01-01 00:02:00') - k * INTERVAL 5 MINUTE AS s,
      sum(amount) AS total FROM events, range(2) AS hops (k) WHERE ts IS NOT NULL GROUP BY 1`,
    mistakes: [
      ['a lost offset', '00:02:00', '00:00:00', 'bucket-origin'],
      ['one hop too many', 'range(2)', 'range(3)'],
      ['hops that run forward', '- k', '+ k'],
    ],
  },
  {
    source: `SELECT usr, session_window.start AS s, session_window.end AS e, count(*) AS n
      FROM events GROUP BY usr, session_window(ts, '30 minutes')`,
    right: `WITH marked AS (
        SELECT usr, ts, CASE WHEN ts - lag(ts) OVER (PARTITION BY usr ORDER BY ts) <= INTERVAL 30 MINUTE
          THEN 0 ELSE 1 END AS opens FROM events WHERE ts IS NOT NULL
      ), numbered AS (SELECT *, sum(opens) OVER (PARTITION BY usr ORDER BY ts) AS k FROM marked)
      SELECT usr, min(ts) AS s, max(ts) + INTERVAL 30 MINUTE AS e, count(*) AS n
      FROM numbered GROUP BY usr, k`,
    mistakes: [
      ['< for <= at a session gap', '<=', '<', 'session-gap'],
      ['a session that ends at its last row', 'max(ts) + INTERVAL 30 MINUTE', 'max(ts)'],
      ['gaps measured across users', 'lag(ts) OVER (PARTITION BY usr', 'lag(ts) OVER ('],
      [
        'a gap counted in minute boundaries',
        /ts - (lag.*?ts\)) <= INTERVAL 30 MINUTE/,
        "date_diff('minute', $1, ts) <= 30",
      ],
    ],
  },
  {
    source: `SELECT id, amount / 4 AS a, amount DIV 4 AS b, pmod(amount, 4) AS c,
      CAST(score AS INT) AS e, round(price, 1) AS f FROM events`,
    right: `SELECT id, amount / 4 AS a, CAST(trunc(amount / 4) AS BIGINT) AS b, (amount % 4 + 4) % 4 AS c,
      CAST(trunc(score) AS INT) AS e, round(price, 1) AS f FROM events`,
    mistakes: [
      ['integer division', 'amount / 4 AS a', 'amount // 4 AS a', 'integer-division'],
      ['floor for truncation', 'trunc(amount', 'floor(amount'],
      ['% for pmod', '(amount % 4 + 4) % 4', 'amount % 4', 'remainder-sign'],
      ['a cast that rounds', 'trunc(score)', 'score', 'rounding'],
      ['halves to even', 'round(price', 'round_even(price', 'rounding'],
    ],
  },
  {
    source: `SELECT id, timestampdiff(HOUR, TIMESTAMP '2024-03-01 10:30:00', ts) AS a FROM events`,
    right: `SELECT id, date_sub('hour', TIMESTAMP '2024-03-01 10:30:00', ts) AS a FROM events`,
    mistakes: [['starts of hours for whole hours', 'date_sub', 'date_diff', 'time-difference']],
  },
  {
    source: `SELECT id, dayofweek(d) AS a, months_between(d, DATE '2020-01-31') >= 0 AS b,
      CAST(ts AS BIGINT) AS c, add_months(d, 1) AS e, weekofyear(d) AS f FROM events`,
    right: `SELECT id, dayofweek(d) + 1 AS a, d >= DATE '2020-01-31' AS b, floor(epoch_us(ts) / 1e6) AS c,
      CAST(d + INTERVAL 1 MONTH AS DATE) AS e, week(d) AS f FROM events`,
    mistakes: [
      ['Sunday as day 0', '(d) + 1', '(d)'],
      ['an epoch that keeps its fraction', 'floor(epoch_us(ts) / 1e6)', 'epoch(ts)'],
      ['an epoch truncated before 1970', 'floor(', 'trunc(', 'before-1970'],
      ['30 days for a month', '1 MONTH', '30 DAY'],
      ['weeks counted from 1 January', ' week(d)', ' (dayofyear(d) + 6) // 7'],
    ],
  },
  {
    source: `SELECT u.region, count(DISTINCT e.kind) AS kinds, stddev(e.score) AS spread
      FROM events e LEFT JOIN users u ON e.usr = u.usr
      WHERE e.amount >= 250 AND e.kind LIKE 'buy%' GROUP BY u.region`,
    right: `SELECT u.region, count(DISTINCT e.kind) AS kinds, stddev_samp(e.score) AS spread
      FROM events e LEFT JOIN users u ON e.usr = u.usr
      WHERE e.amount >= 250 AND e.kind LIKE 'buy%' GROUP BY u.region`,
    mistakes: [
      ['an inner join for a left join', 'LEFT JOIN', 'JOIN', 'join-type'],
      ['a lost DISTINCT', 'DISTINCT ', '', 'duplicates'],
      ['the population for the sample', '_samp', '_pop', 'sample-or-population'],
      ['> for >=', '>=', '>', 'boundary'],
      ['ILIKE for LIKE', 'LIKE', 'ILIKE'],
      ['a join on which NULLs match', 'usr = u', 'usr IS NOT DISTINCT FROM u', 'null-handling'],
    ],
  },
  {
    source: `SELECT concat(usr, ':', kind) AS label, length(usr) AS size FROM events
      WHERE usr NOT IN (SELECT usr FROM users) UNION ALL SELECT region, 0 FROM users`,
    right: `SELECT usr || ':' || kind AS label, length(usr) AS size FROM events
      WHERE usr NOT IN (SELECT usr FROM users) UNION ALL SELECT region, 0 FROM users`,
    mistakes: [
      [
        'a concat that skips NULLs',
        "usr || ':' || kind",
        "concat(usr, ':', kind)",
        'null-handling',
      ],
      ['bytes for characters', 'length', 'strlen'],
      ['UNION for UNION ALL', 'UNION ALL', 'UNION', 'duplicates'],
      [
        'NOT EXISTS for NOT IN',
        'usr NOT IN (SELECT usr FROM users)',
        'NOT EXISTS (SELECT 1 FROM users u WHERE u.usr = events.usr)',
      ],
    ],
  },
  {
    source: `SELECT id, price FROM events
      QUALIFY row_number() OVER (PARTITION BY usr ORDER BY price DESC, id) <= 3 ORDER BY price, id LIMIT 10`,
    right: `SELECT id, price FROM events
      QUALIFY row_number() OVER (PARTITION BY usr ORDER BY price DESC, id) <= 3 ORDER BY price NULLS FIRST, id LIMIT 10`,
    mistakes: [
      ['NULLs last in the result', ' NULLS FIRST', '', 'null-order'],
      ['a top 2 for a top 3', '<= 3', '< 3', 'boundary'],
      ['a lost LIMIT', ' LIMIT 10', ''],
    ],
  },
];
