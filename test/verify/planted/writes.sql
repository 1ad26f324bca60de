-- case: an upsert of points
MERGE INTO balances b USING (
  SELECT customer_id, {sum ~ max}(total) AS spent, {count(*) ~ count(total) ~= count(id)} AS n, {max ~ min}(ts) AS ts FROM orders
  WHERE status = 'paid' AND customer_id IS NOT NULL AND ts {>= ~ >} TIMESTAMP '2024-03-01 00:00:00' GROUP BY customer_id
) s ON {b.id = s.customer_id ~= s.customer_id = b.id}
WHEN MATCHED {AND s.ts {> ~ >=} b.seen ~ ~ AND (s.ts > b.seen OR b.seen IS NULL)} THEN UPDATE SET points = {b.points + s.n ~ s.n ~ coalesce(b.points, 0) + s.n ~= s.n + b.points}, spent = b.spent {+ ~ -} s.spent{, seen = s.ts ~ }
{WHEN NOT MATCHED {AND s.spent {> ~ >=} 25 ~ } THEN INSERT (id, tier, points, spent, seen) VALUES (s.customer_id, {'new' ~ NULL}, s.n, s.spent, s.ts) ~ }

-- case: a feed of changes
MERGE INTO customers c USING (
  SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY customer_id ORDER BY ts {DESC ~ ASC} NULLS {LAST ~ FIRST}, id {DESC ~ ASC}) AS rn FROM changes { ~ WHERE op <> 'D'}) r WHERE rn {= 1 ~ = 2 ~= <= 1}
) s ON c.id = s.{customer_id ~ id}
{{WHEN MATCHED AND s.op = 'D' THEN DELETE ~ ~ WHEN MATCHED AND s.op = 'D' THEN UPDATE SET active = FALSE}
WHEN MATCHED AND {s.name IS DISTINCT FROM c.name ~ s.name <> c.name ~= NOT (s.name IS NOT DISTINCT FROM c.name)} THEN UPDATE SET name = s.name, country = {coalesce(s.country, c.country) ~ s.country ~ coalesce(c.country, s.country)}{ ~ , tier = s.tier}
 ~ WHEN MATCHED AND s.name IS DISTINCT FROM c.name THEN UPDATE SET name = s.name, country = coalesce(s.country, c.country) WHEN MATCHED AND s.op = 'D' THEN DELETE}
WHEN NOT MATCHED {AND s.op {<> ~ IS DISTINCT FROM} 'D' ~ } THEN INSERT (id, {name, country ~ country, name}, tier, active) VALUES (s.customer_id, s.name, s.country, s.tier, {TRUE ~ FALSE})

-- case: a count of the stock
MERGE INTO stock t USING (
  SELECT product_id, site, sum(CASE WHEN kind = 'in' THEN qty ELSE {-qty ~ 0} END) AS delta FROM moves WHERE product_id IS NOT NULL AND kind IN ('in', 'out'{ ~ , 'return'}) GROUP BY product_id, site
) m ON t.product_id = m.product_id AND t.site {= ~ IS NOT DISTINCT FROM} m.site
WHEN MATCHED AND t.qty + m.delta {<= ~ < ~ =} 0 THEN DELETE
WHEN MATCHED THEN UPDATE SET {qty = t.qty + m.delta, reserved = {least ~ greatest}(t.reserved, {t.qty ~ t.qty + m.delta}) ~= reserved = least(t.qty, t.reserved), qty = t.qty + m.delta}
WHEN NOT MATCHED AND {m.delta {> ~ >=} 0 ~= m.delta >= 1} THEN INSERT (product_id, site, qty, reserved) VALUES (m.product_id, m.site, m.delta, {0 ~ NULL})
{WHEN NOT MATCHED BY SOURCE {AND t.counted {< ~ <=} DATE '2024-01-01' ~ } THEN {UPDATE SET reserved = 0 ~ DELETE} ~ }

-- case: an upgrade of tiers
UPDATE customers SET tier = CASE WHEN {tier = 'silver' ~ tier <> 'bronze'} THEN 'gold' ELSE {'silver' ~ tier} END{ ~ , active = TRUE}
WHERE {tier <> 'gold' ~ tier IS DISTINCT FROM 'gold' ~ TRUE ~= NOT tier = 'gold'} AND signed_up {<= ~ <} DATE '2023-12-31'
  AND id {IN ~ NOT IN} (SELECT customer_id FROM orders WHERE {status = 'paid' ~ status IS NOT NULL} GROUP BY customer_id HAVING {sum ~ max}(total) {>= ~ >} {1000 ~ 999.99} {AND count(*) {> 1 ~ > 2 ~= >= 2} ~ })

-- case: a purge of visits
DELETE FROM visits
WHERE {(ts {< ~ <=} TIMESTAMP '2023-01-01 00:00:00' OR {device = 'bot' ~ device ILIKE 'bot'}) ~ ts < TIMESTAMP '2023-01-01 00:00:00' OR device = 'bot' ~ (ts < TIMESTAMP '2023-01-01 00:00:00' OR ts IS NULL OR device = 'bot') ~= (device = 'bot' OR TIMESTAMP '2023-01-01 00:00:00' > ts)}
  AND {NOT EXISTS (SELECT 1 FROM orders o WHERE {o.customer_id {= ~ IS NOT DISTINCT FROM} visits.customer_id AND ~ } o.ts {>= ~ >} visits.ts {AND o.status <> 'test' ~ }) ~ customer_id NOT IN (SELECT customer_id FROM orders)}
  AND {coalesce(seconds, 0) ~ seconds ~= ifnull(seconds, 0)} {< 300 ~ <= 300 ~ < 299 ~= <= 299}

-- case: an overwrite of daily totals
{DELETE FROM daily; INSERT INTO daily ~: INSERT OVERWRITE daily ~ INSERT INTO daily ~ DELETE FROM daily WHERE day IS NOT NULL; INSERT INTO daily ~= DELETE FROM daily WHERE TRUE; INSERT INTO daily}
SELECT CAST(o.ts AS DATE), o.channel, {count(*) ~ count(DISTINCT o.customer_id)}, sum({o.total ~ o.total - o.discount})
FROM orders o {JOIN ~= INNER JOIN} customers c ON c.id = o.customer_id WHERE c.tier {<> ~ IS DISTINCT FROM} 'staff' AND o.total {> ~ >=} 0 GROUP BY 1, 2

-- case: an overwrite of one month
{DELETE FROM daily WHERE {day {>= ~ >} DATE '2024-02-01' AND day {< ~ <=} DATE '2024-03-01' ~ day >= DATE '2024-02-01' ~ day BETWEEN DATE '2024-02-01' AND DATE '2024-02-28' ~ month(day) = 2 ~= day BETWEEN DATE '2024-02-01' AND DATE '2024-02-29'}; INSERT INTO daily ~: INSERT INTO daily REPLACE WHERE day >= DATE '2024-02-01' AND day < DATE '2024-03-01' ~ DELETE FROM daily; INSERT INTO daily ~ INSERT INTO daily}
SELECT CAST(ts AS DATE), {channel ~ status}, count(*), {sum(total) ~ coalesce(sum(total), 0)} FROM orders
WHERE ts {>= ~ >} TIMESTAMP '2024-02-01 00:00:00' AND ts {< ~ <=} TIMESTAMP '2024-03-01 00:00:00' GROUP BY 1, 2

-- case: a change of prices
UPDATE products SET {cost = {round(cost * 1.1, 2) ~ round(cost * 1.1, 1) ~ trunc(cost * 1.1, 2) ~ cost + 1.1}, retired = {cost {> ~ >=} 200 ~ cost * 1.1 > 200} ~= retired = cost > 200, cost = round(1.1 * cost, 2)}
WHERE category IN ('toys', {'games' ~ 'game'}) {AND ~ OR} {weight BETWEEN 100 AND 500 ~ weight > 100 AND weight <= 500 ~ weight >= 100 AND weight < 500 ~= NOT (weight < 100 OR weight > 500)}
  AND EXISTS (SELECT 1 FROM stock s WHERE {s.product_id = products.id AND ~ } s.qty {> ~ >=} {s.reserved ~ 0})

-- case: a total from the items
UPDATE orders SET total = {coalesce((SELECT {sum ~ max}(i.qty * i.price) FROM items i WHERE i.order_id = orders.{id ~ customer_id} AND i.qty {> ~ <>} 0), {0 ~ total ~ NULL}) ~= (SELECT coalesce(sum(i.qty * i.price), 0) FROM items i WHERE i.order_id = orders.id AND i.qty > 0)},
  discount = {total ~ discount}
WHERE status = 'open' AND {shipped_at IS NULL ~ ts IS NULL ~ TRUE} AND {(coupon IS NULL OR coupon NOT LIKE 'FIX%') ~ coupon NOT LIKE 'FIX%' ~ (coupon IS NULL OR coupon NOT LIKE '%FIX%') ~= coalesce(coupon, '') NOT LIKE 'FIX%'}

-- case: repeated tickets
DELETE FROM tickets WHERE id IN (
  SELECT id FROM (
    SELECT t.id, row_number() OVER (PARTITION BY {t.customer_id, t.priority ~ t.customer_id ~ t.priority ~= t.priority, t.customer_id} ORDER BY t.opened {ASC ~ DESC} NULLS {FIRST ~ LAST}, t.id {ASC ~ DESC}) AS rn
    FROM tickets t JOIN customers c ON c.id = t.customer_id WHERE {t.closed IS NULL ~ TRUE} AND {NOT c.active ~ c.active IS NOT TRUE}
  ) r WHERE rn {> 1 ~ >= 1 ~ = 2 ~ > 2 ~= <> 1}
) {AND agent IS NULL ~ }

-- case: a merge done in two steps
{UPDATE balances SET tier = c.tier{, points = 0 ~ } FROM customers c WHERE c.id = balances.id {AND c.active ~ } AND c.tier {<> ~ IS DISTINCT FROM} balances.tier { ~ AND balances.points > 0};
INSERT INTO balances (id, tier, points) SELECT id, tier, {100 ~ 10} FROM customers c WHERE {c.active ~ c.active IS NOT FALSE} AND c.signed_up {>= ~ >} DATE '2024-01-01' {AND NOT EXISTS (SELECT 1 FROM balances b WHERE b.id = c.id { ~ AND b.tier = c.tier}) ~ ~= AND c.id NOT IN (SELECT id FROM balances)}
 ~: MERGE INTO balances b USING (SELECT * FROM customers WHERE active) c ON c.id = b.id WHEN MATCHED AND c.tier <> b.tier THEN UPDATE SET tier = c.tier, points = 0 WHEN NOT MATCHED AND c.signed_up >= DATE '2024-01-01' THEN INSERT (id, tier, points) VALUES (c.id, c.tier, 100)}
