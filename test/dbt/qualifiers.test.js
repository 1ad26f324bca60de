// A model may qualify a column by the name that a ref or a source stands for.
import test from 'ava';
import { translate } from '../../src/translate/index.js';

const ORDERS = "{{ ref('orders') }}";
const USD = "{{ source('prices', 'usd') }}";

for (const [table, written, expected] of [
  [ORDERS, 'orders.id', 'orders.id'],
  [ORDERS, 'orders.*', 'orders.*'],
  [ORDERS, `${ORDERS}.id`, `${ORDERS}.id`],
  [USD, 'usd.price', 'usd.price'],
  [USD, 'prices.usd.price', 'usd.price'],
]) {
  test(`${written} is a column of ${table}, and no field of a struct`, (t) => {
    for (const to of ['duckdb', 'postgres', 'bigquery']) {
      const source = `SELECT ${written} FROM ${table} CROSS JOIN u`;
      const { status, sql } = translate(source, { from: 'databricks', to });
      t.is(status, 'exact', to);
      t.is(sql.split('\n')[0], `SELECT ${expected}`, to);
    }
  });
}

test('an alias hides the name that a ref stands for', (t) => {
  const source = `SELECT orders.* FROM ${ORDERS} AS o`;
  t.is(translate(source, { from: 'databricks', to: 'duckdb' }).status, 'refused');
});
