// dbt's cross-database macros. Each adapter has its own SQL for them, and all mean the same.
// So each is written once, as the source would, and the target gets transom's translation of that.
import { RenderError } from '../jinja/limits.js';
import { itemsOf, textOf, withParameters, type Callable, type Value } from '../jinja/values.js';

/** Gives an expression of the source in a side's own dialect. */
export type Speller = (sql: string) => string;

type Argument = Value | undefined;
/** `sql` marks an argument that is SQL, which stays as it was written. */
type Meaning = (sql: (value: Argument) => string, ...args: Argument[]) => string;

const TYPES = new Map(
  Object.entries({
    ...{ string: 'STRING', timestamp: 'TIMESTAMP', float: 'FLOAT', numeric: 'DECIMAL(28, 6)' },
    ...{ bigint: 'BIGINT', int: 'INT', integer: 'INT', boolean: 'BOOLEAN' },
  }),
);

const MEANINGS: Readonly<Record<string, readonly [parameters: string, Meaning]>> = {
  any_value: ['expression', (sql, it) => `first(${sql(it)})`],
  bool_or: ['expression', (sql, it) => `bool_or(${sql(it)})`],
  length: ['expression', (sql, it) => `length(${sql(it)})`],
  hash: ['field', (sql, it) => `md5(CAST(${sql(it)} AS STRING))`],
  cast_bool_to_text: ['field', (sql, it) => `CAST(CAST(${sql(it)} AS BOOLEAN) AS STRING)`],
  concat: ['fields', (sql, all) => `concat(${itemsOf(all).map(sql).join(', ')})`],
  array_construct: [
    'inputs',
    (sql, all) =>
      `array(${itemsOf(all ?? [])
        .map(sql)
        .join(', ')})`,
  ],
  array_concat: ['array_1 array_2', (sql, a, b) => `concat(${sql(a)}, ${sql(b)})`],
  array_append: ['array new_element', (sql, a, b) => `array_append(${sql(a)}, ${sql(b)})`],
  position: ['substring_text string_text', (sql, a, b) => `instr(${sql(b)}, ${sql(a)})`],
  right: ['string_text length_expression', (sql, a, b) => `right(${sql(a)}, ${sql(b)})`],
  replace: ['field old_chars new_chars', (sql, ...all) => `replace(${all.map(sql).join(', ')})`],
  split_part: [
    'string_text delimiter_text part_number',
    (sql, ...all) => `split_part(${all.map(sql).join(', ')})`,
  ],
  current_timestamp: ['', () => 'current_timestamp()'],
  current_timestamp_backcompat: ['', () => 'current_timestamp()'],
  date: ['year month day', (sql, ...all) => `make_date(${all.map(sql).join(', ')})`],
  date_trunc: ['datepart date', (sql, part, it) => `date_trunc('${unit(part)}', ${sql(it)})`],
  dateadd: [
    'datepart interval from_date_or_timestamp',
    (sql, part, count, it) =>
      `timestampadd(${unit(part)}, ${sql(count)}, CAST(${sql(it)} AS TIMESTAMP))`,
  ],
  // It counts the boundaries that lie between the two.
  datediff: [
    'first_date second_date datepart',
    (sql, from, to, part) => {
      const start = (it: Argument): string =>
        `date_trunc('${unit(part)}', CAST(${sql(it)} AS TIMESTAMP))`;
      return `timestampdiff(${unit(part)}, ${start(from)}, ${start(to)})`;
    },
  ],
  last_day: [
    'date datepart',
    (sql, it, part) =>
      `date_sub(CAST(timestampadd(${unit(part)}, 1, date_trunc('${unit(part)}', ${sql(it)})) AS DATE), 1)`,
  ],
  listagg: [
    'measure delimiter_text',
    (sql, it, by) => `array_join(collect_list(${sql(it)}), ${sql(by ?? "','")})`,
  ],
};

/** Those that are the same text on every side. */
const PLAIN: Readonly<Record<string, Callable>> = {
  cast: withParameters(['field', 'type'], (it, type) => `cast(${textOf(it)} as ${textOf(type)})`),
  safe_cast: withParameters(
    ['field', 'type'],
    (it, type) => `cast(${textOf(it)} as ${textOf(type)})`,
  ),
  string_literal: withParameters(['value'], (it) => `'${textOf(it)}'`),
  except: () => 'except distinct',
  intersect: () => 'intersect distinct',
};

const SIMPLE_LITERAL = /^(?:-?\d+|'[^'\\{]*')$/;

export function crossDatabaseMacro(name: string, spell: Speller): Callable | undefined {
  if (name.startsWith('type_') && TYPES.has(name.slice(5)))
    return () => typeName(name.slice(5), spell);
  if (Object.hasOwn(PLAIN, name)) return PLAIN[name];
  if (name === 'escape_single_quotes') {
    return ([it]) => textOf(it).replaceAll("'", () => spell("'\\''").slice(1, -1));
  }
  const [parameters, meaning] = (Object.hasOwn(MEANINGS, name) && MEANINGS[name]) || [];
  if (parameters === undefined || meaning === undefined) return undefined;
  return withParameters(parameters.split(' '), (...args) => {
    const kept: string[] = [];
    const sql = (value: Argument): string => {
      const text = textOf(value).trim();
      return SIMPLE_LITERAL.test(text) ? text : `({{ kept_${kept.push(text) - 1} }})`;
    };
    // The break ends any comment in the argument.
    const restored = (_: string, index: string): string => `${kept[Number(index)]}\n`;
    return `(${spell(meaning(sql, ...args)).replace(/\{\{ kept_(\d+) \}\}/g, restored)})`;
  });
}

export function typeName(name: string, spell: Speller): string {
  const type = TYPES.get(name.toLowerCase());
  return type === undefined ? name : spelledType(type, spell);
}

export function spelledType(type: string, spell: Speller): string {
  return /\bAS ([^]+)\)$/i.exec(spell(`CAST(NULL AS ${type})`))?.[1] ?? type;
}

function unit(part: Argument): string {
  const name = textOf(part).toUpperCase();
  if (/^[A-Z]+$/.test(name)) return name;
  throw new RenderError(`${textOf(part)} is not a unit of time`);
}
