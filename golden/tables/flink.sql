CREATE TABLE events (
  id INT NOT NULL,
  usr STRING,
  kind STRING,
  ts TIMESTAMP(3),
  amount INT,
  price DECIMAL(10, 2),
  score DOUBLE,
  d DATE,
  ok BOOLEAN,
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
);

CREATE TABLE users (
  usr STRING,
  region STRING,
  joined DATE
);

-- The rows of events, with the time in epoch milliseconds.
CREATE TABLE epoch_events (
  id INT NOT NULL,
  usr STRING,
  kind STRING,
  ts BIGINT,
  amount INT
);

-- Some rows of events in time order, with the time as text.
CREATE TABLE raw_events (
  id INT NOT NULL,
  usr STRING,
  stamp STRING,
  amount INT,
  doubled AS amount * 2,
  ts AS TO_TIMESTAMP(stamp),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
);

-- Instants on both sides of midnights and clock changes in several zones, beside zoneless times.
CREATE TABLE readings (
  id INT NOT NULL,
  usr STRING,
  ts TIMESTAMP_LTZ(3),
  wall TIMESTAMP(3),
  stamp STRING,
  d DATE,
  amount INT,
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
);
