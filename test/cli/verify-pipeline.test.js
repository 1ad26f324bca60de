import test from 'ava';
import { project, TO_DUCKDB } from './support/project.js';

const VERIFY = `verify --pipeline ${TO_DUCKDB} --rounds 12`;
const FILES = {
  'old/a.sql': 'CREATE TABLE total AS SELECT sum(n) AS n FROM kept;\n',
  'old/b.py':
    '# Databricks notebook source\nspark.sql("CREATE TABLE kept AS SELECT n FROM raw WHERE n > 5")\n',
  'new/a.sql': 'CREATE TABLE total AS SELECT sum(n) AS n FROM kept;\n',
  'new/b.py':
    '# Databricks notebook source\nspark.sql("CREATE TABLE kept AS SELECT n FROM raw WHERE n >= 5")\n',
};

test('the report names the first statement at which the sides part, and each table', async (t) => {
  const { transom, list } = project(t, FILES);
  const { stdout, status } = await transom(`${VERIFY} old --against new --save found`);
  t.is(status, 1);
  t.regex(stdout, /first part at old\/b\.py:2, in kept\./);
  t.regex(stdout, /\n {2}total +differs, as a result of old\/b\.py:2\n/);
  t.deepEqual(list('found'), ['b.2.sql']);
  const report = JSON.parse((await transom(`${VERIFY} old --against new --format json`)).stdout);
  t.deepEqual(report.pipeline.first, { path: 'old/b.py', line: 2, table: 'kept' });
  t.deepEqual(report.files[1].findings[0].counterexample.tables[0].rows, [['5']]);
});

test('dbt models run in the order of their refs', async (t) => {
  const { transom } = project(t, {
    'dbt_project.yml': 'name: shop\n',
    'models/a.sql':
      "{{ config(materialized='table') }}\n\nselect sum(n) as n from {{ ref('b') }}\n",
    'models/b.sql': "select n from {{ source('app', 'raw') }} where n > {{ var('least', 5) }}\n",
  });
  const { stdout, status } = await transom(`${VERIFY} models`);
  t.regex(stdout, /models\/b\.sql:1:1: agrees[^]*models\/a\.sql:3:1: agrees/);
  t.is(status, 0);
});

test('it says that it leaves out the incremental runs of dbt models', async (t) => {
  const { transom } = project(t, {
    'dbt_project.yml': 'name: shop\n',
    'models/a.sql': `{{ config(materialized='incremental') }} select n from {{ source('app', 'raw') }}
      {% if is_incremental() %} where n > 5 {% endif %}`,
  });
  const { stdout } = await transom(`${VERIFY} models`);
  t.regex(stdout, /is_incremental\(\): false\. Incremental runs are checked only without/);
});

test('it writes no checks', async (t) => {
  const { stderr, status } = await project(t, FILES).transom(`${VERIFY} old --emit-check out`);
  t.regex(stderr, /takes no --emit-check/);
  t.is(status, 2);
});
