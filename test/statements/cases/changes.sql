-- case: assignments read the row as it was
CREATE TABLE t (id INT, a INT, b INT);
INSERT INTO t VALUES (1, 10, 20), (2, 30, NULL);
UPDATE t AS x SET x.a = b, b = a DIV 4 WHERE x.id = 1;
UPDATE t SET b = a / 4 WHERE b IS NULL;
SELECT * FROM t ORDER BY id;
-- rows: [[1,20,2],[2,30,7]]

-- case: an UPDATE reads the table as it was
CREATE TABLE t (id INT, v BIGINT);
INSERT INTO t VALUES (1, 1), (2, 2), (3, 3);
UPDATE t AS x SET v = (SELECT sum(t.v) FROM t WHERE t.id <= x.id);
SELECT * FROM t ORDER BY id;
-- rows: [[1,1],[2,3],[3,6]]

-- case: a DELETE whose subquery has QUALIFY
CREATE TABLE t (id INT, k STRING);
INSERT INTO t VALUES (1, 'a'), (2, 'a'), (3, NULL), (4, NULL), (5, 'b');
WITH older AS (SELECT id FROM t QUALIFY row_number() OVER (PARTITION BY k ORDER BY id DESC) > 1)
DELETE FROM t WHERE id IN (SELECT id FROM older);
DELETE FROM t WHERE k <> 'a';
SELECT id FROM t ORDER BY id;
-- rows: [[2],[4]]

-- case: an upsert from the latest row of each key
CREATE TABLE t (id INT, v STRING);
CREATE TABLE log (id INT, seq INT, v STRING);
INSERT INTO t VALUES (1, 'old'), (2, 'old');
INSERT INTO log VALUES (2, 1, 'a'), (2, 2, NULL), (3, 1, 'b'), (3, 2, 'c');
MERGE INTO t USING (
  SELECT id, last_value(v) IGNORE NULLS OVER (PARTITION BY id ORDER BY seq) AS v, seq
  FROM log QUALIFY row_number() OVER (PARTITION BY id ORDER BY seq DESC) = 1
) AS s ON t.id = s.id
WHEN MATCHED THEN UPDATE SET *
WHEN NOT MATCHED THEN INSERT *;
SELECT * FROM t ORDER BY id;
-- rows: [[1,"old"],[2,"a"],[3,"c"]]

-- case: each row takes the first clause that fits
CREATE TABLE t (id INT, v INT, tag STRING DEFAULT 'new');
CREATE TABLE s (id INT, v INT);
INSERT INTO t VALUES (1, 1, 'x'), (2, 2, 'x'), (3, 3, 'x'), (4, 4, 'x'), (5, 5, 'x'), (6, NULL, 'x');
INSERT INTO s VALUES (1, 100), (2, -1), (3, NULL), (7, 70), (8, -8), (9, NULL);
MERGE INTO t USING s ON t.id = s.id
WHEN MATCHED AND s.v > 50 THEN UPDATE SET v = t.v + s.v
WHEN MATCHED AND s.v <> 0 THEN DELETE
WHEN MATCHED THEN UPDATE SET tag = 'seen'
WHEN NOT MATCHED AND v > 0 THEN INSERT (id, v) VALUES (id, v)
WHEN NOT MATCHED AND v < 0 THEN INSERT (id, v, tag) VALUES (id, -v, 'minus')
WHEN NOT MATCHED BY SOURCE AND v = 4 THEN UPDATE SET tag = 'gone'
WHEN NOT MATCHED BY SOURCE AND id > 3 AND id <> 5 THEN DELETE;
SELECT * FROM t ORDER BY id;
-- rows: [[1,101,"x"],[3,3,"seen"],[4,4,"gone"],[5,5,"x"],[7,70,"new"],[8,8,"minus"]]

-- case: a slowly changing dimension, whose source reads the target
CREATE TABLE dim (id INT, city STRING, is_current BOOLEAN);
CREATE TABLE moves (id INT, city STRING);
INSERT INTO dim VALUES (1, 'Oslo', true), (2, 'Rome', true);
INSERT INTO moves VALUES (1, 'Bern'), (2, 'Rome'), (3, 'Riga');
WITH staged AS (
  SELECT id AS merge_key, * FROM moves
  UNION ALL
  SELECT NULL, m.* FROM moves m JOIN dim d ON m.id = d.id WHERE d.is_current AND m.city <> d.city
)
MERGE INTO dim USING staged ON dim.id = merge_key AND dim.is_current
WHEN MATCHED AND dim.city <> staged.city THEN UPDATE SET is_current = false
WHEN NOT MATCHED THEN INSERT (id, city, is_current) VALUES (staged.id, staged.city, true);
SELECT id, city, if(is_current, 1, 0) AS is_current FROM dim ORDER BY id, city;
-- rows: [[1,"Bern",1],[1,"Oslo",0],[2,"Rome",1],[3,"Riga",1]]

-- case: a MERGE of time windows
CREATE TABLE clicks (ts TIMESTAMP);
CREATE TABLE totals (minute INT, n BIGINT);
INSERT INTO clicks VALUES (TIMESTAMP '2024-01-01 00:01:00'), (TIMESTAMP '2024-01-01 00:09:59'),
  (TIMESTAMP '2024-01-01 00:10:00');
INSERT INTO totals VALUES (0, 5);
MERGE INTO totals t
USING (SELECT window, count(*) AS n FROM clicks GROUP BY window(ts, '10 minutes')) s
ON t.minute = minute(s.window.start)
WHEN MATCHED THEN UPDATE SET n = t.n + s.n
WHEN NOT MATCHED THEN INSERT (minute, n) VALUES (minute(s.window.start), s.n);
SELECT * FROM totals ORDER BY minute;
-- rows: [[0,7],[10,1]]

-- case: a computed value is stored in the type of its column
CREATE TABLE t (id INT, price DECIMAL(10, 2), score DOUBLE, n BIGINT);
INSERT INTO t SELECT 1, 10.00 / 3, 2.5, floor(2.5D);
INSERT INTO t VALUES (2, 1.00 / 8, 7 / 2, ceil(7 / 2));
UPDATE t SET price = price / 3, n = floor(score) + n;
MERGE INTO t USING (SELECT id + 1 AS id, avg(price) AS mean FROM t GROUP BY id) AS s ON t.id = s.id
WHEN MATCHED THEN UPDATE SET price = s.mean, n = sign(s.mean)
WHEN NOT MATCHED THEN INSERT (id, price, n) VALUES (s.id, s.mean * 1.5, round(s.mean));
CREATE TABLE u AS SELECT id, price / 2 AS half, n FROM t;
INSERT INTO t (id, price, n) SELECT id + 3, half, n FROM u WHERE id = 1;
SELECT id, price, n FROM t ORDER BY id;
-- rows: [[1,1.11,4],[2,1.11,1],[3,0.06,0],[4,0.56,4]]

-- case: a clause's values are computed only for its own rows
CREATE TABLE t (id INT, n BIGINT);
CREATE TABLE s (id INT, op STRING, raw STRING, parts INT);
INSERT INTO t VALUES (1, 10), (2, 20), (3, 30), (4, 40);
INSERT INTO s VALUES (1, 'D', 'gone', 0), (2, 'U', '7', 0), (3, 'S', 'none', 4), (4, 'S', 'none', 0), (5, 'U', '9', 0);
MERGE INTO t USING s ON t.id = s.id
WHEN MATCHED AND s.op = 'D' THEN DELETE
WHEN MATCHED AND s.op = 'S' AND s.parts <> 0 THEN UPDATE SET n = t.n DIV s.parts
WHEN MATCHED AND s.op = 'U' THEN UPDATE SET n = CAST(s.raw AS BIGINT)
WHEN NOT MATCHED THEN INSERT (id, n) VALUES (s.id, CAST(s.raw AS BIGINT));
SELECT * FROM t ORDER BY id;
-- rows: [[2,7],[3,7],[4,40],[5,9]]
