import test from 'ava';
import { SOURCES } from '../../dialects/sources.js';
import { scan, scanRulesOf } from '../../src/syntax/scanner.js';

const STANDARD = { textQuotes: "'" };

/** The kind and the text of the first token. */
function first(sql, rules) {
  const [kind, end] = scan(sql, 0, { ...STANDARD, ...rules });
  return end === undefined ? `unclosed ${kind}` : `${kind} ${sql.slice(0, end)}`;
}

test('each rule changes where a token ends', (t) => {
  for (const [sql, rules, without, withIt] of [
    ['"a" b', { textQuotes: `'"` }, 'name "a"', 'text "a"'],
    ["'a\\' b' c", { backslashEscapes: true }, "text 'a\\'", "text 'a\\' b'"],
    ["E'\\'' b", { escapeSwitch: 'e' }, 'word E', "text E'\\''"],
    ['$q$ $$ $q$ b', { dollarQuotes: true }, 'symbol $', 'text $q$ $$ $q$'],
    ['[a b] c', { bracketNames: true }, 'symbol [', 'name [a b]'],
    ['1st b', { looseWords: true }, 'symbol 1', 'word 1st'],
    ['# a\rb', { hashComments: true }, 'symbol #', 'comment # a'],
    ['// a\nb', { slashComments: true }, 'symbol /', 'comment // a'],
    ['--1', { spacedDashComments: true }, 'comment --1', 'symbol -'],
    ['/* /* */ */', { nestedComments: true }, 'comment /* /* */', 'comment /* /* */ */'],
  ]) {
    t.is(first(sql), without);
    t.is(first(sql, rules), withIt);
  }
});

test('what is never closed has no end', (t) => {
  t.is(first("'a''"), 'unclosed text');
  t.is(first('`a'), 'unclosed name');
  t.is(first('/*/'), 'unclosed comment');
  t.is(first('{{ a }'), 'unclosed tag');
});

test("a source's grammar gives its rules", (t) => {
  const rulesOf = (name) => scanRulesOf(SOURCES.get(name).grammar);
  t.is(first('r"\\" b', rulesOf('spark')), 'text r"\\"');
  t.is(first("// it's", rulesOf('flink')), "comment // it's");
});
