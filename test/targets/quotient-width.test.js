import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/translate/index.js';

const SCHEMA = 'CREATE TABLE numbers (n INT);';

for (const [to, open] of EMBEDDED_ENGINES) {
  test.serial(`${to}: a product of what DIV gives has 64 bits`, async (t) => {
    const engine = await open();
    t.teardown(() => engine.close());
    await engine.query(SCHEMA);
    await engine.query('INSERT INTO numbers VALUES (1000000)');
    const source = 'SELECT q * q AS product FROM (SELECT n DIV 10 AS q FROM numbers)';
    const { sql } = translate(source, { from: 'databricks', to, schema: SCHEMA });
    const [[product]] = (await engine.query(sql)).rows;
    t.is(Number(product.spelling ?? product), 100_000 ** 2);
  });
}
