import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { Dice } from '../../src/verify/data/dice.js';
import { Hints } from '../../src/verify/data/slot.js';
import { withTwin } from '../../src/verify/data/twins.js';
import { leadsIn } from '../../src/verify/leads/differences.js';
import { rowsOf, tableOf } from '../../src/verify/rows.js';
import { tokenize } from '../../src/verify/sql/tokens.js';
import { checker } from './support.js';

const check = checker(test, 'duckdb');

const QUERY = `SELECT u.region, sum(e.amount) AS total FROM events e JOIN users u ON u.usr = e.usr
  WHERE e.kind IN ('buy', 'rent') AND e.amount > 5 GROUP BY u.region`;
const DELETE = "DELETE FROM events WHERE kind IN ('buy', 'rent') AND amount > 5";
const filter = (condition) => ['> 5', `> 5 AND ${condition}`];

for (const [name, source, [before, after], shown] of [
  ['a further member of a list', QUERY, ["'rent'", "'rent', 'lease'"], /lease/],
  ['a further member of a list in a write', DELETE, ["'rent'", "'rent', 'lease'"], /lease/],
  ['an alternative', QUERY, ['e.amount > 5', "(e.amount > 5 OR u.region = 'vip')"], /vip/],
  ['a pattern', QUERY, filter("coalesce(u.region, '') NOT LIKE 'moon%'"), /moon/],
  ['a value of a join key', QUERY, filter("e.usr <> 'robot'"), /robot/],
  ['a number in an unread column', QUERY, filter('e.price IS DISTINCT FROM 777.77'), /777\.77/],
  ['a date', QUERY, filter("e.d IS DISTINCT FROM DATE '2011-11-11'"), /2011-11-11/],
]) {
  test.serial(`tries what only the translation has: ${name}`, async (t) => {
    const found = await check(source, { against: source.replace(before, after) });
    t.is(found.status, 'mismatch');
    t.regex(JSON.stringify(found.counterexample.tables), shown);
  });
}

test.serial('a constant that changes nothing draws no alarm, and --rounds holds', async (t) => {
  const against = QUERY.replace(...filter("e.amount <> -40 AND e.kind <> 'lease'"));
  const { status, datasets } = await check(QUERY, { against, rounds: 30 });
  t.is(status, 'agrees');
  t.true(datasets.compared <= 31);
});

test('a lead is what neither right text has, or what both have and the translation lacks', (t) => {
  const tokens = (sql) => tokenize(sql, TARGETS.get('duckdb').profile);
  const right = [
    'SELECT a FROM t WHERE b IN (1, 2) AND c',
    'SELECT a FROM u WHERE b IN (1, 2) AND c',
  ];
  const leads = (sql) => leadsIn(tokens(sql), right.map(tokens), new Set(['a', 'b', 'c']));
  t.deepEqual(leads('select u."A" from u where u.b in (1, 2) and c'), []);
  t.deepEqual(leads('SELECT a FROM t WHERE b IN (1, 2, -9) AND c')[0], {
    names: ['b'],
    literals: ['-9'],
    areNew: true,
  });
  t.true(leads('SELECT a FROM t WHERE b IN (1, 2)').some(({ names }) => names.includes('c')));
});

test('a twin has copies of the rows that join to it, and of those that join to them', (t) => {
  const type = { kind: 'integer', bits: 32 };
  const [customer, order] = [new Hints(), new Hints()];
  const slot = (hints, isKey = false) => ({ name: 'it', type, hints, isKey });
  const slots = new Map([
    ['customers', [slot(customer, true), slot(new Hints())]],
    ['orders', [slot(order, true), slot(customer)]],
    ['items', [slot(order), slot(new Hints())]],
  ]);
  const rows = { customers: [[1, 7]], orders: [[2, 1]], items: [[2, 9]] };
  const data = new Map([...slots].map(([key, columns]) => [key, tableOf(columns, rows[key])]));
  const dice = Object.assign(new Dice(0), { pick: ([first]) => first });
  const added = [...withTwin(data, slots, dice).values()].map((table) => rowsOf(table).slice(1));
  t.deepEqual(added, [[[121, 7]], [[122, 121]], [[122, 9]]]);
});
