// `%run` shares a session, and so its zone. The instant is noon in UTC on 1 July 2024.
import test from 'ava';
import { translateProject } from '../../src/index.js';
import { project } from '../cli/support/project.js';

const QUERY = 'SELECT hour(timestamp_seconds(1719835200)) AS h';
const setZone = (value) => `spark.conf.set("spark.sql.session.timeZone", ${value})`;
const notebook = (mark, cells) =>
  `${mark} Databricks notebook source\n${cells.join(`\n\n${mark} COMMAND ----------\n\n`)}\n`;
const ofSql = (...cells) => notebook('--', cells);
const ofPython = (...cells) => notebook('#', cells);

async function hours(t, files, main) {
  const { stdout } = await project(t, files).transom(`run ${main} --from databricks --format csv`);
  return stdout.match(/\d+/g).map(Number);
}

test('a zone holds after the %run of the notebook that sets it, through others too', async (t) => {
  const files = {
    'jobs/main.sql': ofSql(QUERY, '-- MAGIC %run ../lib/all', QUERY),
    'lib/all.py': ofPython('# MAGIC %run ./zone', '# MAGIC %run ./all'),
    'lib/zone.py': ofPython(setZone('"Asia/Tokyo"')),
  };
  t.deepEqual(await hours(t, files, 'jobs/main.sql'), [12, 21]);
});

test("the later of a %run and the notebook's own setting wins", async (t) => {
  const [run, own] = ['# MAGIC %run ./zone', setZone('"Europe/Berlin"')];
  const call = `spark.sql("${QUERY}")`;
  const files = {
    'main.py': ofPython(own, run, call, run, own, call),
    'zone.sql': ofSql("SET TIME ZONE 'Asia/Tokyo'"),
  };
  t.deepEqual(await hours(t, files, 'main.py'), [21, 14]);
});

function translatedAfter(call, setting) {
  const files = [
    { path: 'main.py', text: ofPython(call, 'spark.sql("SELECT hour(ts) AS h FROM t")') },
    { path: 'zone.py', text: ofPython(setting) },
  ];
  const schema = 'CREATE TABLE t (ts TIMESTAMP)';
  return translateProject(files, { from: 'databricks', to: 'duckdb', schema }).files[0];
}

test("a project's notebook is translated in the zone of one that shares its session", (t) => {
  const setting = setZone('"Asia/Tokyo"');
  t.regex(translatedAfter('# MAGIC %run ./zone', setting).sql, /Asia\/Tokyo/);
  t.notRegex(translatedAfter('dbutils.notebook.run("./zone", 0)', setting).sql, /Asia\/Tokyo/);
});

test('a zone that the other notebook computes draws a warning that names it', (t) => {
  const { status, diagnostics } = translatedAfter('# MAGIC %run ./zone', setZone('args.zone'));
  t.is(status, 'assumed');
  t.true(diagnostics.some(({ message }) => message.includes('that ./zone sets is not known')));
});
