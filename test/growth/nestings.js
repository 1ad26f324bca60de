// Every way that a source's functions and operators can hold one another.
import { SOURCES } from '../../dialects/index.js';
import { describeType } from '../../src/ir/types.js';
import { catalogOf, lowerSource, parseSource } from '../../src/document/read-source.js';

const COLUMNS = new Map([
  ['n', 'INT'],
  ['f', 'DOUBLE'],
  ['d', 'DECIMAL(10, 2)'],
  ['s', 'STRING'],
  ['b', 'BOOLEAN'],
  ['dt', 'DATE'],
  ['ts', 'TIMESTAMP'],
  ['xs', 'ARRAY<INT>'],
]);

export const SCHEMA = `CREATE TABLE t (${[...COLUMNS].map((it) => it.join(' ')).join(', ')});`;

/** What the other arguments of a call are tried with. */
const FILLERS = [
  ...['n', 'ts', 'xs', 'b', 'x -> x > 0', '(x, y) -> x + y'],
  ...['2', "'a'", "'yyyy'", "'$.a'", "'UTC'", 's'],
];
const MOST_ARGUMENTS = 4;

/** In a form, `?` stands for what is nested. */
const OPERATORS = [
  ...['+', '-', '*', '/', '%', 'DIV', '||', '&', '^', '=', '<', '<=>', 'AND', 'OR', 'LIKE', 'ILIKE']
    .concat('RLIKE', 'SIMILAR TO', 'IS DISTINCT FROM')
    .flatMap((operator) =>
      ['n', 's', 'b', 'dt'].flatMap((it) => [`(? ${operator} ${it})`, `(${it} ${operator} ?)`]),
    ),
  ...[...COLUMNS.values(), 'BIGINT', 'TINYINT'].flatMap((type) =>
    ['CAST', 'TRY_CAST'].map((cast) => `${cast}(? AS ${type})`),
  ),
  ...['MONTH', 'DAY', 'HOUR'].flatMap((unit) => [
    `(? + INTERVAL '1' ${unit})`,
    `(ts + ? * INTERVAL '1' ${unit})`,
    `EXTRACT(${unit} FROM ?)`,
    `TIMESTAMPADD(${unit}, n, ?)`,
    `TIMESTAMPADD(${unit}, ?, ts)`,
    `TIMESTAMPDIFF(${unit}, ?, ts)`,
    `CEIL(? TO ${unit})`,
  ]),
  ...['(-?)', '(NOT ?)', '(? IS NULL)', '(? IS TRUE)', '(? IN (n, 1))', '(n IN (?, 1))'],
  ...['(? BETWEEN n AND 9)', '(n BETWEEN ? AND 9)', '(? BETWEEN SYMMETRIC n AND 9)'],
  ...['(n BETWEEN SYMMETRIC ? AND 9)', "(? LIKE ANY ('a%', 'b%'))", '((?, n) IN ((1, 2), (3, 4)))'],
  ...['((?, n) < (1, 2))', '((?, n) = (1, 2))', '(? IN (SELECT n FROM t))', '(? IN (1, NULL))'],
  ...['(? > ALL (SELECT n FROM t))', '(SELECT ?)', '?[n]', 'xs[?]', 'round(? / n, 2)'],
  ...['CASE ? WHEN 1 THEN 2 WHEN 3 THEN 4 END', 'CASE WHEN ? THEN n END', 'CASE WHEN b THEN ? END'],
  ...['TRIM(BOTH ? FROM s)', 'POSITION(? IN s)', 'OVERLAY(? PLACING s FROM n)'],
  ...['OVERLAY(s PLACING ? FROM n)', 'OVERLAY(s PLACING s FROM ?)', 'decode(?, n, 1, n, 2)'],
  ...['transform(xs, x -> ?)', 'filter(xs, x -> ?)', 'exists(xs, x -> ?)', 'forall(xs, x -> ?)'],
  ...['aggregate(xs, 0, (x, y) -> ?)', 'size(filter(?, x -> x > 0))', "named_struct('a', ?).a"],
];

/** `{ form, column, glue }`: the form takes that column, and `glue` turns its result into one. */
export function nestingsOf(from) {
  const catalog = catalogOf({ from, schema: SCHEMA });

  /** The type of a value, or the offset in it of the first fault. */
  function lower(value) {
    const script = parseSource(`SELECT ${value} FROM t`, from);
    const [{ statement, diagnostics }] = lowerSource(script, catalog, { from });
    const fault = diagnostics.find(({ severity }) => severity !== 'note');
    if (fault !== undefined) return { offset: fault.span.start - 'SELECT '.length };
    return { type: statement.query.items[0].expression.type };
  }

  /** Gives the next filler to whichever argument is at fault, until the call is sound. */
  function fillCall(name, count, place, column) {
    const tries = Array(count).fill(0);
    const argsWith = (nested) => tries.map((it, index) => (index === place ? nested : FILLERS[it]));
    while (tries.every((it) => it < FILLERS.length)) {
      const args = argsWith(column);
      const { type, offset } = lower(`${name}(${args.join(', ')})`);
      if (type !== undefined) return `${name}(${argsWith('?').join(', ')})`;
      const startOf = (index) => `${name}(${args.slice(0, index).join(', ')}`.length;
      const faulty = args.findLastIndex((_, index) => startOf(index) <= offset);
      if (faulty === place) break;
      tries[faulty < 0 ? Number(place === 0) : faulty] += count > 1 ? 1 : Infinity;
    }
    return undefined;
  }

  const names = new Map([...SOURCES.get(from).scalars.functions].map(([name, it]) => [it, name]));
  const calls = [...names].flatMap(([definition, name]) =>
    placesOf(definition).map((it) => (column) => fillCall(name, ...it, column)),
  );
  return [...calls, ...OPERATORS.map((form) => () => form)].flatMap((formFor) =>
    [...COLUMNS].flatMap(([column, wanted]) => {
      const form = formFor(column);
      const type = form && lower(form.replace('?', column)).type;
      if (type === undefined) return [];
      const fits = describeType(type).startsWith(wanted.replace(/\(.*/, ''));
      return { form, column, glue: fits ? '?' : `CAST(opaque(?) AS ${wanted})` };
    }),
  );
}

/** Each number of arguments that a function takes, with each place among them. */
function placesOf({ kind, arity }) {
  const [least, most] = typeof arity === 'number' ? [arity, arity] : arity;
  const places = [];
  for (let count = least; count <= Math.min(most, least + 2, MOST_ARGUMENTS); count++) {
    for (let place = 0; place < count; place++) places.push([count, place]);
  }
  return kind === 'scalar' ? places : [];
}

/** The nestings in turn, each inside the one before, until they are `depth` deep. */
export function nested(nestings, depth) {
  let value = nestings[0].column;
  for (let level = 0; level < depth; level++) {
    const { form, glue } = nestings[level % nestings.length];
    value = glue.replace('?', () => form.replace('?', () => value));
  }
  return value;
}
