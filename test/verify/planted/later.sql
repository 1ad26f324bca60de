-- case: first and second orders
WITH steps AS (
  SELECT customer_id, ts, total, {lead ~ lag}(ts) OVER (PARTITION BY customer_id ORDER BY ts, id) AS next_ts, row_number() OVER (PARTITION BY customer_id ORDER BY ts, id) AS nth
  FROM orders WHERE ts IS NOT NULL AND {channel NOT IN ('phone', 'fax') ~ channel <> 'phone' ~= NOT (channel = 'phone' OR channel = 'fax')}
), quick AS (
  SELECT customer_id, total FROM steps WHERE nth = {1 ~ 2} AND next_ts {< ~ <=} ts + INTERVAL {7 DAY ~ 6 DAY ~= 168 HOUR}
), locals AS (
  SELECT id, tier FROM customers WHERE {upper(country) ~ country} = 'GB' AND {referrer_id IS NULL ~ coalesce(referrer_id, 0) = 0}
)
SELECT l.tier, count(*) AS n, {max(q.total) - min(q.total) ~ max(q.total)} AS spread FROM locals l JOIN quick q ON q.customer_id = l.id GROUP BY l.tier HAVING {min ~ max}(q.total) {>= ~ >} 15.25

-- case: sites that lose stock
WITH lost AS (
  SELECT product_id, site, qty FROM moves WHERE kind = 'lost' AND ts BETWEEN TIMESTAMP '2023-10-01 00:00:00' AND TIMESTAMP {'2023-12-31 23:59:59' ~ '2024-01-01 00:00:00' ~ '2023-12-31 00:00:00'}
), dear AS (
  SELECT id, cost FROM products WHERE cost {> ~ >=} 30 {OR ~ AND} {sku LIKE '%-X' ~ sku LIKE '%-X%' ~ sku LIKE '%X' ~= right(sku, 2) = '-X'}
), held AS (
  SELECT site, {count(DISTINCT product_id) ~ count(product_id)} AS kinds FROM stock WHERE qty {<> ~ >} 0 GROUP BY site
)
SELECT l.site, h.kinds, sum({l.qty * d.cost ~ abs(l.qty) * d.cost ~= d.cost * l.qty}) AS worth
FROM lost l JOIN dear d ON d.id = l.product_id {LEFT JOIN ~ JOIN} held h ON h.site {= ~ IS NOT DISTINCT FROM} l.site GROUP BY l.site, h.kinds HAVING count(*) {<= 2 ~ < 2 ~ <= 3}

-- case: plans that overlap
WITH dated AS (
  SELECT customer_id, plan, starts, {coalesce(ends, starts + 365) ~ coalesce(ends, starts + 366) ~ ends} AS ends FROM plans WHERE seats {>= 5 ~ > 5 ~ >= 4 ~= > 4}
), clashes AS (
  SELECT a.customer_id, {least ~ greatest}(a.ends, b.ends) AS last_day FROM dated a JOIN dated b ON b.customer_id = a.customer_id AND a.starts {< ~ <=} b.starts AND b.starts {<= ~ <} a.ends {AND a.plan <> b.plan ~ }
), calm AS (
  SELECT id, name FROM customers c WHERE NOT EXISTS (SELECT 1 FROM tickets t WHERE t.customer_id = c.id AND t.priority {= ~ <=} 1 {AND t.score < 3 ~ AND t.score <= 3 ~ })
)
SELECT {DISTINCT ~ } m.name, x.last_day FROM clashes x JOIN calm m ON m.id = x.customer_id

-- case: the share of a device
WITH seen AS (
  SELECT customer_id, device, {least(seconds, 900) ~ least(seconds, 901) ~ CASE WHEN seconds > 900 THEN 900 ELSE seconds END} AS seconds FROM visits WHERE {page NOT LIKE '/admin%' ~ page NOT LIKE '/admin/%' ~ page <> '/admin'} AND ts {> ~ >=} TIMESTAMP '2024-08-15 12:00:00'
), spent AS (
  SELECT c.country, r.device, sum(r.seconds) AS seconds FROM seen r JOIN customers c ON c.id = r.customer_id {AND c.active ~ AND c.active IS NOT NULL ~= WHERE c.active} GROUP BY c.country, r.device
), shared AS (
  SELECT country, device, seconds, {sum ~ max}(seconds) OVER ({PARTITION BY country ~ PARTITION BY device}) AS whole FROM spent
)
SELECT country, device FROM shared WHERE seconds * {2 ~ 3} {>= ~ >} whole AND whole {> ~ >=} 60

-- case: refunds above the price
WITH back AS (
  SELECT order_id, sum(amount) AS amount, {count(reason) ~ count(*) ~ count(DISTINCT reason)} AS reasons FROM refunds WHERE {amount IS NOT NULL ~ amount > 0} GROUP BY order_id
), worth AS (
  SELECT order_id, {sum(qty * price) ~ sum(qty) * max(price) ~ sum(DISTINCT qty * price)} AS amount FROM items WHERE product_id {NOT IN (7, 13) ~ NOT IN (7) ~ NOT BETWEEN 7 AND 13} GROUP BY order_id
), open_orders AS (
  SELECT id, discount FROM orders WHERE {quarter(ts) = 2 ~ month(ts) BETWEEN 4 AND 7 ~ month(ts) BETWEEN 5 AND 6 ~= month(ts) IN (4, 5, 6)}
)
SELECT o.id, b.reasons FROM open_orders o JOIN back b ON b.order_id = o.id {LEFT JOIN ~ JOIN} worth w ON w.order_id = o.id
WHERE b.amount {> ~ >=} {coalesce(w.amount, 0) ~ w.amount} {- coalesce(o.discount, 0) ~ - o.discount ~ }

-- case: a merge of rates
MERGE INTO daily d USING (
  SELECT CAST(o.shipped_at AS DATE) AS day, o.channel, count(*) AS n, sum(o.total) AS revenue FROM orders o
  WHERE o.shipped_at {> ~ >=} o.ts AND o.id {NOT IN (SELECT order_id FROM refunds WHERE order_id IS NOT NULL) ~ NOT IN (SELECT order_id FROM refunds)} GROUP BY 1, 2
) s ON d.day = s.day AND d.channel {= ~ IS NOT DISTINCT FROM} s.channel {AND d.day {>= ~ >} DATE '2024-09-01' ~ }
WHEN MATCHED AND (d.n <> s.n {OR ~ AND} d.revenue {<> ~ IS DISTINCT FROM ~ <} s.revenue) THEN UPDATE SET n = {s.n ~ d.n + s.n}, revenue = {greatest(d.revenue, s.revenue) ~ s.revenue ~= greatest(s.revenue, d.revenue)}
WHEN NOT MATCHED AND s.n {< 3 ~ <= 3 ~ < 2} THEN INSERT (day, channel, n, revenue) VALUES (s.day, s.channel, s.n, {s.revenue ~ coalesce(s.revenue, 0)})

-- case: points that lapse
UPDATE balances SET points = CASE WHEN points {> ~ >=} 500 THEN {points - 100 ~ 400} ELSE {0 ~ least(points, 0)} END, tier = {nullif(tier, 'new') ~ tier ~= CASE WHEN tier <> 'new' THEN tier END}
WHERE {(seen IS NULL OR seen {< ~ <=} TIMESTAMP '2022-06-30 00:00:00') ~ seen < TIMESTAMP '2022-06-30 00:00:00'}
  AND spent {< ~ <=} (SELECT {min ~ max}(fee) FROM plans p WHERE p.customer_id = balances.id {AND p.ends IS NULL ~ })
