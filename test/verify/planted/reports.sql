-- case: net revenue by country
WITH paid AS (
  SELECT id, customer_id, total - {coalesce(discount, 0) ~ discount ~= ifnull(discount, 0)} AS gross
  FROM orders
  WHERE {status IN ('paid', 'shipped', 'delivered') ~ status IN ('paid', 'shipped')}
    AND {ts >= TIMESTAMP '2024-01-01 00:00:00' AND ts < TIMESTAMP '2024-04-01 00:00:00' ~ ts BETWEEN TIMESTAMP '2024-01-01 00:00:00' AND TIMESTAMP '2024-03-31 00:00:00' ~ ts BETWEEN TIMESTAMP '2024-01-01 00:00:00' AND TIMESTAMP '2024-04-01 00:00:00' ~ quarter(ts) = 1 ~= year(ts) = 2024 AND quarter(ts) = 1}
), returned AS (
  SELECT order_id, {sum(amount) ~ max(amount) ~ sum(DISTINCT amount)} AS amount FROM refunds WHERE {reason IS DISTINCT FROM 'goodwill' ~ reason <> 'goodwill'} GROUP BY order_id
), net AS (
  SELECT p.customer_id, {greatest(p.gross - coalesce(r.amount, 0), 0) ~ p.gross - coalesce(r.amount, 0)} AS net
  FROM paid p {LEFT JOIN ~ JOIN} returned r ON r.order_id = p.id
)
SELECT {coalesce(c.country, 'unknown') ~ c.country} AS country, {count(DISTINCT n.customer_id) ~ count(n.customer_id)} AS buyers, sum(n.net) AS net
FROM net n JOIN customers c ON c.id = n.customer_id
WHERE {c.active ~ c.active IS NOT FALSE}
GROUP BY 1 HAVING sum(n.net) {> ~ >=} 250

-- case: sessions that reach checkout
WITH gaps AS (
  SELECT id, customer_id, page, ts, seconds, lag(ts) OVER (PARTITION BY {customer_id, device ~ customer_id} ORDER BY ts, id) AS prev, device
  FROM visits WHERE ts IS NOT NULL AND {customer_id IS NOT NULL ~ true} AND {lower(device) ~ device} NOT LIKE {'%bot%' ~ '%bot'}
), numbered AS (
  SELECT customer_id, device, page, ts, seconds,
    sum(CASE WHEN {prev IS NULL OR ~ } {ts > prev + INTERVAL 30 MINUTE ~ ts >= prev + INTERVAL 30 MINUTE ~ date_diff('minute', prev, ts) > 30 ~= ts - INTERVAL 1800 SECOND > prev} THEN 1 ELSE 0 END)
      OVER (PARTITION BY customer_id, device ORDER BY ts, id ROWS BETWEEN {UNBOUNDED PRECEDING ~ 1 PRECEDING} AND CURRENT ROW) AS session_no
  FROM gaps
), sessions AS (
  SELECT customer_id, device, session_no, {min ~ max}(ts) AS began, {count(*) ~ count(page) ~ count(DISTINCT page)} AS hits, sum(seconds) AS dwell,
    max(CASE WHEN page LIKE {'/checkout%' ~ '/checkout' ~ '%/checkout%'} THEN 1 ELSE 0 END) AS bought
  FROM numbered GROUP BY customer_id, device, session_no
)
SELECT customer_id, session_no, began, hits, dwell FROM sessions WHERE bought = 1 AND hits {>= ~ >} 3

-- case: monthly recurring fees
WITH live AS (
  SELECT customer_id, plan, seats, fee, starts FROM plans
  WHERE starts {<= ~ <} DATE '2024-06-30' AND {(ends IS NULL OR ends > DATE '2024-06-30') ~ ends > DATE '2024-06-30' ~ ends IS NULL OR ends > DATE '2024-06-30' ~ (ends IS NULL OR ends >= DATE '2024-06-30') ~= coalesce(ends, DATE '9999-12-31') > DATE '2024-06-30'}
    AND plan <> 'trial'
), newest AS (
  SELECT customer_id, plan, seats, fee, {rank() ~ row_number()} OVER (PARTITION BY {customer_id ~ customer_id, plan} ORDER BY starts {DESC ~ ASC}) AS pos FROM live
), priced AS (
  SELECT customer_id, plan, CASE WHEN seats {>= ~ >} 50 THEN fee * seats * 0.8 WHEN seats >= {10 ~ 11} THEN fee * seats * 0.9 ELSE fee * {coalesce(seats, 1) ~ coalesce(seats, 0)} END AS mrr
  FROM newest WHERE pos = 1
)
SELECT c.tier, p.plan, {round(sum(p.mrr), 2) ~ sum(round(p.mrr, 2))} AS mrr, count(*) AS n
FROM priced p JOIN customers c ON c.id = p.customer_id
WHERE NOT EXISTS (SELECT 1 FROM tickets t WHERE t.customer_id = c.id AND t.priority = 1 {AND t.closed IS NULL ~ })
GROUP BY c.tier, p.plan

-- case: agents who miss the deadline
WITH due AS (
  SELECT id, customer_id, {trim(agent) ~ agent ~ rtrim(agent)} AS agent, opened, closed, score,
    CASE priority WHEN 1 THEN opened + INTERVAL 4 HOUR WHEN 2 THEN opened + INTERVAL {24 ~ 12} HOUR ELSE opened + INTERVAL {3 DAY ~ 2 DAY ~= 72 HOUR} END AS deadline
  FROM tickets WHERE {isodow(opened) <= 5 ~ dayofweek(opened) BETWEEN 2 AND 6 ~ dayofweek(opened) <= 5 ~: dayofweek(opened) BETWEEN 2 AND 6}
), judged AS (
  SELECT d.agent, d.score, c.tier, CASE WHEN {d.closed IS NULL OR d.closed > d.deadline ~ d.closed > d.deadline ~ d.closed IS NULL OR d.closed >= d.deadline} THEN 1 ELSE 0 END AS late
  FROM due d LEFT JOIN customers c ON c.id = d.customer_id {AND ~ WHERE} c.active
), scored AS (
  SELECT agent, count(*) AS n, sum(late) AS late, {avg(nullif(score, 0)) ~ avg(score) ~ avg(coalesce(nullif(score, 0), 0))} AS mood,
    {count(CASE WHEN tier = 'gold' THEN 1 END) ~ count(tier = 'gold') ~= count(*) FILTER (WHERE tier = 'gold')} AS gold
  FROM judged GROUP BY agent HAVING count(*) >= {3 ~ 2}
)
SELECT agent, n, late, mood, gold FROM scored WHERE late * 100 {> ~ >=} n * 25

-- case: best products of each category
WITH sold AS (
  SELECT i.product_id, i.order_id, i.qty, i.qty * i.price AS sales FROM items i JOIN orders o ON o.id = i.order_id
  WHERE {o.status NOT IN ('cancelled', 'fraud') ~ coalesce(o.status, '') NOT IN ('cancelled', 'fraud')} AND i.qty {> ~ >= ~ <>} 0
    AND {NOT EXISTS (SELECT 1 FROM refunds r WHERE r.order_id = o.id) ~ o.id NOT IN (SELECT order_id FROM refunds) ~= o.id NOT IN (SELECT order_id FROM refunds WHERE order_id IS NOT NULL)}
), margins AS (
  SELECT p.category, p.id, sum(s.sales - {s.qty * p.cost ~ p.cost}) AS margin, {count(DISTINCT s.order_id) ~ count(*)} AS orders_n
  FROM sold s JOIN products p ON p.id = s.product_id WHERE {p.retired IS NOT TRUE ~ NOT p.retired} GROUP BY p.category, p.id
), ranked AS (
  SELECT category, id, margin, orders_n, {dense_rank ~ rank}() OVER (PARTITION BY category ORDER BY margin DESC {NULLS LAST ~ NULLS FIRST}) AS pos,
    sum(margin) OVER ({PARTITION BY category ~ ~ PARTITION BY category ORDER BY margin DESC}) AS category_margin
  FROM margins
)
SELECT category, id, margin, orders_n, category_margin FROM ranked WHERE pos {<= 3 ~ < 3 ~ <= 5}

-- case: lapsed customers to win back
WITH before_now AS (
  SELECT customer_id FROM orders WHERE {year(ts) = 2023 ~ year(ts) <= 2023 ~ isoyear(ts) = 2023} AND status = 'paid' GROUP BY customer_id HAVING {sum ~ max}(total) >= 500
  {UNION ~= UNION ALL}
  SELECT customer_id FROM plans WHERE ends BETWEEN DATE '2023-01-01' AND DATE {'2023-12-31' ~ '2024-01-01'} {AND fee > 0 ~ }
), still_here AS (
  SELECT customer_id FROM orders WHERE ts {>= ~ >} TIMESTAMP '2024-01-01 00:00:00'
  {UNION ALL ~ INTERSECT}
  SELECT customer_id FROM visits WHERE ts >= TIMESTAMP '2024-01-01 00:00:00' {AND ~ OR} seconds > 10
), lapsed AS (
  SELECT customer_id FROM before_now {EXCEPT SELECT customer_id FROM still_here ~ WHERE customer_id NOT IN (SELECT customer_id FROM still_here)}
)
SELECT c.id, {c.name || ' (' || c.country || ')' ~ concat(c.name, ' (', c.country, ')') ~: concat(c.name, ' (', c.country, ')')} AS label, r.name AS referrer
FROM lapsed l JOIN customers c ON c.id = l.customer_id {LEFT JOIN ~ JOIN} customers r ON {r.id = c.referrer_id ~ r.referrer_id = c.id}
WHERE {coalesce(c.tier, 'basic') ~ c.tier} <> 'staff'

-- case: orders at the latest rate
WITH placed AS (
  SELECT o.id, c.country, CAST({o.ts ~ o.shipped_at} AS DATE) AS day, o.total FROM orders o JOIN customers c ON c.id = o.customer_id
  WHERE {(o.channel = 'web' OR o.channel = 'app') ~ o.channel = 'web' OR o.channel = 'app' ~= o.channel IN ('app', 'web')} AND o.total > 0
), quotes AS (
  SELECT country, day, {max ~ avg}(rate) AS rate FROM rates WHERE {rate > 0 ~ rate IS NOT NULL} GROUP BY country, day
), matched AS (
  SELECT p.id, p.country, p.day, p.total, q.rate, row_number() OVER (PARTITION BY {p.id ~ p.country, p.day} ORDER BY {q.day DESC ~ q.day ~ q.rate DESC}) AS pos
  FROM placed p LEFT JOIN quotes q ON {q.country = p.country ~ q.country IS NOT DISTINCT FROM p.country} AND q.day {<= ~ <} p.day {AND q.day >= p.day - 7 ~ AND q.day > p.day - 7 ~ ~: AND q.day >= date_sub(p.day, 7)}
)
SELECT country, CAST(date_trunc('month', day) AS DATE) AS month, sum(total * coalesce(rate, 1)) AS converted, count(*) - {count(rate) ~ count(DISTINCT rate)} AS unpriced
FROM matched WHERE pos = 1 GROUP BY 1, 2

-- case: stock against the ledger
WITH flow AS (
  SELECT product_id, site, sum(CASE WHEN kind IN {('in', 'return') ~ ('in')} THEN qty WHEN kind = 'out' THEN {-abs(qty) ~ -qty} {ELSE 0 ~ } END) AS booked, max(ts) AS last_move
  FROM moves WHERE ts < TIMESTAMP '2024-07-01 00:00:00' GROUP BY product_id, site
), shelf AS (
  SELECT product_id, site, sum(qty - coalesce(reserved, 0)) AS on_hand, {max ~ min}(counted) AS counted FROM stock GROUP BY product_id, site
), paired AS (
  SELECT {coalesce(s.product_id, f.product_id) ~ s.product_id} AS product_id, {coalesce(s.site, f.site) ~= coalesce(f.site, s.site)} AS site, coalesce(s.on_hand, 0) - coalesce(f.booked, 0) AS gap, f.booked,
    {date_diff('day', s.counted, CAST(f.last_move AS DATE)) ~ date_diff('day', CAST(f.last_move AS DATE), s.counted) ~: datediff(CAST(f.last_move AS DATE), s.counted)} AS stale
  FROM shelf s {FULL ~ LEFT} JOIN flow f ON f.product_id = s.product_id AND {f.site IS NOT DISTINCT FROM s.site ~ f.site = s.site}
)
SELECT {substr(p.sku, 1, 3) ~ substr(p.sku, 0, 3)} AS family, x.site, x.gap, x.booked, x.stale, {x.gap // 12 ~ CAST(x.gap / 12 AS BIGINT) ~ floor(x.gap / 12) ~: x.gap DIV 12} AS boxes
FROM paired x JOIN products p ON p.id = x.product_id
WHERE {abs(x.gap) ~ x.gap} > 5 AND (p.cost >= 20 OR x.stale {> ~ >=} 30)

-- case: days above the weekly trend
WITH per_day AS (
  SELECT day, channel, sum(revenue) AS revenue FROM daily WHERE day IS NOT NULL AND {n > 0 ~ n >= 0 ~= n >= 1} GROUP BY day, channel
), trend AS (
  SELECT day, channel, revenue,
    sum(revenue) OVER (PARTITION BY channel ORDER BY day {RANGE BETWEEN INTERVAL 6 DAY PRECEDING AND CURRENT ROW ~ ROWS BETWEEN 6 PRECEDING AND CURRENT ROW ~ RANGE BETWEEN INTERVAL 7 DAY PRECEDING AND CURRENT ROW}) AS week_sum,
    sum(revenue) OVER (PARTITION BY {channel, year(day), month(day) ~ channel, month(day) ~ channel, year(day)} ORDER BY day) AS month_to_date,
    {lag(revenue, 1, 0) OVER (PARTITION BY channel ORDER BY day) ~ coalesce(lag(revenue) OVER (PARTITION BY channel ORDER BY day), 0) ~ lag(revenue) OVER (PARTITION BY channel ORDER BY day)} AS prev
  FROM per_day
), peaks AS (
  SELECT t.* FROM trend t WHERE t.revenue * 7 > t.week_sum AND t.revenue {>= ~ >} (SELECT max(d.revenue) * 0.5 FROM per_day d {WHERE d.channel = t.channel ~ ~ WHERE d.channel = channel})
)
SELECT day, channel, revenue, week_sum, month_to_date, revenue - prev AS rise FROM peaks
ORDER BY rise DESC, day, channel {NULLS FIRST ~= } LIMIT {10 ~ 20}

-- case: coupon use by signup cohort
WITH cohort AS (
  SELECT id, signed_up, {strftime(signed_up, '%Y-%m') ~ strftime(signed_up, '%Y-%M') ~ strftime(signed_up, '%Y-%-m') ~: date_format(signed_up, 'yyyy-MM')} AS month FROM customers WHERE signed_up >= DATE '2023-01-01' AND country IN ('US', 'CA')
), early AS (
  SELECT c.month, c.id, o.total, {upper(regexp_replace(o.coupon, '[^A-Za-z0-9]', '', 'g')) ~ upper(regexp_replace(o.coupon, '[^A-Za-z0-9]', '')) ~ regexp_replace(upper(o.coupon), '[^A-Z]', '', 'g') ~ regexp_replace(o.coupon, '[^A-Za-z0-9]', '', 'g') ~: upper(regexp_replace(o.coupon, '[^A-Za-z0-9]', ''))} AS code
  FROM cohort c LEFT JOIN orders o ON o.customer_id = c.id {AND o.ts >= c.signed_up ~ } AND o.ts < {c.signed_up + INTERVAL 3 MONTH ~ c.signed_up + INTERVAL 90 DAY ~: add_months(c.signed_up, 3)}
), per_head AS (
  SELECT month, id, {count(total) ~ count(*)} AS n, {bool_or ~ bool_and}(code LIKE 'WELCOME%') AS welcomed, count(DISTINCT {nullif(code, '') ~ code}) AS codes, max(code) AS top_code FROM early GROUP BY month, id
)
SELECT month, count(*) AS heads, sum(CASE WHEN n >= 2 THEN 1 ELSE 0 END) AS repeaters, {sum(CASE WHEN welcomed THEN 1 ELSE 0 END) ~ sum(CAST(welcomed AS INT)) ~= count(*) FILTER (WHERE welcomed)} AS welcomed, sum(codes) AS codes, max(top_code) AS top_code
FROM per_head GROUP BY month

-- case: apply the change feed
MERGE INTO customers AS t
USING (
  SELECT customer_id, op, name, country, tier, ts FROM (
    SELECT customer_id, op, name, country, tier, ts, row_number() OVER (PARTITION BY customer_id ORDER BY {ts DESC, id DESC ~ ts DESC, id ~ id DESC ~ ts DESC NULLS FIRST, id DESC}) AS pos
    FROM changes WHERE op IN {('I', 'U', 'D') ~ ('I', 'U')}
  ) AS x WHERE pos = 1
) AS s ON t.id = s.customer_id
WHEN MATCHED AND s.op = 'D' THEN {UPDATE SET active = false ~ DELETE}
WHEN MATCHED AND ({t.name IS DISTINCT FROM s.name ~ t.name <> s.name ~= NOT (t.name IS NOT DISTINCT FROM s.name)} {OR ~ AND} t.tier IS DISTINCT FROM s.tier) THEN UPDATE SET name = s.name, tier = s.tier, country = {coalesce(s.country, t.country) ~ s.country ~ coalesce(t.country, s.country)}{, active = true ~ }
WHEN NOT MATCHED {AND s.op <> 'D' ~ ~ AND s.op = 'I'} THEN INSERT (id, name, country, tier, signed_up, active) VALUES (s.customer_id, s.name, s.country, {coalesce(s.tier, 'basic') ~ s.tier}, CAST(s.ts AS DATE), true)

-- case: accrue loyalty points
MERGE INTO balances AS b
USING (
  SELECT o.customer_id, sum(o.total) AS spent, {CAST(floor(sum(o.total)) AS INT) ~ CAST(sum(o.total) AS INT) ~ CAST(sum(floor(o.total)) AS INT)} AS points, max(o.shipped_at) AS seen
  FROM orders o JOIN customers c ON c.id = o.customer_id
  WHERE o.status = 'delivered' AND o.total > 0 AND o.shipped_at IS NOT NULL AND {(o.coupon IS NULL OR o.coupon NOT LIKE 'STAFF%') ~ o.coupon NOT LIKE 'STAFF%' ~ (o.coupon IS NULL OR o.coupon NOT ILIKE 'STAFF%')} AND c.active
  GROUP BY o.customer_id
) AS s ON b.id = s.customer_id
WHEN MATCHED AND ({b.seen IS NULL OR ~ } s.seen {> ~ >=} b.seen) THEN UPDATE SET points = {coalesce(b.points, 0) ~ b.points} + s.points, spent = b.spent + s.spent, seen = s.seen,
  tier = CASE WHEN {b.spent + s.spent ~ b.spent} {>= ~ >} 1000 THEN 'gold' {ELSE b.tier ~ } END
WHEN NOT MATCHED AND s.spent {>= ~ >} 25 THEN INSERT (id, tier, points, spent, seen) VALUES (s.customer_id, 'basic', s.points, s.spent, s.seen)
WHEN NOT MATCHED BY SOURCE AND b.seen {< ~ <=} TIMESTAMP '2023-01-01 00:00:00' {AND b.tier <> 'gold' ~ AND b.tier IS DISTINCT FROM 'gold'} THEN UPDATE SET points = 0

-- case: escalate old tickets
UPDATE tickets SET priority = {greatest(priority - 1, 1) ~ priority - 1 ~ least(priority - 1, 1)}, agent = {coalesce(nullif(agent, ''), 'triage') ~ coalesce(agent, 'triage') ~= CASE WHEN agent <> '' THEN agent ELSE 'triage' END}
WHERE closed IS NULL AND {opened < TIMESTAMP '2024-05-10 12:00:00' - INTERVAL 2 DAY ~ CAST(opened AS DATE) < DATE '2024-05-10' - 2}
  AND (customer_id IN (SELECT id FROM customers WHERE tier IN ('gold', 'platinum') {AND active ~ })
    {OR ~ AND} customer_id IN (SELECT customer_id FROM plans WHERE ends IS NULL GROUP BY {customer_id ~ customer_id, plan} HAVING {sum(seats) ~ max(seats)} {>= ~ >} 100))

-- case: purge abandoned orders
DELETE FROM orders
WHERE {(status = 'draft' OR (status = 'cancelled' AND shipped_at IS NULL)) ~ ((status = 'draft' OR status = 'cancelled') AND shipped_at IS NULL) ~ status = 'draft' OR (status = 'cancelled' AND shipped_at IS NULL)}
  AND {CAST(ts AS DATE) <= DATE '2023-12-31' ~ ts <= DATE '2023-12-31' ~= ts < TIMESTAMP '2024-01-01 00:00:00'}
  AND NOT EXISTS (SELECT 1 FROM refunds r WHERE r.order_id = orders.id AND r.amount {> 0 ~ >= 0} AND {r.ts >= orders.ts ~ r.ts >= ts})
  AND {NOT EXISTS ~ EXISTS} (SELECT 1 FROM items i JOIN products p ON p.id = i.product_id WHERE i.order_id = {orders.id ~ id} AND p.category = 'gift card' {AND i.qty > 0 ~ })
