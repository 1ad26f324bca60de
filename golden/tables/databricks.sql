CREATE TABLE events (
  id INT NOT NULL,
  usr STRING,
  kind STRING,
  ts TIMESTAMP,
  amount INT,
  price DECIMAL(10, 2),
  score DOUBLE,
  d DATE,
  ok BOOLEAN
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
  amount INT
);

-- Instants on both sides of midnights and clock changes in several zones, beside zoneless times.
CREATE TABLE readings (
  id INT NOT NULL,
  usr STRING,
  ts TIMESTAMP,
  wall TIMESTAMP_NTZ,
  stamp STRING,
  d DATE,
  amount INT
);
