-- case: big spenders by country
WITH paid AS (
  SELECT id, customer_id, total FROM orders
  WHERE {status {= ~ <> ~ >=} 'paid' ~ TRUE ~ lower(status) = 'paid' ~= status IN ('paid')}
    AND ts {>= ~ >} TIMESTAMP {'2024-01-01 00:00:00' ~ '2023-12-31 00:00:00'}
    AND {ts {< ~ <=} TIMESTAMP '2024-04-01 00:00:00' ~ ts <= TIMESTAMP '2024-03-31 23:59:59' ~ ts <= DATE '2024-03-31' ~= NOT ts >= TIMESTAMP '2024-04-01 00:00:00'}
), lines AS (
  SELECT order_id, {sum ~ max}({qty * price ~ price ~= price * qty}) AS amount FROM items WHERE {qty {> ~ >=} 0 ~ qty <> 0 ~= qty >= 1} GROUP BY order_id
), members AS (
  SELECT id, country FROM customers WHERE {active ~ active IS NOT FALSE ~= active = TRUE} {AND ~ OR} tier IN ({'gold', 'silver' ~ 'gold' ~= 'silver', 'gold'})
)
SELECT m.country, {count(*) ~ count(DISTINCT m.id) ~ count(l.amount) ~= count(p.id)} AS n, sum(l.amount) AS revenue
FROM paid p {JOIN ~ LEFT JOIN} lines l ON l.order_id = p.id JOIN members m ON m.id = {p.customer_id ~ p.id}
GROUP BY m.country HAVING sum(l.amount) {> ~ >=} {100 ~ 101}

-- case: net revenue after refunds
WITH sold AS (
  SELECT id, channel, total {- ~ +} {coalesce(discount, 0) ~ discount ~= CASE WHEN discount IS NULL THEN 0 ELSE discount END} AS net FROM orders
  WHERE {status NOT IN ('cancelled', 'test') ~ status <> 'cancelled' ~ coalesce(status, '') NOT IN ('cancelled', 'test') ~= status <> 'cancelled' AND status <> 'test'} AND total {>= ~ >} 10
), returned AS (
  SELECT order_id, sum({amount ~ DISTINCT amount ~ abs(amount)}) AS amount FROM refunds
  WHERE reason {<> ~ IS DISTINCT FROM} 'fraud' GROUP BY order_id
), joined AS (
  SELECT s.channel, s.net, r.amount FROM sold s {LEFT JOIN ~ JOIN ~ FULL JOIN} returned r ON r.order_id = s.id {AND ~ WHERE} r.amount {<= ~ <} s.net
)
SELECT {channel ~ upper(channel) AS channel}, {sum(net) - coalesce(sum(amount), 0) ~ sum(net - amount) ~ sum(net) - sum(amount)} AS revenue, {count(amount) ~ count(*)} AS refunded
FROM joined GROUP BY channel HAVING {count(*) {>= ~ >} 2 ~ TRUE ~= count(*) > 1}

-- case: latest order of each customer
WITH ranked AS (
  SELECT id, customer_id, total, ts,
    {row_number ~= rank}() OVER (PARTITION BY {customer_id ~ customer_id, channel} ORDER BY {ts {DESC ~ ASC} NULLS {LAST ~ FIRST} ~ CAST(ts AS DATE) DESC NULLS LAST}, id {DESC ~ ASC}) AS rn
  FROM orders WHERE {status IN ('paid', 'shipped') ~ status = 'paid' ~ status IS NOT NULL}
), latest AS (
  SELECT * FROM ranked WHERE {rn = 1 ~ rn <= 2 ~= rn < 2} AND total {> ~ >=} {50 ~ 49.99}
), europe AS (
  SELECT id, name FROM customers WHERE country IN ('DE', 'FR'{, 'NL' ~ }) AND signed_up {< ~ <=} DATE '2023-06-01'
)
SELECT e.name, l.id, {l.total ~ round(l.total)} AS total FROM europe e {JOIN ~ LEFT JOIN ~ RIGHT JOIN ~= INNER JOIN} latest l ON l.customer_id {= ~ >=} e.id

-- case: customers who looked and did not buy
WITH lookers AS (
  SELECT {DISTINCT ~ } customer_id FROM visits
  WHERE page {LIKE ~ ILIKE} {'/product/%' ~ '%/product/%' ~ '/product/_%' ~ '/product%'} AND seconds {BETWEEN 5 AND 600 ~ BETWEEN 6 AND 600 ~ BETWEEN 5 AND 599 ~ >= 5 ~= >= 5 AND seconds <= 600}
), buyers AS (
  SELECT {customer_id ~= DISTINCT customer_id} FROM orders WHERE status = 'paid' {AND ~ OR} ts {>= ~ >} TIMESTAMP '2024-02-01 00:00:00'
), reachable AS (
  SELECT id, name, country FROM customers WHERE {name IS NOT NULL ~ name <> '' ~ TRUE} AND active
)
SELECT r.id, r.name FROM reachable r JOIN lookers l ON l.customer_id = r.id
WHERE {{NOT ~ } EXISTS (SELECT 1 FROM buyers b {WHERE b.customer_id = r.id ~ }) ~ r.id NOT IN (SELECT customer_id FROM buyers) ~= r.id NOT IN (SELECT customer_id FROM buyers WHERE customer_id IS NOT NULL)}

-- case: margin by category
WITH goods AS (
  SELECT id, {coalesce(category, 'other') ~ category ~ coalesce(nullif(category, ''), 'other')} AS category, cost FROM products WHERE {NOT retired ~ retired IS NOT TRUE ~= retired = FALSE} AND weight {<= ~ <} {2000 ~ 2001}
), web AS (
  SELECT id FROM orders WHERE {(channel = 'web' OR channel = 'app') ~ channel = 'web' OR channel = 'app' ~= channel IN ('web', 'app')} AND {coupon IS NULL ~ coalesce(coupon, '') = ''}
), margins AS (
  SELECT g.category, {i.qty * (i.price - g.cost) ~ i.qty * i.price - g.cost ~ i.qty * (g.cost - i.price) ~= i.qty * i.price - i.qty * g.cost} AS margin, i.order_id
  FROM items i JOIN goods g ON g.id = {i.product_id ~ i.order_id} {JOIN ~ LEFT JOIN} web w ON w.id = i.order_id
  WHERE i.price {> ~ >=} 0
)
SELECT category, sum(margin) AS margin, count({DISTINCT ~ } order_id) AS n,
  sum(CASE WHEN margin {< ~ <=} 0 THEN 1 {ELSE 0 ~ } END) AS losses
FROM margins GROUP BY category

-- case: sessions
WITH hits AS (
  SELECT v.id, v.customer_id, v.ts FROM visits v JOIN customers c ON c.id = v.customer_id
  WHERE v.device {<> ~ IS DISTINCT FROM} 'bot' AND {v.ts IS NOT NULL ~ TRUE} AND c.tier {<> ~ >} 'staff'
), gaps AS (
  SELECT id, customer_id, ts, {lag ~ lead}({ts ~ ts, 2 ~= ts, 1}) OVER ({PARTITION BY customer_id ~ } ORDER BY ts, id) AS previous FROM hits
), numbered AS (
  SELECT customer_id, ts, sum(CASE WHEN {previous IS NULL OR ~ } ts {> ~ >=} previous + INTERVAL {30 MINUTE ~ 31 MINUTE ~ 30 SECOND ~= 1800 SECOND} THEN 1 ELSE 0 END)
    OVER (PARTITION BY customer_id ORDER BY ts, id ROWS BETWEEN {UNBOUNDED ~ 2} PRECEDING AND {CURRENT ROW ~ UNBOUNDED FOLLOWING}) AS session
  FROM gaps
)
SELECT customer_id, session, {min ~ max}(ts) AS began, {count(*) ~ count(DISTINCT ts) ~= count(ts)} AS n FROM numbered GROUP BY customer_id, session

-- case: seats on a day
WITH running AS (
  SELECT customer_id, plan, seats, fee FROM plans
  WHERE starts {<= ~ <} DATE '2024-03-01' AND {(ends IS NULL OR ends {> ~ >=} DATE '2024-03-01') ~ ends > DATE '2024-03-01' ~= coalesce(ends, DATE '9999-12-31') > DATE '2024-03-01'}
), urgent AS (
  SELECT customer_id, count({* ~ score}) AS n FROM tickets WHERE priority {<= 2 ~ < 2 ~ IN (1, 2) ~= < 3} AND closed IS {NULL ~ NOT NULL} GROUP BY customer_id
), accounts AS (
  SELECT c.id, c.country, r.plan, r.seats, r.fee FROM customers c JOIN running r ON r.customer_id = c.id WHERE r.plan <> {'trial' ~ 'Trial'}
)
SELECT a.id, CASE WHEN a.seats {>= ~ >} 100 THEN 'large' WHEN a.seats {>= 10 ~ > 10 ~ >= 9 ~= > 9} THEN 'medium' {ELSE 'small' ~ WHEN a.seats < 10 THEN 'small'} END AS size,
  {a.fee * a.seats ~ a.fee * greatest(a.seats, 1)} AS monthly, {coalesce(u.n, 0) ~ u.n} AS open_tickets
FROM accounts a {LEFT JOIN ~ JOIN} urgent u ON u.customer_id = a.id

-- case: agents against their deadline
WITH solved AS (
  SELECT id, agent, customer_id, score, closed {<= ~ <} opened + INTERVAL {4 ~ 5} HOUR AS in_time FROM tickets
  WHERE {closed IS NOT NULL ~ TRUE} AND {opened ~ closed} >= TIMESTAMP '2024-01-01 00:00:00'
), paying AS (
  SELECT {DISTINCT ~ } customer_id FROM plans WHERE fee {> ~ >= ~ <>} 0
), scored AS (
  SELECT s.agent, count(*) AS n, {count(CASE WHEN s.in_time THEN 1 END) ~ count(s.in_time) ~= count(*) FILTER (WHERE s.in_time)} AS met, {avg(s.score) ~ avg(coalesce(s.score, 0)) ~ sum(s.score) / count(*) ~ median(s.score) ~= sum(s.score) / nullif(count(s.score), 0)} AS score
  FROM solved s JOIN paying p ON p.customer_id = s.customer_id GROUP BY s.agent HAVING count(*) {>= 3 ~ > 3 ~ >= 2}
)
SELECT agent, {met / n ~ met // n ~ round(met / n, 2)} AS share, score FROM scored {WHERE agent IS NOT NULL ~ }

-- case: top products of each category
WITH recent AS (
  SELECT id FROM orders WHERE {CAST(ts AS DATE) ~ ts} BETWEEN DATE {'2024-05-01' ~ '2024-05-02'} AND DATE {'2024-05-31' ~ '2024-06-01' ~ '2024-05-30'} AND status = 'shipped'
), units AS (
  SELECT i.product_id, {sum(i.qty) ~ count(i.qty) ~ sum(DISTINCT i.qty)} AS units FROM items i {JOIN recent r ON r.id = i.order_id ~ CROSS JOIN recent r ~= WHERE i.order_id IN (SELECT id FROM recent)} GROUP BY i.product_id
), placed AS (
  SELECT p.category, p.sku, u.units, {dense_rank ~ rank ~ row_number}() OVER ({PARTITION BY p.category ~ } ORDER BY u.units {DESC ~ ASC} NULLS {LAST ~ FIRST}) AS place
  FROM units u JOIN products p ON p.id = u.product_id WHERE p.cost {> ~ >=} 1.50
)
SELECT category, sku, units, place FROM placed WHERE place {<= 2 ~ < 2 ~ <= 3 ~= IN (1, 2)}

-- case: revenue in one currency
WITH sales AS (
  SELECT o.id, c.country, CAST({o.ts ~ o.shipped_at ~ o.ts + INTERVAL 1 HOUR} AS DATE) AS day, o.total FROM orders o JOIN customers c ON c.id = {o.customer_id ~ o.id}
  WHERE o.status = 'paid' AND o.total {<> ~ >} 0
), fixed AS (
  SELECT country, day, {max ~ min ~ avg}(rate) AS rate FROM rates WHERE rate {> ~ >=} 0 GROUP BY country, day
), converted AS (
  SELECT s.country, s.day, s.total {* ~ /} coalesce(f.rate, {1 ~ 0}) AS amount
  FROM sales s {LEFT JOIN ~ JOIN} fixed f ON {f.country {= ~ IS NOT DISTINCT FROM} s.country AND ~ } {f.day = s.day ~ f.day <= s.day ~ f.day = s.day - 1 ~= s.day = f.day}
)
SELECT country, {year(day) ~ isoyear(day)} AS y, {month ~ quarter}(day) AS m, sum(amount) AS amount FROM converted GROUP BY 1, 2, 3

-- case: a ledger of two sources
WITH credits AS (
  SELECT customer_id, total AS amount, ts FROM orders WHERE status = 'paid' AND total {> ~ >=} 0
), debits AS (
  SELECT o.customer_id, {-r.amount ~ r.amount ~ -abs(r.amount) ~= 0 - r.amount} AS amount, {r.ts ~ o.ts} FROM refunds r JOIN orders o ON o.id = r.order_id
  WHERE r.ts {> ~ >=} o.ts AND r.ts {<= ~ <} o.ts + INTERVAL {30 DAY ~ 1 MONTH ~ 29 DAY}
), ledger AS (
  {SELECT * FROM credits {UNION ALL ~ UNION ~ EXCEPT ALL} SELECT * FROM debits ~= SELECT * FROM debits UNION ALL SELECT * FROM credits}
)
SELECT c.name, l.ts, sum(l.amount) OVER (PARTITION BY {l.customer_id ~ c.name ~= c.id} ORDER BY l.ts NULLS {FIRST ~ LAST} { ~ ROWS UNBOUNDED PRECEDING ~= RANGE UNBOUNDED PRECEDING}) AS balance
FROM ledger l JOIN customers c ON c.id = l.customer_id WHERE c.country {= ~ <=} 'US'

-- case: a funnel
WITH landed AS (
  SELECT customer_id, {min ~ max}(ts) AS ts FROM visits WHERE page = '/home' {AND device IN ('ios', 'android') ~ } GROUP BY customer_id
), carted AS (
  SELECT v.customer_id, min(v.ts) AS ts FROM visits v JOIN landed l ON l.customer_id = v.customer_id {AND v.ts {> ~ >=} l.ts ~ }
  WHERE v.page = {'/cart' ~ '/home'} GROUP BY v.customer_id
), bought AS (
  SELECT {DISTINCT ~ } o.customer_id FROM orders o JOIN carted c ON c.customer_id = o.customer_id
  WHERE {o.ts BETWEEN c.ts AND c.ts + INTERVAL {1 ~ 2} DAY ~ o.ts > c.ts AND o.ts <= c.ts + INTERVAL 1 DAY ~ o.ts >= c.ts AND o.ts < c.ts + INTERVAL 1 DAY ~ CAST(o.ts AS DATE) = CAST(c.ts AS DATE) ~= o.ts >= c.ts AND o.ts - INTERVAL 24 HOUR <= c.ts}
    AND o.status {<> ~ IS DISTINCT FROM} 'cancelled'
)
SELECT {count(*) ~ count(l.customer_id)} AS landed, count(c.customer_id) AS carted, count({b ~ c}.customer_id) AS bought
FROM landed l {LEFT JOIN ~ JOIN} carted c ON c.customer_id = l.customer_id {LEFT JOIN ~ JOIN} bought b ON b.customer_id = {c ~= l}.customer_id

-- case: stock to order
WITH free AS (
  SELECT product_id, site, {qty - coalesce(reserved, 0) ~ qty - reserved ~ coalesce(qty, 0) - coalesce(reserved, 0)} AS free FROM stock WHERE counted {>= ~ >} DATE '2024-06-15'
), demand AS (
  SELECT product_id, site, sum(CASE kind WHEN 'out' THEN qty {WHEN 'return' THEN -qty ~ WHEN 'return' THEN qty ~ } ELSE {0 ~ qty} END) AS used
  FROM moves WHERE {qty < 1000 ~ qty <= 1000 ~ abs(qty) < 1000} GROUP BY product_id, site
), short AS (
  SELECT f.product_id, f.site, {greatest ~ least}(d.used * {2 ~ 3} - f.free, {0 ~ 1}) AS wanted
  FROM free f JOIN demand d ON d.product_id = f.product_id {AND d.site {= ~ IS NOT DISTINCT FROM} f.site ~ }
)
SELECT p.sku, s.site, s.wanted FROM short s JOIN products p ON p.id = s.product_id
WHERE {p.sku NOT LIKE 'TMP-%' ~ p.sku NOT LIKE 'TMP%' ~ p.sku NOT ILIKE 'TMP-%' ~= left(p.sku, 4) <> 'TMP-'} AND {NOT coalesce(p.retired, FALSE) ~ NOT p.retired ~= p.retired IS NOT TRUE}

-- case: above the average of the channel
WITH valid AS (
  SELECT o.id, o.channel, o.customer_id, i.qty FROM orders o JOIN items i ON i.order_id = o.id WHERE i.qty BETWEEN {1 ~ 0} AND {50 ~ 51} AND o.coupon IS {NOT NULL ~ NULL}
), usual AS (
  SELECT channel, {avg(qty) ~ avg(DISTINCT qty) ~ floor(avg(qty)) ~ min(qty)} AS qty FROM valid GROUP BY channel
), large AS (
  SELECT v.id, v.customer_id, v.qty FROM valid v {JOIN usual u ON u.channel {= ~ IS NOT DISTINCT FROM ~ <>} v.channel WHERE v.qty {>= ~ >} u.qty ~= WHERE v.qty >= (SELECT avg(w.qty) FROM valid w WHERE w.channel = v.channel)}
)
SELECT l.id, l.qty FROM large l WHERE l.customer_id {IN ~ NOT IN} (SELECT {id ~ referrer_id} FROM customers WHERE tier = 'gold' {OR ~ AND} country = 'CH')
ORDER BY l.qty {DESC ~ ASC}, l.id {ASC ~ DESC} {LIMIT 3 ~ LIMIT 4 ~ LIMIT 2 ~ LIMIT 3 OFFSET 1}

-- case: referrals
WITH newcomers AS (
  SELECT id, referrer_id, signed_up, country FROM customers WHERE {year(signed_up) = 2024 ~ year(signed_up) >= 2024 ~ signed_up BETWEEN DATE '2024-01-01' AND DATE '2025-01-01' ~= signed_up BETWEEN DATE '2024-01-01' AND DATE '2024-12-31'} {AND referrer_id <> id ~ }
), firsts AS (
  SELECT customer_id, {min ~ max}(CAST(ts AS DATE)) AS day FROM orders WHERE total {>= ~ >} {20 ~ 20.01} GROUP BY customer_id
), earned AS (
  SELECT n.referrer_id, n.country FROM newcomers n JOIN firsts f ON f.customer_id = {n.id ~ n.referrer_id}
  WHERE {f.day - n.signed_up ~: datediff(f.day, n.signed_up) ~ n.signed_up - f.day ~ abs(f.day - n.signed_up) ~= date_diff('day', n.signed_up, f.day)} {<= ~ <} 14
)
SELECT r.id, {least(count(*), 2) ~ count(*) ~ least(count(*), 3)} * 5 AS bonus, {count(DISTINCT e.country) ~ count(e.country) ~ count(DISTINCT r.country)} AS countries
FROM earned e JOIN customers r ON r.id = e.referrer_id {WHERE r.active ~ } GROUP BY r.id

-- case: a moving total of days
WITH days AS (
  SELECT CAST(o.ts AS DATE) AS day, c.tier, sum(o.total) AS total FROM orders o {JOIN ~ LEFT JOIN} customers c ON c.id = o.customer_id
  WHERE o.ts IS NOT NULL AND o.channel {<> ~ <} 'store' GROUP BY 1, 2
), moving AS (
  SELECT day, tier, total, sum(total) OVER (PARTITION BY tier ORDER BY day {ASC ~ DESC} {ROWS BETWEEN {2 ~ 3 ~ 1 ~ UNBOUNDED} PRECEDING AND {CURRENT ROW ~ 1 PRECEDING ~ 1 FOLLOWING} ~ RANGE BETWEEN INTERVAL 2 DAY PRECEDING AND CURRENT ROW ~= ROWS 2 PRECEDING}) AS three,
    {lag(total, 1, 0) OVER w ~ lag(total) OVER w ~ coalesce(lag(total) OVER w, 0)} AS earlier FROM days WINDOW w AS (PARTITION BY tier ORDER BY day)
), grown AS (
  SELECT * FROM moving WHERE total {> ~ >=} earlier
)
SELECT day, tier, three FROM grown WHERE {dayofweek(day) NOT IN (0, 6) ~: dayofweek(day) NOT IN (1, 7) ~ dayofweek(day) NOT IN (1, 7) ~ dayofweek(day) <> 0 ~= isodow(day) <= 5}

-- case: two records that should match
WITH billed AS (
  SELECT id, total FROM orders WHERE status IN ('paid', 'shipped'{ ~ , 'cancelled'}) AND {shipped_at IS NOT NULL ~ ts IS NOT NULL}
), summed AS (
  SELECT i.order_id, sum(i.qty * i.price) AS total FROM items i JOIN products p ON p.id = i.product_id WHERE p.category {<> ~ IS DISTINCT FROM} 'gift' GROUP BY i.order_id
), paired AS (
  SELECT {coalesce(b.id, s.order_id) ~ b.id ~ s.order_id ~= coalesce(s.order_id, b.id)} AS id, b.total AS billed, s.total AS summed FROM billed b {FULL ~ LEFT ~ RIGHT ~ INNER} JOIN summed s ON s.order_id = b.id
)
SELECT id, CASE WHEN billed IS NULL THEN 'unbilled' {WHEN summed IS NULL THEN 'empty' ~ } WHEN billed {> ~ <} summed THEN 'over' ELSE 'under' END AS fault
FROM paired WHERE billed IS NULL {OR summed IS NULL ~ } OR {abs(billed - summed) ~ billed - summed ~= abs(summed - billed)} {> ~ >=} {0.05 ~ 0.5 ~ 0.04}

-- case: churn
WITH before AS (
  SELECT customer_id FROM orders WHERE ts {< ~= <=} TIMESTAMP '2024-07-01 00:00:00' AND status = 'paid' GROUP BY customer_id HAVING {count(*) > 1 ~ count(*) > 2 ~ count(DISTINCT ts) > 1 ~= count(id) >= 2} {AND ~ OR} {max ~ min ~ sum}(total) {>= ~ >} 75
), since AS (
  SELECT customer_id FROM orders WHERE ts {>= ~ >} TIMESTAMP '2024-07-01 00:00:00'
  {UNION ~ INTERSECT ~= UNION ALL} SELECT customer_id FROM visits WHERE ts >= TIMESTAMP {'2024-07-01 00:00:00' ~ '2024-07-01 00:00:01'} AND seconds {> ~ >=} 10
), lost AS (
  SELECT customer_id FROM before {EXCEPT ~ INTERSECT} SELECT customer_id FROM since
)
SELECT {concat_ws(' ', c.name, c.country) ~ c.name || ' ' || c.country ~ concat(c.name, ' ', c.country) ~ concat_ws(' ', c.country, c.name)} AS label
FROM lost l JOIN customers c ON c.id = l.customer_id WHERE {length ~ strlen}({trim(c.name) ~ c.name}) {> ~ >=} 2

-- case: coupons
WITH used AS (
  SELECT id, customer_id, {upper(substr(coupon, 1, 3)) ~ substr(coupon, 1, 3) ~ upper(substr(coupon, 1, 4)) ~ upper(substr(coupon, 2, 3)) ~= upper(left(coupon, 3))} AS family, discount, total FROM orders
  WHERE coupon IS NOT NULL AND discount {> ~ >=} 0 AND {discount * 2 {<= ~ <} total ~ discount <= total ~= discount + discount <= total}
), heavy AS (
  SELECT i.order_id FROM items i JOIN products p ON p.id = i.product_id GROUP BY i.order_id HAVING {sum ~ max}({i.qty * ~ } p.weight) {> ~ >=} 5000
), light AS (
  SELECT u.* FROM used u {LEFT JOIN heavy h ON h.order_id = u.id {WHERE ~ AND} h.order_id IS {NULL ~ NOT NULL} ~ WHERE u.id NOT IN (SELECT order_id FROM heavy) ~= WHERE NOT EXISTS (SELECT 1 FROM heavy h WHERE h.order_id = u.id)}
)
SELECT family, count({DISTINCT ~ } customer_id) AS customers, {round(sum(discount), 1) ~ sum(round(discount, 1)) ~ trunc(sum(discount), 1)} AS given FROM light GROUP BY family

-- case: the plan at the time of a ticket
WITH raised AS (
  SELECT id, customer_id, CAST(opened AS DATE) AS day, priority FROM tickets WHERE {hour(opened) BETWEEN 9 AND 17 ~ hour(opened) BETWEEN 9 AND 16 ~ hour(opened) BETWEEN 8 AND 17} AND {id % 2 = 0 ~ id % 2 <> 1 ~ id % 4 = 0}
), covered AS (
  SELECT r.id, r.priority, p.plan, p.fee FROM raised r {LEFT JOIN ~ JOIN} plans p
    ON p.customer_id = r.customer_id AND r.day {>= ~ >} p.starts {AND ~ WHERE} r.day {< ~ <=} {coalesce(p.ends, DATE '2100-01-01') ~ p.ends}
), best AS (
  SELECT id, priority, {max ~ min}(fee) AS fee, {count(plan) ~ count(*) ~ count(DISTINCT plan) ~ count(fee)} AS plans FROM covered GROUP BY id{, priority ~= , priority, id}
)
SELECT id, plans, CASE WHEN fee {>= ~ >} 99.90 {AND ~ OR} priority = 1 THEN 1 WHEN {fee IS NULL ~ coalesce(fee, 0) = 0} THEN 3 ELSE 2 END AS queue FROM best

-- case: subtotals of slow deliveries
WITH slow AS (
  SELECT id, customer_id, channel FROM orders WHERE {shipped_at > ts + INTERVAL 2 DAY ~ shipped_at >= ts + INTERVAL 2 DAY ~ date_diff('day', ts, shipped_at) > 2 ~= shipped_at - INTERVAL 48 HOUR > ts} {OR ~ AND} (shipped_at IS NULL {AND status = 'paid' ~ })
), complaints AS (
  SELECT customer_id, {min ~ max}(score) AS worst FROM tickets WHERE score BETWEEN 1 AND {5 ~= 4} GROUP BY customer_id
), tagged AS (
  SELECT c.country, s.channel, k.worst FROM slow s JOIN customers c ON c.id = s.customer_id {LEFT JOIN ~ JOIN} complaints k ON k.customer_id = {c.id ~ s.id ~= s.customer_id}
  WHERE {c.country NOT IN ('US', 'CA') ~ c.country NOT IN ('US') ~ (c.country <> 'US' OR c.country <> 'CA')}
)
SELECT country, channel, count(*) AS n, count(*) FILTER (WHERE {worst {<= ~ <} 2 ~ coalesce(worst, 0) <= 2}) AS unhappy
FROM tagged GROUP BY {ROLLUP (country, channel) ~ CUBE (country, channel) ~ ROLLUP (channel, country) ~ country, channel ~= GROUPING SETS ((country, channel), (country), ())} HAVING count(*) > 0

-- case: products bought together
WITH basket AS (
  SELECT {DISTINCT ~ } i.order_id, i.product_id FROM items i JOIN orders o ON o.id = i.order_id WHERE o.status {= 'paid' ~ LIKE 'paid%'} AND i.qty {>= ~ >} 1
), pairs AS (
  SELECT a.product_id AS one, b.product_id AS other, count(*) AS n FROM basket a JOIN basket b ON {a.order_id = b.order_id AND ~ } {a.product_id {< ~= <= ~ <> ~ >} b.product_id ~= b.product_id > a.product_id} GROUP BY 1, 2
), named AS (
  SELECT p.sku AS one, {q ~ p}.sku AS other, x.n FROM pairs x JOIN products p ON p.id = x.one JOIN products q ON q.id = x.{other ~ one}
  WHERE {p.category <> q.category ~ p.category IS DISTINCT FROM q.category ~ p.category < q.category ~= NOT (p.category = q.category)} AND p.cost {+ ~ -} q.cost {< ~ <=} 500
)
SELECT one, other, n FROM named { ~ WHERE n > 1 ~ WHERE n = 1 ~= WHERE n > 0}
