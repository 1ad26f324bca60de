// Queries that group twice, with a HAVING each time. Few tables get a row through those, so the
// search must keep to the ones that did.
import test from 'ava';
import { checker } from './support.js';

const check = checker(test, 'duckdb');

const BUSY_HOURS = `
  WITH hourly AS (
    SELECT date_trunc('hour', ts) AS hr, usr, sum(price) AS spent FROM events
    WHERE kind = 'done' AND price >= 2.50 GROUP BY date_trunc('hour', ts), usr HAVING count(*) > 1
  ), known AS (SELECT usr, region FROM users WHERE region NOT IN ('test', 'demo')),
  placed AS (
    SELECT k.region, h.spent FROM hourly h JOIN known k ON k.usr = h.usr WHERE hour(h.hr) BETWEEN 7 AND 19
  )
  SELECT region, max(spent) AS best FROM placed GROUP BY region HAVING sum(spent) > 100`;

const RISKY_PAYMENTS = `
  WITH failed AS (SELECT usr, kind, ts FROM events WHERE NOT ok),
  big AS (
    SELECT e.id, e.usr, e.amount, e.ts FROM events e LEFT JOIN users u ON u.usr = e.usr
    WHERE u.usr IS NULL AND e.amount > 250000 AND e.amount % 100 = 0
  ), risky AS (
    SELECT b.id, b.usr, count(DISTINCT f.kind) AS kinds FROM big b
    JOIN failed f ON f.usr = b.usr AND f.ts >= b.ts - INTERVAL '15' MINUTE AND f.ts < b.ts
    GROUP BY b.id, b.usr HAVING count(*) >= 3
  )
  SELECT usr, count(*) AS payments FROM risky GROUP BY usr HAVING max(kinds) >= 2`;

const SHORT_OF_STOCK = `
  WITH demand AS (
    SELECT usr, sum(amount) / 28 AS per_day FROM events
    WHERE ok IS NOT TRUE GROUP BY usr HAVING sum(amount) >= 14
  ), short AS (
    SELECT e.usr, e.kind FROM events e JOIN demand d ON d.usr = e.usr
    WHERE e.ok AND coalesce(e.amount, 0) < d.per_day * 7
  )
  SELECT u.region, count(*) AS n FROM short s LEFT JOIN users u ON u.usr = s.usr
  GROUP BY u.region HAVING count(DISTINCT s.kind) >= 2`;

const BEST_CUSTOMERS = `
  WITH paid AS (
    SELECT usr, sum(amount) AS net FROM events WHERE kind IN ('paid', 'partial')
    GROUP BY usr HAVING count(*) > 2
  ), ranked AS (
    SELECT u.region, p.net, dense_rank() OVER (PARTITION BY u.region ORDER BY p.net DESC) AS place
    FROM users u JOIN paid p ON p.usr = u.usr AND p.net > 500 WHERE u.region <> 'test'
  )
  SELECT region, sum(net) AS net FROM ranked WHERE place <= 4 GROUP BY region HAVING count(*) > 1`;

for (const [source, right, wrong] of [
  [BEST_CUSTOMERS, 'p.net DESC', 'p.net ASC'],
  [BEST_CUSTOMERS, 'place <= 4', 'place <= 5'],
  [BUSY_HOURS, 'sum(spent) > 100', 'sum(spent) >= 100'],
  [BUSY_HOURS, 'AND 19', 'AND 20'],
  [RISKY_PAYMENTS, 'f.ts < b.ts', 'f.ts <= b.ts'],
  [RISKY_PAYMENTS, 'max(kinds) >= 2', 'max(kinds) >= 1'],
  [SHORT_OF_STOCK, '< d.per_day', '<= d.per_day'],
]) {
  test.serial(`catches ${wrong} for ${right}`, async (t) => {
    const { status } = await check(source, { against: source.replace(right, wrong) });
    t.is(status, 'mismatch');
  });
}
