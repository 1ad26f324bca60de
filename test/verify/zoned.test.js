import test from 'ava';
import { checker } from './support.js';

const schema = `CREATE TABLE events (
  id INT NOT NULL, ts TIMESTAMP, wall TIMESTAMP_NTZ, times ARRAY<TIMESTAMP>, walls ARRAY<TIMESTAMP_NTZ>)`;
const options = { schema, instants: 'zoned', timeZone: 'America/New_York', rounds: 20 };
const select = (values) => `SELECT id, ${values} FROM events`;

for (const to of ['duckdb', 'postgres']) {
  const check = checker(test, to, options);

  test.serial(`${to}: the translation agrees over zoned columns`, async (t) => {
    const values =
      "ts, wall, times, walls, date_trunc('DAY', ts) AS day, now() AS seen, hour(now()) AS h";
    t.like(await check(select(values)), { status: 'agrees' });
  });

  test.serial(`${to}: SQL for timestamptz is right, and SQL for times in UTC is not`, async (t) => {
    const day = (time) => ({
      against: select(`CAST(${time} AT TIME ZONE 'America/New_York' AS DATE) AS d`),
    });
    const source = select('to_date(ts) AS d');
    t.like(await check(source, day('ts')), { status: 'agrees' });
    t.like(await check(source, day("ts AT TIME ZONE 'UTC'")), { status: 'mismatch' });
  });
}
