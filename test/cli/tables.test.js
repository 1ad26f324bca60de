import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import test from 'ava';
import { readTableFile } from '../../src/cli/tables/table-file.js';
import { toJson } from '../../src/interpret/index.js';
import * as types from '../../src/ir/types.js';
import { declaredTable, inferredTable } from '../../src/tables/typed-table.js';
import { project } from './support/project.js';

const COLUMNS = [
  { name: 'user_id', type: types.INT },
  { name: 'price', type: types.decimalType(8, 2) },
  { name: 'day', type: types.DATE },
  { name: 'note', type: types.STRING },
];
const ROWS = [
  [1, '1234.50', '2024-01-31', ''],
  [2, null, '2024-02-01', null],
];

async function load(t, content, { name = 't.csv', columns, ...options } = {}) {
  const raw = await readTableFile(project(t, { [name]: content }).path(name), options);
  const table = columns ? declaredTable(raw, columns, options) : inferredTable(raw, options);
  return {
    types: table.columns.map(({ type }) => types.describeType(type)),
    rows: Array.from({ length: table.rowCount }, (_, row) =>
      table.columns.map(({ type }, at) => toJson(table.data[at][row], type)),
    ),
  };
}

const CLEAN = 'user_id,price,day,note\n1,1234.5,2024-01-31,""\n2,,2024-02-01,\n';

const SPELLINGS = {
  clean: CLEAN,
  'CRLF with no final line end': CLEAN.trimEnd().replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
  'a separator line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
  'a title, and blank and empty rows': `Orders, 2024\n\n${CLEAN.replace('\n2', '\n\n,,,\n2')}\n`,
  'a title that starts with a quote': `"Q1, Q2" orders\n${CLEAN}`,
  'other headers': CLEAN.replace('user_id,price,day', 'User ID, PRICE ,Day'),
  'other columns': 'note,x,day,price,user_id\n"",0,2024-01-31,1234.5,1\n,0,2024-02-01,NULL,2.0\n',
  'space after each separator': CLEAN.replaceAll(',', ', '),
  'aligned columns':
    'user_id, price,  day,        note\n1,       1234.5, 2024-01-31,""\n2, , 2024-02-01,\n',
  German: 'user_id;price;day;note\n1;1.234,50;31.01.2024;""\n2;;01.02.2024;\n',
  American: 'user_id,price,day,note\n1,"1,234.50",1/31/2024 12:00 AM,""\n2,,2/1/2024,\n',
  'month names': CLEAN.replace('2024-01-31', '"Jan 31, 2024"').replace('2024-02-01', '1-Feb-2024'),
  'JSON Lines':
    '{"user_id":1,"price":1234.5,"day":"2024-01-31","note":""}\r\n\n{"day":"2024-02-01","USER_ID":"2"}',
};

for (const [spelling, content] of Object.entries(SPELLINGS)) {
  test(`the same rows come from: ${spelling}`, async (t) => {
    t.deepEqual((await load(t, content, { columns: COLUMNS })).rows, ROWS);
  });
}

const REFUSALS = [
  ['day\n01/02/2024\n', types.DATE, 'ambiguous-date'],
  ['day\n13/01/2024\n01/13/2024\n', types.DATE, 'invalid-cell'],
  ['day\n31/01/24\n', types.DATE, 'invalid-cell'],
  ['day\n2023-02-29\n', types.DATE, 'invalid-cell'],
  ['day\n2024-01-31 10:00\n', types.DATE, 'invalid-cell'],
  ['day\n45322\n', types.DATE, 'invalid-cell'],
  ['day\n"1,234"\n', types.DOUBLE, 'ambiguous-number'],
  ['day;x\n1.234;0\n', types.DOUBLE, 'ambiguous-number'],
  ['day\n1.234\n', types.INT, 'invalid-cell'],
  ['day\n3000000000\n', types.INT, 'invalid-cell'],
  ['day\n5d\n', types.DOUBLE, 'invalid-cell'],
  ['dya\n1\n', types.INT, 'missing-column'],
  ['day,Day\n1,2\n', types.INT, 'duplicate-column'],
  ['day,x\n1,2\n3\n', types.INT, 'invalid-csv'],
  ['day,x\n1,"2\n3,4\n', types.INT, 'invalid-csv'],
  ['"Title\n"day","x"\n1,2\n', types.INT, 'invalid-csv'],
  ['', types.INT, 'invalid-csv'],
];

for (const [content, type, code] of REFUSALS) {
  test(`${code}: ${JSON.stringify(content)} as ${types.describeType(type)}`, async (t) => {
    await t.throwsAsync(load(t, content, { columns: [{ name: 'day', type }] }), { code });
  });
}

test('options decide what is ambiguous', async (t) => {
  const content = 'day;n\n01/02/2024;1,234\n';
  const european = await load(t, content, { dateOrder: 'dmy', decimalMark: 'comma' });
  const american = await load(t, content, { dateOrder: 'mdy', decimalMark: 'point' });
  t.deepEqual(european.rows, [['2024-02-01', 1.234]]);
  t.deepEqual(american.rows, [['2024-01-02', 1234]]);
});

test('--null and --keep-empty-rows make NULLs, but not of quoted cells', async (t) => {
  const { rows } = await load(t, 'a,b\n-,"-"\n,\n', { nulls: ['-'], keepEmptyRows: true });
  t.deepEqual(rows, [
    [null, '-'],
    [null, null],
  ]);
});

test('inference takes the narrowest type, and keeps codes as text', async (t) => {
  const content = `a,b,c,d,e,f,g,h
1,9007199254740993,1,TRUE,2024-01-31,2024-01-31,007,"1,2"
,2,2.5,false,,2024-01-31T10:00:00+01:00,12,"3,4"
`;
  t.deepEqual(await load(t, content), {
    types: ['INT', 'BIGINT', 'DOUBLE', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'STRING', 'STRING'],
    rows: [
      [1, '9007199254740993', 1, true, '2024-01-31', '2024-01-31 00:00:00', '007', '1,2'],
      [null, 2, 2.5, false, null, '2024-01-31 09:00:00', '12', '3,4'],
    ],
  });
});

test('a stray cell that turns a column to text is reported', async (t) => {
  const strays = [];
  const onStrayCell = ({ message }) => strays.push(message);
  const { rows } = await load(t, 'n,s\n1,a\n(2),b\nTotal,3\n', { onStrayCell });
  t.deepEqual(rows[2], ['Total', '3']);
  t.deepEqual(strays, ['Row 3, column n: "Total" does not fit INT.']);
});

test('JSON Lines keeps long integers, nesting and any key', async (t) => {
  const content = '{"id":9007199254740993,"xs":[1],"s":{"k":"v"}}\n{"__proto__":"1"}\n';
  t.deepEqual(await load(t, content, { name: 't.jsonl' }), {
    types: ['BIGINT', 'ARRAY<INT>', 'STRUCT<k: STRING>', 'STRING'],
    rows: [
      ['9007199254740993', [1], { k: 'v' }, null],
      [null, null, null, '1'],
    ],
  });
});

test('JSON Lines from Python may hold NaN', async (t) => {
  const content = '{"x": 1.5, "s": "a NaN"}\n{"x": NaN}\n';
  t.deepEqual(await load(t, content, { name: 't.jsonl' }), {
    types: ['DOUBLE', 'STRING'],
    rows: [
      [1.5, 'a NaN'],
      ['NaN', null],
    ],
  });
});

test('Parquet keeps its types, every digit and every microsecond', async (t) => {
  const { path } = project(t);
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`COPY (SELECT 9007199254740993 AS id, -12345678901234567890.12::DECIMAL(30, 2) AS big,
    0.07::DECIMAL(4, 2) AS small, TIMESTAMP '1969-12-31 23:59:59.000001' AS ts, DATE '2024-02-29' AS d,
    'é' AS s, NULL::DOUBLE AS x, ['a', 'b'] AS xs) TO '${path('t.parquet')}' (COMPRESSION zstd)`);
  t.deepEqual(await load(t, readFileSync(path('t.parquet')), { name: 't.parquet' }), {
    types: [
      'BIGINT',
      'DECIMAL(30, 2)',
      'DECIMAL(4, 2)',
      'TIMESTAMP',
      'DATE',
      'STRING',
      'DOUBLE',
      'ARRAY<STRING>',
    ],
    rows: [
      [
        '9007199254740993',
        '-12345678901234567890.12',
        '0.07',
        '1969-12-31 23:59:59.000001',
        '2024-02-29',
        'é',
        null,
        ['a', 'b'],
      ],
    ],
  });
  await t.throwsAsync(load(t, 'id\n1\n', { name: 't.parquet' }), { code: 'invalid-parquet' });
});
