-- case: net revenue by month and country
WITH paid AS (
  SELECT id, customer_id, CAST(date_trunc({'month' ~ 'quarter'}, ts) AS DATE) AS month, total - {coalesce(discount, 0) ~ discount ~= ifnull(discount, 0)} AS net
  FROM orders WHERE status IN ({'paid', 'shipped', 'delivered' ~ 'paid', 'shipped'}) AND {(coupon IS NULL OR coupon NOT LIKE 'STAFF%') ~ coupon NOT LIKE 'STAFF%' ~ (coupon IS NULL OR coupon NOT ILIKE 'STAFF%') ~= coalesce(coupon, '') NOT LIKE 'STAFF%'}
), returned AS (
  SELECT order_id, {sum(amount) ~ sum(DISTINCT amount) ~ max(amount)} AS amount FROM refunds WHERE {reason IS DISTINCT FROM 'goodwill' ~ reason <> 'goodwill'} GROUP BY order_id
), joined AS (
  SELECT p.month, {coalesce(c.country, 'unknown') ~ c.country} AS country, p.customer_id, {greatest(p.net - coalesce(r.amount, 0), 0) ~ p.net - coalesce(r.amount, 0)} AS kept
  FROM paid p LEFT JOIN returned r ON r.order_id = p.id {LEFT JOIN ~ JOIN} customers c ON c.id = p.customer_id
)
SELECT month, country, sum(kept) AS revenue, {count(DISTINCT customer_id) ~ count(customer_id)} AS buyers FROM joined GROUP BY month, country HAVING sum(kept) {>= ~ >} 250

-- case: sessions that reach the checkout
WITH ordered AS (
  SELECT id, customer_id, page, ts, lag(ts) OVER (PARTITION BY {customer_id, device ~ customer_id} ORDER BY ts, id) AS before_ts, device
  FROM visits WHERE ts IS NOT NULL AND customer_id IS NOT NULL AND {lower(device) ~ device} <> 'bot'
), flagged AS (
  SELECT id, customer_id, device, page, ts, CASE WHEN {before_ts IS NULL OR ~ } ts {> ~ >=} before_ts + INTERVAL 30 MINUTE THEN 1 ELSE 0 END AS fresh FROM ordered
), numbered AS (
  SELECT customer_id, device, page, ts, sum(fresh) OVER (PARTITION BY customer_id, device {ORDER BY ts, id ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW ~ ORDER BY ts, id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW ~ ORDER BY id ~= ORDER BY ts, id}) AS nth FROM flagged
), sessions AS (
  SELECT customer_id, nth, min(ts) AS began, {count(*) ~ count(page)} AS hits, {date_sub('minute', min(ts), max(ts)) ~ date_diff('minute', min(ts), max(ts)) ~: timestampdiff(MINUTE, min(ts), max(ts))} AS minutes
  FROM numbered GROUP BY {customer_id, device, nth ~ customer_id, nth} HAVING {max ~ min}(CASE WHEN page = '/checkout' THEN 1 ELSE 0 END) = 1 AND count(*) >= {3 ~ 2}
)
SELECT c.tier, s.nth, s.began, s.hits, s.minutes FROM sessions s JOIN customers c ON c.id = s.customer_id

-- case: best products of each category
WITH sold AS (
  SELECT i.product_id, sum(i.qty) AS units, {sum(i.qty * i.price) ~ sum(i.qty) * max(i.price)} AS sales
  FROM items i {JOIN orders o ON o.id = i.order_id WHERE ~ LEFT JOIN orders o ON o.id = i.order_id AND ~= INNER JOIN orders o ON o.id = i.order_id AND} o.status <> 'cancelled' AND {year(o.ts) = 2024 ~ isoyear(o.ts) = 2024 ~ o.ts BETWEEN DATE '2024-01-01' AND DATE '2024-12-31' ~= o.ts >= DATE '2024-01-01' AND o.ts < DATE '2025-01-01'} GROUP BY i.product_id
), margins AS (
  SELECT p.category, p.sku, s.units, s.sales - s.units * p.cost AS margin FROM sold s JOIN products p ON p.id = s.product_id WHERE {p.retired IS NOT TRUE ~ NOT p.retired ~= NOT coalesce(p.retired, false)}
), ranked AS (
  SELECT category, sku, margin, {dense_rank ~ rank ~ row_number}() OVER (PARTITION BY category ORDER BY {margin DESC ~ margin DESC NULLS FIRST}) AS place, sum(units) OVER ({PARTITION BY category ~ PARTITION BY category ORDER BY margin DESC}) AS category_units FROM margins
)
SELECT category, sku, margin, category_units FROM ranked WHERE place {<= 3 ~ < 3 ~ <= 5}

-- case: agents who miss the target
WITH done AS (
  SELECT t.agent, t.score, t.priority, {date_sub('hour', t.opened, t.closed) ~ date_diff('hour', t.opened, t.closed) ~: timestampdiff(HOUR, t.opened, t.closed)} AS hours, c.tier
  FROM tickets t LEFT JOIN customers c ON c.id = t.customer_id {AND c.active WHERE ~ WHERE c.active AND} t.closed IS NOT NULL AND {dayofweek(t.opened) NOT IN (0, 6) ~ dayofweek(t.opened) NOT IN (1, 7) ~= isodow(t.opened) <= 5 ~: dayofweek(t.opened) NOT IN (1, 7)}
), targets AS (
  SELECT agent, score, hours, CASE {WHEN priority = 1 THEN 4 WHEN tier = 'gold' THEN 8 ~ WHEN tier = 'gold' THEN 8 WHEN priority = 1 THEN 4} WHEN priority {<= ~ <} 3 THEN {24 ~ 48} {ELSE 72 ~ } END AS allowed FROM done
), agents AS (
  SELECT agent, count(*) AS n, {sum(CASE WHEN hours > allowed THEN 1 ELSE 0 END) ~ count(CASE WHEN hours > allowed THEN 1 ELSE 0 END) ~= sum(CASE WHEN hours <= allowed THEN 0 ELSE 1 END) ~= count(*) FILTER (WHERE hours > allowed)} AS late, {avg(score) ~ avg(coalesce(score, 0))} AS score FROM targets GROUP BY agent
)
SELECT agent, n, late, score FROM agents WHERE n >= 4 AND {100.0 * late / n ~ 100 * late // n} > {12.5 ~ 15}

-- case: customers who went quiet
WITH earlier AS (
  SELECT customer_id FROM orders WHERE ts >= TIMESTAMP '2024-01-01 00:00:00' AND ts {< ~ <=} TIMESTAMP '2024-04-01 00:00:00' GROUP BY customer_id HAVING {count(DISTINCT month(ts)) ~ count(*) ~ count(DISTINCT CAST(ts AS DATE))} >= 2
), lately AS (
  SELECT customer_id FROM orders WHERE ts >= TIMESTAMP '2024-04-01 00:00:00' {AND status <> 'cancelled' ~ }
  {UNION ~ INTERSECT ~= UNION ALL}
  SELECT customer_id FROM visits WHERE ts >= TIMESTAMP '2024-04-01 00:00:00' AND {(page = '/cart' OR seconds > 120) ~ page = '/cart' OR seconds > 120}
), quiet AS (
  SELECT customer_id FROM earlier {EXCEPT SELECT customer_id FROM lately ~ WHERE customer_id NOT IN (SELECT customer_id FROM lately)}
)
SELECT c.id, {concat_ws(' / ', c.name, c.country) ~ c.name || ' / ' || c.country ~ concat(c.name, ' / ', c.country)} AS label FROM quiet q JOIN customers c ON c.id = q.customer_id
WHERE NOT EXISTS (SELECT 1 FROM plans p WHERE {p.customer_id = c.id ~ p.customer_id = customer_id} AND {(p.ends IS NULL OR p.ends > DATE '2024-06-30') ~ p.ends > DATE '2024-06-30'})

-- case: orders at the latest rate
WITH located AS (
  SELECT o.id, o.total, CAST(o.ts AS DATE) AS day, {upper(trim(c.country)) ~ upper(c.country) ~ upper(ltrim(c.country)) ~= trim(upper(c.country))} AS country FROM orders o JOIN customers c ON c.id = o.customer_id WHERE o.total > 0
), quoted AS (
  SELECT country, day, {max ~ avg}(rate) AS rate FROM rates WHERE rate {> ~ >=} 0 GROUP BY country, day
), matched AS (
  SELECT l.id, l.country, l.total, q.rate, row_number() OVER (PARTITION BY {l.id ~ l.country, l.day} ORDER BY q.day {DESC ~ ASC}) AS nth
  FROM located l {LEFT JOIN ~ JOIN} quoted q ON q.country = l.country AND q.day {<= ~ <} l.day {AND q.day >= l.day - 7 ~ AND q.day > l.day - 7 ~ }
)
SELECT country, count(*) AS n, {count(*) - count(rate) ~= count(*) FILTER (WHERE rate IS NULL)} AS unpriced, sum({CAST(trunc(total) AS INT) ~ CAST(total AS INT) ~: CAST(total AS INT)} * coalesce(rate, 1)) AS amount FROM matched WHERE nth = 1 GROUP BY country

-- case: stock against the ledger
WITH ledger AS (
  SELECT product_id, site, sum(CASE WHEN kind IN ('in', 'return') THEN qty WHEN kind = 'out' THEN -qty {ELSE 0 ~ ELSE qty ~ } END) AS qty FROM moves WHERE {CAST(ts AS DATE) ~ ts} <= DATE '2024-09-30' GROUP BY product_id, site
), shelf AS (
  SELECT product_id, site, qty - coalesce(reserved, 0) AS qty FROM stock
  QUALIFY rank() OVER (PARTITION BY {product_id, site ~ product_id} ORDER BY counted DESC) = 1
), compared AS (
  SELECT {coalesce(s.product_id, l.product_id) ~ s.product_id} AS product_id, coalesce(s.site, l.site) AS site, s.qty AS held, l.qty AS booked
  FROM shelf s {FULL JOIN ~ LEFT JOIN} ledger l ON l.product_id = s.product_id {AND l.site IS NOT DISTINCT FROM s.site ~ AND l.site = s.site ~ AND coalesce(l.site, '') = coalesce(s.site, '')}
)
SELECT {split_part(p.sku, '-', 2) ~ split_part(p.sku, '-', 1) ~ string_split(p.sku, '-')[2]} AS family, x.site, x.held, x.booked FROM compared x JOIN products p ON p.id = x.product_id
WHERE {abs(coalesce(x.held, 0) - coalesce(x.booked, 0)) ~ coalesce(x.held, 0) - coalesce(x.booked, 0) ~ abs(x.held - x.booked)} > 5

-- case: days above their moving average
WITH days AS (
  SELECT channel, CAST(ts AS DATE) AS day, count(*) AS n FROM orders WHERE ts IS NOT NULL AND {status NOT IN ('test', 'void') ~ coalesce(status, '') NOT IN ('test', 'void')} GROUP BY channel, CAST(ts AS DATE)
), every_day AS (
  SELECT channel, day, n FROM days WHERE day >= DATE '2024-03-01' {UNION ALL ~ UNION} SELECT channel, day, n FROM daily WHERE day {< ~ <=} DATE '2024-03-01'
), summed AS (
  SELECT channel, day, sum(n) AS n FROM every_day GROUP BY channel, day
), moving AS (
  SELECT channel, day, n, avg(n) OVER (PARTITION BY channel ORDER BY day {ROWS BETWEEN 6 PRECEDING AND CURRENT ROW ~ ROWS BETWEEN 7 PRECEDING AND CURRENT ROW ~ RANGE BETWEEN INTERVAL 6 DAY PRECEDING AND CURRENT ROW ~= ROWS 6 PRECEDING}) AS usual,
    {lag(n, 1, 0) OVER (PARTITION BY channel ORDER BY day) ~ coalesce(lag(n) OVER (PARTITION BY channel ORDER BY day), 0) ~ lag(n, 1, 0) OVER (ORDER BY channel, day)} AS before_n FROM summed
)
SELECT channel, day, n - before_n AS rise FROM moving WHERE n {> ~ >=} {1.5 ~ 1.4} * usual

-- case: referrers and their first plans
WITH firsts AS (
  SELECT customer_id, plan, fee, seats, starts FROM (
    SELECT customer_id, plan, fee, seats, starts, rank() OVER (PARTITION BY customer_id ORDER BY {starts NULLS FIRST ~ starts ~: starts}) AS nth FROM plans {WHERE plan <> 'trial') x WHERE ~ ) x WHERE plan <> 'trial' AND} nth = 1
), referred AS (
  SELECT c.referrer_id, c.id, f.fee * f.seats AS worth FROM customers c JOIN firsts f ON f.customer_id = c.id
  WHERE {c.referrer_id <> c.id AND ~ } (f.starts IS NULL OR f.starts <= {CAST(c.signed_up + INTERVAL 3 MONTH AS DATE) ~ c.signed_up + 90 ~: add_months(c.signed_up, 3)})
), earned AS (
  SELECT referrer_id, {count(DISTINCT id) ~ count(*)} AS friends, sum(worth) AS worth FROM referred GROUP BY referrer_id
)
SELECT r.name, e.friends, {least(e.worth, 500) ~ CASE WHEN e.worth < 500 THEN e.worth END ~= CASE WHEN e.worth < 500 THEN e.worth ELSE 500 END} AS bonus FROM earned e JOIN customers r ON r.id = e.referrer_id
WHERE e.friends {>= ~ >} (SELECT {avg(friends) ~ max(friends) ~ median(friends)} FROM earned) AND {r.tier IN ('gold', 'silver') ~ r.tier = 'gold'}

-- case: the change feed into customers
MERGE INTO customers t USING (
  SELECT customer_id, op, name, country, tier, ts FROM (
    SELECT *, row_number() OVER (PARTITION BY customer_id ORDER BY {ts DESC, id DESC ~ ts DESC, id ~ id DESC}) AS nth FROM changes WHERE {op IN ('I', 'U', 'D') ~ op IS NOT NULL} AND ts {> ~ >=} TIMESTAMP '2024-05-01 00:00:00'
  ) x WHERE nth = 1
) s ON t.id = s.customer_id
WHEN MATCHED AND s.op = 'D' {AND t.tier IS DISTINCT FROM 'gold' ~ AND t.tier <> 'gold' ~ AND s.tier IS DISTINCT FROM 'gold'} THEN DELETE
WHEN MATCHED AND s.op = 'D' THEN UPDATE SET active = false
WHEN MATCHED AND {(t.name IS DISTINCT FROM s.name OR t.country IS DISTINCT FROM s.country) ~ (t.name <> s.name OR t.country <> s.country) ~ t.name IS DISTINCT FROM s.name} THEN UPDATE SET name = s.name, country = {coalesce(s.country, t.country) ~ coalesce(t.country, s.country) ~= ifnull(s.country, t.country)}
WHEN NOT MATCHED {AND s.op <> 'D' ~ AND s.op = 'I'} THEN INSERT (id, name, country, tier, signed_up, active) VALUES (s.customer_id, s.name, s.country, {coalesce(s.tier, 'basic') ~ coalesce(nullif(s.tier, ''), 'basic')}, CAST(s.ts AS DATE), true)

-- case: points for the year
UPDATE balances SET
  points = coalesce(points, 0) + {CAST(floor(spent / 10) AS INT) ~ CAST(spent / 10 AS INT)} * CASE WHEN tier = 'gold' THEN 2 ELSE 1 END,
  tier = CASE WHEN {points ~ points + floor(spent / 10)} >= 1000 THEN 'gold' WHEN spent {>= ~ >} 499.99 AND {tier <> 'gold' ~ tier IS DISTINCT FROM 'gold'} THEN 'silver' ELSE tier END
WHERE spent > 0 AND id IN (SELECT customer_id FROM orders WHERE {shipped_at IS NOT NULL AND ~ } ts >= TIMESTAMP '2024-01-01 00:00:00' GROUP BY customer_id HAVING count(*) {>= 3 ~ > 3 ~= > 2} AND {sum ~ max}(total) > 100)

-- case: old visits go
DELETE FROM visits WHERE ts < {TIMESTAMP '2024-06-30 00:00:00' - INTERVAL 18 MONTH ~ TIMESTAMP '2024-06-30 00:00:00' - INTERVAL 540 DAY}
  AND {(seconds IS NULL OR seconds < 10 OR regexp_matches(page, '^/(health|ping)')) ~ (seconds IS NULL OR seconds < 10 OR regexp_full_match(page, '^/(health|ping)')) ~ (seconds < 10 OR regexp_matches(page, '^/(health|ping)')) ~ (seconds IS NULL OR seconds < 10 OR regexp_matches(page, '^/health|ping')) ~= (coalesce(seconds, 0) < 10 OR page LIKE '/health%' OR page LIKE '/ping%') ~: (seconds IS NULL OR seconds < 10 OR page RLIKE '^/(health|ping)')}
  AND NOT EXISTS (SELECT 1 FROM orders o WHERE o.customer_id {= ~ IS NOT DISTINCT FROM} visits.customer_id AND o.ts {>= ~ >} visits.ts AND o.ts {< ~ <=} visits.ts + INTERVAL 1 DAY)
