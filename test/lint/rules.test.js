// The edges of the rules, beyond their examples.
import test from 'ava';
import { check } from '../../src/lint/index.js';
import { changed, marked, rulesFired, withTables } from './support.js';

const over = (call) => `SELECT ${call} AS x FROM events`;
const ranked = (window, condition = 'n = 1') =>
  `SELECT * FROM (SELECT *, row_number() OVER (${window}) AS n FROM events) WHERE ${condition}`;
const table = (name, lengths) => `TABLE(${name}(TABLE events, DESCRIPTOR(ts), ${lengths}))`;
const HOURS = table('TUMBLE', "INTERVAL '1' HOUR");
const STEPS = table('CUMULATE', "INTERVAL '1' HOUR, INTERVAL '1' DAY");
const hourly = (source, time = 'ts') =>
  `SELECT COUNT(*) FROM ${source} GROUP BY TUMBLE(${time}, INTERVAL '1' HOUR)`;

const DATABRICKS = {
  'compared-with-null': {
    fires: [
      'SELECT id FROM events WHERE usr = NULL',
      'SELECT id FROM events WHERE NULL != usr',
      "SELECT id FROM events WHERE usr NOT IN ('ann', NULL)",
      over("CASE usr WHEN NULL THEN 'none' ELSE usr END"),
      'DELETE FROM events WHERE usr == NULL',
    ],
    quiet: [
      'SELECT id FROM events WHERE usr <=> NULL',
      'SELECT id FROM events WHERE usr IS DISTINCT FROM NULL',
      "SELECT id FROM events WHERE usr IN ('ann', NULL)",
      'UPDATE events SET usr = NULL WHERE id = 1',
      'SELECT NULL = NULL',
    ],
  },
  'compared-with-itself': {
    fires: [
      'SELECT id FROM events e JOIN users u ON E.usr = e.USR',
      'SELECT id FROM events WHERE EXISTS (SELECT 1 FROM users WHERE usr = usr)',
      'MERGE INTO a USING b ON a.id = a.id WHEN MATCHED THEN DELETE',
    ],
    quiet: [
      'SELECT id FROM events WHERE 1 = 1',
      'SELECT a.id FROM events a JOIN events b ON a.id = b.id',
      'UPDATE events SET usr = usr',
      'SELECT 1 FROM t WHERE `a.b` = a.b',
      'SELECT 1 FROM t WHERE ${a}.id = ${b}.id',
    ],
  },
  'unreachable-branch': {
    fires: [
      over('CASE WHEN id > 1 THEN 1 WHEN id > 2 THEN 2 WHEN ID>1 THEN 3 END'),
      over("CASE kind WHEN 'a' THEN 1 WHEN 'a' THEN 2.5 END"),
    ],
    quiet: [
      over("CASE kind WHEN 'a' THEN 1 WHEN 'A' THEN 2 END"),
      over("CASE kind WHEN 'a' THEN 1 WHEN 'a' THEN 1 END"),
      over('CASE WHEN rand() < 0.5 THEN 1 WHEN rand() < 0.5 THEN 2 END'),
      over('CASE WHEN id = ? THEN 1 WHEN id = ? THEN 2 END'),
      over('CASE {% if a %} WHEN id = 1 THEN 1 {% endif %} WHEN id = 1 THEN 2 END'),
    ],
  },
  'swapped-columns': {
    fires: [
      'SELECT a, b FROM t UNION SELECT b, a FROM u',
      'SELECT a, b FROM t EXCEPT SELECT x AS b, y AS a FROM t',
      'WITH x AS (SELECT a, b FROM t), y AS (SELECT b, a FROM u) TABLE x UNION ALL TABLE y',
      'INSERT INTO users SELECT kind AS region, usr, d FROM events',
      'INSERT INTO t (a, b) SELECT b, a FROM u',
    ],
    quiet: [
      'SELECT a, b FROM t UNION ALL SELECT b, a FROM t',
      'SELECT a, b FROM t UNION ALL SELECT b AS a, a AS b FROM u',
      'SELECT a, b FROM t UNION ALL SELECT b, c FROM u',
      'SELECT *, a, b FROM t UNION ALL SELECT *, b, a FROM u',
      'SELECT a, b FROM t UNION ALL SELECT {% if x %} b, {% endif %} a FROM u',
      'INSERT INTO users BY NAME SELECT kind AS region, usr, d AS joined FROM events',
      'INSERT INTO users (region, usr) SELECT kind AS region, usr FROM events',
    ],
  },
  'last-value-default-frame': {
    fires: [
      over('last(amount) OVER (ORDER BY id)'),
      over('nth_value(amount, 2) OVER (ORDER BY id)'),
      `${over('last_value(amount) OVER w')} WINDOW w AS (ORDER BY id)`,
      `CREATE VIEW v AS ${over('last(amount) OVER (ORDER BY id)')}`,
      `SELECT (SELECT max(x) FROM (${over('last(amount) OVER (ORDER BY id)')}))`,
      "{{ config(alias='a') }} SELECT last(v) OVER (ORDER BY t) FROM {{ ref('b') }}",
      'SELECT a {% if x %}, last(v) OVER (ORDER BY t) AS b {% endif %} FROM t',
      `MERGE INTO t USING (SELECT id, last(v) OVER (ORDER BY id) AS v FROM u) s ON t.id = s.id
       WHEN MATCHED THEN UPDATE SET v = s.v`,
    ],
    quiet: [
      over('last(amount, true) OVER (ORDER BY id)'),
      over('last_value(amount) IGNORE NULLS OVER (ORDER BY id)'),
      over('last(amount) OVER (PARTITION BY usr)'),
      over('last(amount) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING)'),
      over('nth_value(amount, 1) OVER (ORDER BY id)'),
      over('first_value(amount) OVER (ORDER BY id)'),
      over('last(amount) OVER undefined_window'),
    ],
  },
  'running-total-ties': {
    fires: [
      over('sum(amount) OVER (ORDER BY d)'),
      "SELECT sum(v) OVER (ORDER BY day) FROM (SELECT date_trunc('DAY', t) AS day, v FROM log)",
    ],
    quiet: [
      'SELECT sum(sum(amount)) OVER (ORDER BY d) FROM events GROUP BY d',
      `WITH days AS (SELECT CAST(ts AS DATE) AS day, sum(amount) AS s FROM events GROUP BY 1)
       SELECT sum(s) OVER (ORDER BY day) FROM days`,
      over('sum(amount) OVER (ORDER BY d, id)'),
      over('sum(amount) OVER (ORDER BY d RANGE UNBOUNDED PRECEDING)'),
      over('max(amount) OVER (ORDER BY d)'),
      'SELECT sum(v) OVER (ORDER BY day) FROM daily',
    ],
  },
  'arbitrary-dedup': {
    fires: [
      ranked('PARTITION BY usr ORDER BY 1'),
      ranked('PARTITION BY usr, kind ORDER BY kind DESC, NULL', '2 > n'),
      'SELECT * FROM t QUALIFY rank() OVER (PARTITION BY k ORDER BY k) = 1',
      `WITH a AS (SELECT row_number() OVER (PARTITION BY k ORDER BY k) AS n FROM t),
       b AS (SELECT n AS m FROM a) SELECT * FROM b WHERE m = 1`,
    ],
    quiet: [
      over('row_number() OVER (ORDER BY 1)'),
      ranked('PARTITION BY usr ORDER BY usr, id'),
      ranked('PARTITION BY usr ORDER BY rand()'),
      ranked('PARTITION BY usr ORDER BY {{ key }}'),
      ranked('PARTITION BY usr ORDER BY usr', 'n = amount'),
    ],
  },
  'rows-over-dates': {
    fires: [over("sum(amount) OVER (ORDER BY date_trunc('DAY', ts) ROWS 6 PRECEDING)")],
    quiet: [
      over('sum(amount) OVER (ORDER BY ts ROWS 6 PRECEDING)'),
      over('sum(amount) OVER (ORDER BY d ROWS UNBOUNDED PRECEDING)'),
    ],
  },
  'empty-frame': {
    fires: [
      over('sum(amount) OVER (ORDER BY id ROWS 1 FOLLOWING)'),
      over('sum(amount) OVER (ORDER BY ts RANGE BETWEEN CURRENT ROW AND INTERVAL 1 DAY PRECEDING)'),
    ],
    quiet: [
      over('sum(amount) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 0 PRECEDING)'),
      over('sum(amount) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING)'),
      over('sum(amount) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND ${n} PRECEDING)'),
      over('sum(amount) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 3 PRECEDING)'),
    ],
  },
  'week-starts-on-thursday': {
    fires: ["SELECT count(*) FROM events GROUP BY window(ts, '28 days', '7 days')"],
    quiet: ["SELECT count(*) FROM events GROUP BY window(ts, '7 days', '1 day')"],
  },
  'filter-defeats-lag': {
    fires: [`${over('lead(kind) OVER (ORDER BY id)')} WHERE id > 0 AND 'buy' = kind`],
    quiet: [
      `${over('lag(amount) OVER (ORDER BY d, id)')} WHERE d = current_date`,
      `${over('lag(amount) OVER (ORDER BY id)')} WHERE usr = 'ann'`,
      `${over('lag(amount) OVER (ORDER BY id)')} WHERE id = amount`,
      `${over('lag(amount) OVER (ORDER BY id)')} WHERE id = 1 OR id = 2`,
    ],
  },
  'filter-changes-lag': {
    fires: [
      `${over('lead(amount) OVER (ORDER BY id)')} WHERE id < 5`,
      `${over('lag(amount) OVER (ORDER BY id DESC)')} WHERE 5 > id`,
      `${over('lag(amount) OVER (ORDER BY ts)')}
       {% if is_incremental() %} WHERE ts > (SELECT max(ts) FROM {{ this }}) {% endif %}`,
    ],
    quiet: [`${over('lag(amount) OVER (ORDER BY id)')} WHERE id < 5`],
  },
  'minutes-for-months': {
    fires: [
      "to_date(usr, 'mm/dd/yyyy')",
      "unix_timestamp(usr, 'yyyymmdd')",
      "to_timestamp(usr, 'yyyy-mm-dd')",
      "from_unixtime(id, 'yyyy-mm')",
      "date_format(ts, 'yyyy-MM-dd HH:MM:ss')",
    ].map(over),
    quiet: ['yyyyMMddHHmmss', 'HH:mm dd/MM', 'mm:ss', 'dd HH:mm', 'HH MM/dd', 'mm'].map((pattern) =>
      over(`date_format(ts, '${pattern}')`),
    ),
  },
  'unknown-column': {
    fires: ['SELECT b FROM (SELECT a FROM undeclared)'],
    quiet: ['SELECT b FROM undeclared', 'SELECT b FROM (SELECT {{ columns() }} FROM t)'],
  },
  'over-not-by-time': { fires: [], quiet: [over('sum(amount) OVER (ORDER BY id DESC)')] },
};

const FLINK = {
  'unknown-column': {
    fires: ['SELECT * FROM events, UNNEST(nope)'],
    quiet: ['SELECT * FROM events, LATERAL TABLE(search(products, DESCRIPTOR(usr), usr))'],
  },
  'last-value-default-frame': { fires: [], quiet: [over('LAST_VALUE(amount) OVER (ORDER BY ts)')] },
  'empty-frame': {
    fires: [over('SUM(amount) OVER (ORDER BY ts ROWS BETWEEN 1 PRECEDING AND 2 PRECEDING)')],
    quiet: [],
  },
  'hop-arguments-swapped': {
    fires: ["SELECT COUNT(*) FROM events GROUP BY HOP(ts, INTERVAL '1' HOUR, INTERVAL '5' MINUTE)"],
    quiet: [`SELECT * FROM ${table('HOP', "INTERVAL '1' HOUR, INTERVAL '60' MINUTE")}`],
  },
  'grouped-by-one-bound': {
    fires: [
      `SELECT COUNT(*) FROM ${HOURS} GROUP BY window_end`,
      `SELECT COUNT(*) FROM (SELECT window_start AS s FROM ${STEPS}) GROUP BY s`,
      `SET 'execution.runtime-mode' = 'batch'; SELECT COUNT(*) FROM ${STEPS} GROUP BY window_start`,
    ],
    quiet: [
      `SET 'execution.runtime-mode' = 'batch'; SELECT COUNT(*) FROM ${HOURS} GROUP BY window_start`,
      `SELECT MAX(n) FROM (SELECT window_start, COUNT(*) AS n FROM ${STEPS}
       GROUP BY window_start, window_end) GROUP BY window_start`,
    ],
  },
  'processing-time': {
    fires: [`CREATE TABLE t (a INT, p AS PROCTIME()); ${hourly('t', 'p')}`],
    quiet: ['SELECT PROCTIME() AS seen FROM events'],
  },
  'week-based-year': { fires: [], quiet: [over("DATE_FORMAT(ts, 'YYYYww')")] },
  'over-not-by-time': {
    fires: [
      over('SUM(amount) OVER (PARTITION BY usr)'),
      over('SUM(amount) OVER (ORDER BY ts DESC)'),
      over('SUM(amount) OVER (ORDER BY ts, id)'),
      over('SUM(amount) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING)'),
      over('ROW_NUMBER() OVER (ORDER BY id)'),
    ],
    quiet: [
      over('SUM(amount) OVER (ORDER BY id RANGE UNBOUNDED PRECEDING)'),
      over('SUM(amount) OVER (ORDER BY id)'),
      ranked('PARTITION BY usr ORDER BY amount DESC', 'n <= 3'),
      ranked('PARTITION BY usr ORDER BY amount DESC', 'n <= ${top}'),
      'SELECT SUM(v) OVER (ORDER BY t ROWS 2 PRECEDING) FROM undeclared',
    ],
  },
  'following-in-stream': {
    fires: [over('LEAD(amount) OVER (ORDER BY ts)'), over('NTILE(2) OVER (ORDER BY ts)')],
    quiet: [over('SUM(amount) OVER (ORDER BY ts ROWS 0 PRECEDING)')],
  },
  'different-over-windows': {
    fires: [over('SUM(amount) OVER (ORDER BY ts) + ROW_NUMBER() OVER (ORDER BY ts)')],
    quiet: [over('SUM(amount) OVER (ORDER BY ts) + LAG(amount) OVER (ORDER BY ts)')],
  },
  'size-not-multiple-of-slide': {
    fires: [],
    quiet: [
      `SELECT * FROM ${table('HOP', "INTERVAL '7' MINUTE, INTERVAL '10' MINUTE")}`,
      "SELECT COUNT(*) FROM events GROUP BY HOP(ts, INTERVAL '7' MINUTE, INTERVAL '10' MINUTE)",
    ],
  },
  'window-without-watermark': {
    fires: [`CREATE TEMPORARY TABLE t (ts TIMESTAMP(3)); ${hourly('t')}`],
    quiet: [
      hourly('undeclared'),
      `CREATE VIEW v AS SELECT ts FROM events; ${hourly('v')}`,
      `CREATE VIEW v AS SELECT ts FROM undeclared; ${hourly('v')}`,
      hourly("(SELECT ts + INTERVAL '1' HOUR AS ts FROM events)"),
    ],
  },
};

for (const [from, cases] of Object.entries({ databricks: DATABRICKS, flink: FLINK })) {
  for (const [rule, { fires, quiet }] of Object.entries(cases)) {
    test(`${from}: ${rule}`, (t) => {
      const options = withTables(from, { rules: { [rule]: 'on' } });
      const count = (sql) => rulesFired(sql, options).filter((name) => name === rule).length;
      t.deepEqual(
        fires.filter((sql) => count(sql) !== 1),
        [],
      );
      t.deepEqual(
        quiet.filter((sql) => count(sql) !== 0 || /syntax/.test(rulesFired(sql, options))),
        [],
      );
    });
  }
}

test('batch mode silences the streaming rules, as an option or from its SET onwards', (t) => {
  const sql = `${over('LEAD(amount) OVER (ORDER BY ts)')};`;
  const mode = (name) => `SET 'execution.runtime-mode' = '${name}';`;
  t.deepEqual(rulesFired(sql, withTables('flink', { batch: true })), []);
  const script = [sql, mode('BATCH'), sql, mode('streaming'), sql].join('\n');
  t.deepEqual(
    check(script, withTables('flink')).findings.map(({ line }) => line),
    [1, 5],
  );
});

test('a syntax error is a finding, and the statements around it are checked', (t) => {
  const sql = ['SELECT lag(a) OVER () FROM t;', 'SELECT (1;', "SELECT '😀', rank() OVER () FROM t"];
  t.deepEqual(marked(sql.join('\n'), { from: 'databricks' }), [
    'missing-window-order: lag(a) OVER ()',
    'syntax-error: ;',
    'missing-window-order: rank() OVER ()',
  ]);
});

test('the cells of a notebook are checked, and other languages are passed over', (t) => {
  const cells = ['-- MAGIC %md # Title', '%python\nprint(1', 'SELECT rank() OVER () FROM t'];
  const notebook = cells.join('\n\n-- COMMAND ----------\n\n');
  t.deepEqual(marked(notebook, { from: 'databricks' }), ['missing-window-order: rank() OVER ()']);
});

test('what only a translation refuses is a finding only for the targets that are named', (t) => {
  const sql =
    'SELECT shout(usr), rank() OVER () FROM events;\nSELECT id FROM events TABLESAMPLE (1 PERCENT)';
  t.deepEqual(rulesFired(sql, withTables()), ['missing-window-order']);
  const { findings } = check(sql, withTables('databricks', { to: ['duckdb', 'postgres'] }));
  t.deepEqual(
    findings.map(({ rule, code, targets }) => [rule, code, targets]),
    [
      ['assumed-on-target', 'unknown-function', ['duckdb', 'postgres']],
      ['missing-window-order', 'missing-window-order', undefined],
      ['refused-on-target', 'unsupported-sample', ['duckdb', 'postgres']],
    ],
  );
});

test('a rule wins over its group, and a group over all', (t) => {
  const sql = over(
    'rank() OVER () + last(id) OVER (ORDER BY id) + sum(id) OVER (ORDER BY id ROWS 1 FOLLOWING)',
  );
  const rules = { 'empty-frame': 'error', suspicious: 'note', all: 'off' };
  t.deepEqual(
    check(sql, withTables('databricks', { rules })).findings.map(
      (it) => `${it.severity} ${it.rule}`,
    ),
    ['note last-value-default-frame', 'error empty-frame'],
  );
  t.throws(() => check(sql, { from: 'spark', rules: { 'empty-frames': 'off' } }), {
    message: /Did you mean empty-frame/,
  });
  t.throws(() => check(sql, { from: 'spark', rules: { style: 'loud' } }), { message: /one of/ });
});

const SUGGESTIONS = [
  ['databricks', 'SELECT id FROM events WHERE NULL <> usr', 'WHERE usr IS NOT NULL'],
  [
    'databricks',
    over('last(id) over (order by id)'),
    'id rows between unbounded preceding and unbounded following)',
  ],
  ['databricks', over('sum(id) OVER (ORDER BY d)'), 'd ROWS UNBOUNDED PRECEDING)'],
  ['databricks', over("date_format(ts, 'yyyy-mm-dd HH:mm')"), "'yyyy-MM-dd HH:mm'"],
  [
    'databricks',
    over('sum(id) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 2 PRECEDING)'),
    '2 PRECEDING AND CURRENT ROW',
  ],
  [
    'flink',
    `SELECT * FROM ${table('HOP', "INTERVAL '2' DAY, INTERVAL '1' DAY")}`,
    "'1' DAY, INTERVAL '2' DAY",
  ],
];

for (const [from, sql, expected] of SUGGESTIONS) {
  test(`an edit that changes the result is a suggestion: ${expected}`, (t) => {
    const [{ fix, suggestion }] = check(sql, withTables(from)).findings;
    t.is(fix, undefined);
    t.true(changed(sql, suggestion).includes(expected));
    t.deepEqual(rulesFired(changed(sql, suggestion), withTables(from)), []);
  });
}
