import test from 'ava';
import { TARGET_NAMES } from '../../dialects/index.js';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { schemaOf } from '../../golden/support/tables.js';
import * as builder from '../../src/builder/index.js';
import { translate } from '../../src/translate/index.js';

const { avg, col, count, lag, last, lit, max, rank, rowNumber, sum, table, Window, WindowError } =
  builder;

const schema = schemaOf('databricks');
const items = [
  [1, 'a'],
  [1, 'a'],
  [2, 'a'],
  [1, 'b'],
  [2, 'b'],
  [3, 'b'],
].map(([id, category]) => ({ id, category }));
const byCategory = Window.partitionBy(col('category')).orderBy(col('id'));

function sums(window) {
  const rows = table('t')
    .withColumn('sum', sum(col('id')).over(window))
    .evaluate(items);
  return rows.map((row) => `${row.id} ${row.category} ${row.sum}`).sort();
}

// The expected rows of these two are those of Spark's WindowSpec reference.
test('rangeBetween(currentRow, 1)', (t) => {
  const expected = ['1 b 3', '2 b 5', '3 b 3', '1 a 4', '1 a 4', '2 a 2'];
  t.deepEqual(sums(byCategory.rangeBetween(Window.currentRow, 1)), expected.sort());
});

test('rowsBetween(currentRow, 1)', (t) => {
  const expected = ['1 b 3', '2 b 5', '3 b 3', '1 a 2', '1 a 3', '2 a 2'];
  t.deepEqual(sums(byCategory.rowsBetween(Window.currentRow, 1)), expected.sort());
});

test('a window never changes, and a later call replaces an earlier one', (t) => {
  const before = sums(byCategory);
  const other = byCategory.partitionBy().rowsBetween(0, 0).rowsBetween(-Infinity, Infinity);
  t.deepEqual(sums(byCategory), before);
  t.true(sums(other).every((row) => row.endsWith(' 10')));
});

test('the extreme 64-bit values mean unbounded, as bigints and as doubles', (t) => {
  const whole = ['1 a 4', '1 a 4', '1 b 6', '2 a 4', '2 b 6', '3 b 6'];
  t.deepEqual(sums(byCategory.rowsBetween(-(2n ** 63n), 2n ** 63n - 1n)), whole);
  t.deepEqual(sums(byCategory.rangeBetween(-(2 ** 63), 2 ** 63)), whole);
  t.deepEqual(sums(byCategory.rangeBetween(-(2n ** 40n), 2n ** 40n)), whole);
});

test('an unbounded range may be ordered by several columns, and by text', (t) => {
  const window = Window.orderBy('category', 'id').rangeBetween(Window.unboundedPreceding, 0);
  t.deepEqual(sums(window), ['1 a 2', '1 a 2', '1 b 5', '2 a 4', '2 b 7', '3 b 10']);
});

const SAME_AS_SQL = [
  [
    sum('amount').over(
      Window.partitionBy('usr').orderBy(col('ts').descNullsFirst(), 'id').rowsBetween(-2, 1),
    ),
    'sum(amount) OVER (PARTITION BY usr ORDER BY ts DESC NULLS FIRST, id ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)',
  ],
  [
    last('amount', { ignoreNulls: true }).over(Window.orderBy('id')),
    'last_value(amount) IGNORE NULLS OVER (ORDER BY id)',
  ],
  [lag('score', 2, -1).over(Window.orderBy(['id'])), 'lag(score, 2, -1) OVER (ORDER BY id)'],
  [col('amount').divide(count().over()), 'amount / count(*) OVER ()'],
  [
    avg('price').over(Window.orderBy('amount').rangeBetween(-3, -1)),
    'avg(price) OVER (ORDER BY amount RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING)',
  ],
];

for (const to of TARGET_NAMES) {
  test(`the builder and the parser give the same SQL for ${to}`, (t) => {
    for (const [column, sql] of SAME_AS_SQL) {
      const parsed = translate(`SELECT id, ${sql} AS x FROM events`, {
        from: 'databricks',
        to,
        schema,
      });
      const built = table('events').select('id', column.as('x')).toSql({ to, schema });
      t.deepEqual([built.status, built.sql], [parsed.status, parsed.sql], sql);
    }
  });
}

test('where reads the columns that were added before it', (t) => {
  const best = table('t')
    .withColumn('place', rank().over(Window.partitionBy('category').orderBy(col('id').desc())))
    .where(col('place').leq(1))
    .select('category', 'id')
    .orderBy(col('category').desc());
  t.deepEqual(best.evaluate(items), [
    { category: 'b', id: 3 },
    { category: 'a', id: 2 },
  ]);
});

test('names and values stay data on a real engine', async (t) => {
  const hostile = `x"'\`; DROP TABLE events; -- \\ \${a} {{ b }} */ a.b\n`;
  const query = table('users').select(
    lit(hostile).as(hostile),
    rowNumber().over(Window.orderBy('usr')).as('n'),
  );
  const { sql } = query.where(col('n').equalTo(1)).select(hostile).toSql({ to: 'duckdb', schema });
  const engine = await EMBEDDED_ENGINES.get('duckdb')();
  t.teardown(() => engine.close());
  t.deepEqual(await engine.query(sql), { columns: [hostile], rows: [[hostile]] });
});

test('objects keep their kinds of value, whatever their keys', (t) => {
  const [early, late] = [new Date('1969-12-31T23:59:59.999Z'), new Date('2024-03-10T02:30:00Z')];
  const rows = [
    { at: late, ['__proto__']: 2n ** 60n, x: 0.5 },
    { at: early, constructor: 'c', x: 1 },
  ];
  const result = table('t').withColumn('last', max('at').over()).orderBy('at').evaluate(rows);
  t.deepEqual(result.map(Object.entries), [
    [
      ['at', early],
      ['__proto__', null],
      ['x', 1],
      ['constructor', 'c'],
      ['last', late],
    ],
    [
      ['at', late],
      ['__proto__', 2n ** 60n],
      ['x', 0.5],
      ['constructor', null],
      ['last', late],
    ],
  ]);
});

const overItems = (column) => () => table('t').select(column).evaluate(items);

const FAULTS = [
  ['invalid-frame-bound', 'a fraction', () => Window.rowsBetween(0.5, 1)],
  ['invalid-frame-bound', 'rows beyond 32 bits', () => Window.rowsBetween(-(2 ** 40), 0)],
  [
    'invalid-frame-bound',
    'a start that is unbounded following',
    () => Window.rangeBetween(Window.unboundedFollowing, 0),
  ],
  ['reversed-frame', 'a start after the end', () => Window.rowsBetween(2, 1)],
  [
    'range-without-order',
    'a range offset with no order',
    () => sum('id').over(Window.rangeBetween(-1, 0)),
  ],
  [
    'range-over-several-keys',
    'a range offset over two keys',
    () => sum('id').over(Window.orderBy('a', 'b').rangeBetween(0, 1)),
  ],
  [
    'frame-offset-type',
    'a range offset over text',
    overItems(sum('id').over(Window.orderBy('category').rangeBetween(0, 1))),
  ],
  [
    'frame-offset-type',
    'a range offset over dates',
    () =>
      table('events')
        .select(count().over(Window.orderBy('d').rangeBetween(-1, 0)))
        .toSql({ to: 'duckdb', schema }),
  ],
  ['missing-window-order', 'a rank with no order', overItems(rank().over())],
  ['unknown-column', 'a column that no object has', overItems(col('nope'))],
  ['not-a-window-function', 'a window on a plain column', () => col('id').over()],
  ['misplaced-order', 'a direction in a partition', () => Window.partitionBy(col('id').desc())],
  ['invalid-cell', 'mixed kinds of value', () => table('t').evaluate([{ a: 1 }, { a: 'x' }])],
];

for (const [code, what, build] of FAULTS) {
  test(`${what} is an error`, (t) => {
    t.throws(build, { instanceOf: WindowError, code });
  });
}
