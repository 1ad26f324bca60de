import test from 'ava';
import { check } from '../../src/lint/index.js';

const BAD = 'rank() OVER ()';
const IGNORE = '-- transom-ignore: missing-window-order';

function found(lines, options) {
  const { findings } = check(lines.join('\n'), { from: 'databricks', ...options });
  return findings.map(({ rule, line }) => `${line} ${rule}`);
}

test('a comment beside code covers its line alone', (t) => {
  t.deepEqual(found([`SELECT ${BAD}, ${IGNORE} (legacy)`, `${BAD} FROM t`]), [
    '2 missing-window-order',
  ]);
  t.deepEqual(found([`SELECT 1; ${IGNORE}`, `SELECT ${BAD} FROM t`]), [
    '1 unused-ignore',
    '2 missing-window-order',
  ]);
});

test('a finding of several lines is silenced from any of them', (t) => {
  t.deepEqual(found(['SELECT rank() OVER (', 'PARTITION BY a', `) ${IGNORE}`, 'FROM t']), []);
});

test('a comment inside a statement covers the next line of code', (t) => {
  const lines = ['SELECT', IGNORE, '-- More.', '', `${BAD},`, `${BAD} FROM t`];
  t.deepEqual(found(lines), ['6 missing-window-order']);
});

test('a comment above a statement covers all of it, past the tags of a dbt model', (t) => {
  const statement = ['SELECT', `${BAD},`, `${BAD} FROM t;`];
  t.deepEqual(found([IGNORE, ...statement, `SELECT ${BAD} FROM t`]), ['5 missing-window-order']);
  t.deepEqual(found([IGNORE, "{{ config(alias='a') }}", ...statement]), []);
});

test('it may be a block or a Jinja comment, and name several rules, but not be in a string', (t) => {
  const both = `SELECT ${BAD}, lag(a) FROM t`;
  t.deepEqual(found(['/* transom-ignore: missing-window-order, invalid-window */', both]), []);
  t.deepEqual(found(['{# transom-ignore: missing-window-order, missing-over #}', both]), []);
  t.deepEqual(found([`SELECT ${BAD}, '${IGNORE}' FROM t`]), ['1 missing-window-order']);
});

test('names that are unused, unknown or missing are reported', (t) => {
  const messages = (comment) =>
    check(`-- transom-ignore${comment}\nSELECT last(a) OVER (ORDER BY b) FROM t`, { from: 'spark' })
      .findings.filter(({ rule }) => rule === 'unused-ignore')
      .map(({ message }) => message);
  t.deepEqual(messages(': last-value-default-frame, empty-frame'), [
    'empty-frame finds nothing here.',
  ]);
  t.regex(messages(': emty-frame')[0], /Did you mean empty-frame/);
  t.deepEqual(messages(''), ['This comment names no rule.']);
  t.deepEqual(found(['SELECT 1;', IGNORE]), ['2 unused-ignore']);
});

test('a comment for a rule that did not run is left alone', (t) => {
  const lines = (rule) => [`-- transom-ignore: ${rule}`, 'SELECT 1'];
  t.deepEqual(found(lines('implicit-frame')), []);
  t.deepEqual(found(lines('refused-on-target')), []);
  t.deepEqual(found(lines('refused-on-target'), { to: 'duckdb' }), ['1 unused-ignore']);
  t.deepEqual(found(lines('following-in-stream'), { from: 'flink', batch: true }), []);
  t.deepEqual(found(lines('following-in-stream'), { from: 'flink' }), ['1 unused-ignore']);
});
