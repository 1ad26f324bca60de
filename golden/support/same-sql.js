// Whether two texts for a target differ only in taste. It shares no code with the source layout: it
// drops the optional words, diffs what is left, and holds each difference to a list. It cannot see
// what a parenthesis does, so the tests also run the SQL or read it back.
import { diffArrays } from 'diff';

const ESCAPING = new Set(['mysql', 'bigquery', 'snowflake', 'spark', 'databricks']);
const NESTING = new Set(['duckdb', 'postgres', 'spark', 'databricks']);
const CASE_SENSITIVE = new Set(['mysql', 'bigquery', 'flink']);

function tokensOf(sql, target) {
  const inner = ESCAPING.has(target) ? String.raw`\\[^]|` : '';
  const token = new RegExp(
    [
      target === 'mysql' ? String.raw`--(?:\s[^\n]*|$)` : String.raw`--[^\n]*`,
      target === 'flink' ? '//[^\\n]*' : '(?!)',
      NESTING.has(target) ? String.raw`/\*(?:/\*[^]*?\*/|[^])*?\*/` : String.raw`/\*[^]*?\*/`,
      String.raw`\br'[^']*'|'(?:${inner}[^']|'')*'|"(?:${inner}[^"]|"")*"|\x60[^\x60]*\x60`,
      String.raw`\d*\.?\d+(?:e[-+]?\d+)?\w*|[\p{L}\w$]+|[<>!=]=|<>|::|\|\||\S`,
    ].join('|'),
    'giu',
  );
  return (sql.match(token) ?? []).filter(
    (it) => !/^--|^\/\*(?![+!])/.test(it) && !/^\/\/./.test(it),
  );
}

const groups = (text) =>
  new Map(
    text
      .split(',')
      .flatMap((group) => group.match(/\S+/g).map((word, _, [first]) => [word, first])),
  );

const SYNONYMS = groups(`
  <> !=, = ==, except minus, rlike regexp, substr substring, stddev_samp stddev std, var_samp variance,
  coalesce ifnull nvl, length char_length, day dayofmonth, week weekofyear, collect_list array_agg,
  first_value first, last_value last, bool_and every, bool_or some, avg mean, char chr, ceil ceiling,
  power pow, string text varchar, decimal numeric number, double real, bigint long, int integer`);

/** These have one type of integer, whatever it is called. */
const ONE_INTEGER = new Set(['sqlite', 'snowflake', 'bigquery']);
const TYPE = /^(?:string|boolean|tinyint|smallint|int|bigint|float|double|date|timestamp|binary)$/;

/** With the words of CASE, of `if`, and of arguments that have words between them. */
const OPTIONAL = new Set(
  '( ) , as asc inner outer cast :: if case when then else end extract from for'.split(' '),
);

const UNITS = {
  year: [12, 'months'],
  month: [1, 'months'],
  week: [7, 'days'],
  day: [1, 'days'],
  hour: [3600, 'seconds'],
  minute: [60, 'seconds'],
  second: [1, 'seconds'],
};

function valueOf(token, target) {
  if (/^\.?\d[\d.]*e[-+]?\d+$/i.test(token)) return `${Number(token)}e0`;
  if (!ESCAPING.has(target) || target === 'snowflake' || !/^r?['"]/i.test(token)) return token;
  return /^r/i.test(token)
    ? token.slice(1)
    : `'${token.slice(1, -1).replace(/\\(['"\\])/g, '$1')}'`;
}

/** Moves the name of `string(x)` to where a CAST has it. */
function withTypesLast(tokens) {
  const open = [];
  return tokens.flatMap((token, at) => {
    const isCast = (index) =>
      TYPE.test(tokens[index]) &&
      tokens[index + 1] === '(' &&
      !/^(?:as|::)$/.test(tokens[index - 1]);
    if (token === '(') open.push(isCast(at - 1) ? [tokens[at - 1]] : []);
    return isCast(at) ? [] : token === ')' ? (open.pop() ?? []) : token;
  });
}

/** `names` are those whose case counts. */
function comparable(tokens, names, target) {
  const words = tokens.map((token, at) => {
    const bare = token.replace(/^`(\w+)`$/, '$1');
    if (/^r?['"`]|^\.?\d/i.test(bare)) return valueOf(bare, target);
    const word = SYNONYMS.get(bare.toLowerCase()) ?? bare.toLowerCase();
    if (ONE_INTEGER.has(target) && /^(?:(?:big|small|tiny)int|int64)$/.test(word)) return 'int';
    return names.has(word) && tokens[at + 1] !== '(' ? bare : word;
  });
  return withTypesLast(words)
    .filter((token) => !OPTIONAL.has(token))
    .join('\0')
    .replace(
      /interval\0'?(\d+)(?: |'?\0)(year|month|week|day|hour|minute|second)s?\b'?/gi,
      (_, count, unit) => {
        const [size, name] = UNITS[unit.toLowerCase()];
        return `interval ${count * size} ${name}`;
      },
    )
    .replace(/(date_trunc\0)('\w+')/g, (all) => all.toLowerCase())
    .replace(/(:\d\d)\.0+'/g, "$1'")
    .replaceAll(" 00:00:00'", "'")
    .split('\0');
}

/** As `what the default layout has => what the other has`. */
const MATTERS_OF_TASTE = [
  /^(?:between|and current row) =>$/,
  /^=> (?:1|1 null|rows between unbounded preceding and unbounded following)$/,
  // A cast to the type that the value has, and a literal's type beside a column.
  /^=> (?:string|boolean|\w*int|float|double|date|timestamp\w*|decimal)(?: \d+)*$/,
  /^(?:date|timestamp) =>$/,
  // An alias that repeats a column's name, a key's position, an alias in HAVING, and GROUP BY ALL.
  /^=> [a-z_]\w*$/,
  /^(?:[a-z_]\w* ?)+ => (?:\d+ ?)+$|^\d+ => [a-z_]\w*$/,
  /^count \* => \w+$/,
  /^[\w ]+ => all$/,
  // A qualifier that this engine does without.
  /^(?:\w+ \.|\. \w+|source|subquery) =>$/,
];

export function differences(standard, kept, target) {
  const [first, second] = [tokensOf(standard, target), tokensOf(kept, target)];
  const isName = (token, at) =>
    /^[a-z_]/.test(token) &&
    first[at + 1] !== '(' &&
    !first.includes(token.toUpperCase()) &&
    !TYPE.test(token);
  const names = new Set(
    CASE_SENSITIVE.has(target) ? first.filter(isName).map((it) => it.toLowerCase()) : [],
  );
  const changes = diffArrays(comparable(first, names, target), comparable(second, names, target));
  const found = [];
  changes.forEach(({ added, removed, value }, at) => {
    if (!added && !removed) return;
    if (!changes[at - 1]?.removed) found.push({ standard: '', kept: '' });
    found.at(-1)[added ? 'kept' : 'standard'] = value.join(' ');
  });
  return found
    .map((it) => `${it.standard} => ${it.kept}`.trim())
    .filter((it) => !MATTERS_OF_TASTE.some((pattern) => pattern.test(it)));
}
