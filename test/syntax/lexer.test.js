import test from 'ava';
import { parseScript } from '../../src/syntax/parse.js';
import {
  databricks,
  expressionOf,
  flink,
  outline,
  selectOf,
  statementsOf,
  textOf,
} from './outline.js';

const valueOf = (sql, grammar) => expressionOf(sql, grammar).value;
const partsOf = ({ parts }) =>
  parts?.map((part) => (typeof part === 'string' ? part : [part.name]));

test('Databricks strings decode backslash escapes as Spark does', (t) => {
  t.is(valueOf(String.raw`'a\%\_\q\101\u0041\Z\0'`), 'a\\%\\_qAA\x1a\0');
  t.is(valueOf(String.raw`'o\'e\t\\n\n'`), "o'e\t\\n\n");
  t.is(valueOf(String.raw`'\U0001F600'`), '😀');
  t.is(valueOf(`'a''b'`), "a'b");
  t.is(valueOf(`"a'b"`), "a'b");
  t.is(valueOf(`'a' "b"`), 'ab');
  t.is(valueOf(String.raw`r'\d''\w'`), '\\dw');
});

test('Flink strings keep backslashes', (t) => {
  t.is(valueOf(String.raw`'a\n''\'`, flink), "a\\n'\\");
  t.is(valueOf(String.raw`U&'\0041\+01F600\\'`, flink), 'A😀\\');
});

test('numbers keep their digits apart from their suffix', (t) => {
  const cases = [
    ['1.50', '1.50', undefined],
    ['.5', '.5', undefined],
    ['1.e2', '1.e2', undefined],
    ['1e-6', '1e-6', undefined],
    ['10l', '10', 'L'],
    ['1.5BD', '1.5', 'BD'],
  ];
  for (const [raw, digits, suffix] of cases) t.like(expressionOf(raw), { raw, digits, suffix });
});

test('names may start with a digit, hold any letter, or be quoted', (t) => {
  t.is(outline(expressionOf('7d_sum + t.1st + größe + 名前')), '(7d_sum + t.1st + größe + 名前)');
  t.like(expressionOf('`a``b c`').parts[0], { text: 'a`b c', quoted: true });
  t.is(expressionOf('$rowtime', flink).kind, 'column');
  t.is(outline(expressionOf('EXPR$1', flink)), 'EXPR$1');
});

test('a byte order mark and no-break spaces are white space', (t) => {
  t.is(selectOf('\uFEFFSELECT\u00A0a\u202FAS\u3000b').items[0].alias.text, 'b');
});

test('every comment is kept, with its style and place', (t) => {
  const sql = '-- a\r\nSELECT /*+ b */ 1 /* c /* d */ */ -- e\n{# f #}';
  const { comments } = parseScript(sql, databricks);
  t.deepEqual(
    comments.map(({ style, text, ownLine, span }) => [style, text, ownLine, textOf(sql, span)]),
    [
      ['line', ' a', true, '-- a'],
      ['hint', ' b ', false, '/*+ b */'],
      ['block', ' c /* d */ ', false, '/* c /* d */ */'],
      ['line', ' e', false, '-- e'],
      ['template', ' f ', true, '{# f #}'],
    ],
  );
});

test('Flink has slash comments, and its block comments do not nest', (t) => {
  const { comments, diagnostics } = parseScript('//a\nSELECT /* /* b */ 1', flink);
  t.deepEqual(diagnostics, []);
  t.deepEqual(
    comments.map(({ text }) => text),
    ['a', ' /* b '],
  );
});

test('in Spark a backslash carries a comment on to the next line', (t) => {
  t.is(selectOf('SELECT 1 -- a \\\n, 2').items.length, 1);
  t.is(selectOf('SELECT 1 -- a \\\n, 2', flink).items.length, 2);
});

test('a string keeps its placeholders apart from its text', (t) => {
  t.deepEqual(partsOf(expressionOf("'${y}-01\\t'")), [['y'], '-01\t']);
  t.deepEqual(partsOf(expressionOf(`'a{{ var('d', '}}') }}b'`)), ['a', ["var('d', '}}')"], 'b']);
  t.deepEqual(partsOf(expressionOf(`'{{ 'v' ~ n }}'`)), [["'v' ~ n"]]);
});

test('braces and dollars in a string are otherwise text', (t) => {
  for (const text of ['{"a":{"b":1}}', '{{1,2},{3}}', '$.a', '${1}', '{%', '{{a', 'a{2}$']) {
    t.like(expressionOf(`concat('${text}', 'b}}')`).args[0], { value: text, parts: undefined });
  }
});

test('a cell marker ends a statement and stays a comment', (t) => {
  const sql =
    "SELECT 1\r\n\r\n-- COMMAND ----------\r\n-- DBTITLE 1,Two\r\nSELECT 2;\r\n-- COMMAND ----------\r\n-- MAGIC %md it's";
  const { statements, comments } = parseScript(sql, databricks);
  t.deepEqual(
    statements.map(({ span, semicolon }) => [textOf(sql, span), semicolon !== undefined]),
    [
      ['SELECT 1', false],
      ['SELECT 2', true],
    ],
  );
  t.deepEqual(
    comments.map(({ text }) => text),
    [' COMMAND ----------', ' DBTITLE 1,Two', ' COMMAND ----------', " MAGIC %md it's"],
  );
});

test('a cell in another language is kept as it is', (t) => {
  const sql =
    "%python\nprint('a;') # it's\n\n-- COMMAND ----------\n%sql\nSELECT a\n%b\n%sql SELECT 2";
  t.deepEqual(
    statementsOf(sql).map(({ kind, span }) => [kind, textOf(sql, span)]),
    [
      ['verbatim', "%python\nprint('a;') # it's"],
      ['verbatim', '%sql'],
      ['query-statement', 'SELECT a\n%b'],
      ['verbatim', '%sql'],
      ['query-statement', 'SELECT 2'],
    ],
  );
});

test('a script of nothing has no statements', (t) => {
  for (const sql of ['', ' \n', ';;', '-- a', '-- COMMAND ----------'])
    t.deepEqual(statementsOf(sql), []);
});

test('any word keeps its spelling, in a script of more words than the lexer remembers', (t) => {
  const names = [
    '__proto__',
    'Total',
    'total',
    ...Array.from({ length: 25_000 }, (_, n) => `c${n}`),
  ];
  const { items } = selectOf(`SELECT ${names.join(', ')} FROM t`);
  t.deepEqual(
    items.map(({ expression }) => expression.parts[0].text),
    names,
  );
});
