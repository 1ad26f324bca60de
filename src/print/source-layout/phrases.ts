// Phrases of the author's that the default layout words in another way. Each is read as the units
// that the default layout has, and is kept only where nothing in it has changed.
import { words } from '#syntax/grammar';
import { calleeBefore, holdsValues, inside } from './nesting.js';
import { functionKey, typeKey } from './keys.js';
import type { Token } from './tokens.js';
import type { Dialect, UnitBuilder } from './units.js';

const FIELDS = words('YEAR QUARTER MONTH DAY HOUR MINUTE');

export function readPhrases(units: UnitBuilder, dialect: Dialect): void {
  const { forms } = dialect.synonyms;
  for (const token of units.tokens) {
    const { word, next, clause } = token;
    if (units.unitAt(token)?.tokens.length !== 1 || next === undefined) continue;
    if (word === 'INTO' && next.word === 'TABLE' && forms.has('intoTable'))
      units.join(token, next, word);
    if (word === 'NOT') readNegation(token, units);
    if (next.word !== '(' || next.partner === undefined) continue;
    const call = { name: token, opener: next, closer: next.partner };
    if (word === 'OVER' || (word === 'AS' && !holdsValues(clause)))
      readWholeFrame(call, units, dialect);
    else if (!calleeBefore(token)) continue;
    else if (typeKey(token, dialect) !== undefined) readSize(call, units, dialect);
    else if (holdsValues(clause) || isInGroupBy(token)) readCall(call, units, dialect);
  }
}

/** The lists of ROLLUP and its kin hold keys, which must be read as they are in the select list. */
function isInGroupBy({ owner }: Token): boolean {
  return owner !== undefined && (owner.clause === 'group' || isInGroupBy(owner));
}

interface Call {
  readonly name: Token;
  readonly opener: Token;
  readonly closer: Token;
}

function readCall(call: Call, units: UnitBuilder, dialect: Dialect): void {
  const { forms, castFunctions } = dialect.synonyms;
  const { name, opener, closer } = call;
  const [first, second] = [opener.next, opener.next?.next];
  if (first === undefined || second === undefined) return;
  const field = first.kind === 'text' ? first.text.slice(1, -1).toUpperCase() : first.word;
  const isExtract =
    name.word === 'EXTRACT' &&
    first.kind === 'word' &&
    second.word === 'FROM' &&
    forms.has('extract');
  const isDatePart =
    name.word === 'DATE_PART' &&
    first.kind === 'text' &&
    second.word === ',' &&
    forms.has('datePart');

  if ((isExtract || isDatePart) && FIELDS.has(field)) {
    const own = [
      units.join(name, second, functionKey(field, 0, dialect)),
      units.imply('after', second, '('),
    ];
    units.linkPhrase([...own, units.join(closer, closer, ')')]);
  } else if (name.word === 'DATE_TRUNC' && /^'\w+'$/.test(first.text)) {
    units.join(first, first, `'${field}'`);
  } else if (name.word === 'LAG' || name.word === 'LEAD') {
    readOffset(call, units);
  } else if (name.word === 'SUBSTRING' && forms.has('substringFrom')) {
    readSubstring(call, units, dialect);
  } else if (castFunctions?.has(name.word) && !inside(opener).some(({ word }) => word === ',')) {
    const type = dialect.synonyms.types.get(name.word) ?? name.word;
    const tail = [units.imply('before', closer, type), units.imply('before', closer, 'CAST AS')];
    units.linkPhrase([
      units.join(name, opener, 'CAST('),
      ...tail.reverse(),
      units.join(closer, closer, 'CAST)'),
    ]);
  }
}

/** `lag(x, 1)` and `lag(x, 1, NULL)` are `lag(x)`. */
function readOffset({ opener, closer }: Call, units: UnitBuilder): void {
  const commas = inside(opener).filter(({ word }) => word === ',');
  const isDefault = (comma: Token | undefined, text: string, end: Token): comma is Token =>
    comma?.next?.text.toUpperCase() === text && comma.next.next === end;
  let first = closer;
  if (commas.length === 2 && isDefault(commas[1], 'NULL', first)) first = commas.pop() ?? first;
  if (commas.length === 1 && isDefault(commas[0], '1', first)) first = commas.pop() ?? first;
  units.join(first, closer, `OFFSET ${commas.length})`);
}

function readSubstring({ name, opener, closer }: Call, units: UnitBuilder, dialect: Dialect): void {
  const keywords = inside(opener).filter(({ word }) => word === 'FROM' || word === 'FOR');
  if (keywords[0]?.word !== 'FROM') return;
  const key = functionKey(name.word, keywords.length, dialect);
  const commas = keywords.map((token) => units.join(token, token, ','));
  units.linkPhrase([units.join(name, name, key), ...commas, units.join(closer, closer, ')')]);
}

/** `DECIMAL(10)` has the scale 0, and some engines pass over the length of a VARCHAR. */
function readSize({ name, opener, closer }: Call, units: UnitBuilder, dialect: Dialect): void {
  const { types, forms } = dialect.synonyms;
  const [size, comma, scale, ...rest] = inside(opener);
  if (size?.kind !== 'number' || rest.length > 0) return;
  if (name.word === 'VARCHAR' && forms.has('idleLength'))
    units.join(name, closer, types.get(name.word) ?? name.word);
  else if (typeKey(name, dialect) === 'DECIMAL' && (comma === undefined || scale?.text === '0'))
    units.join(comma ?? closer, closer, 'SCALE 0)');
}

const WHOLE_FRAME = /^(?:ROWS|RANGE) BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING$/;

/** A window with no order has all its rows in its frame. */
function readWholeFrame({ opener, closer }: Call, units: UnitBuilder, { synonyms }: Dialect): void {
  if (!/^(?:PARTITION|ROWS|\))$/.test(opener.next?.word ?? '') || !synonyms.forms.has('wholeFrame'))
    return;
  const tokens = inside(opener);
  const start = tokens.findIndex(
    ({ word, clause }) => word === 'ORDER' || (word === 'ROWS' && clause === 'other'),
  );
  const frame = start < 0 ? [] : tokens.slice(start);
  if (frame.length === 0 || WHOLE_FRAME.test(frame.map(({ word }) => word).join(' ')))
    units.join(frame[0] ?? closer, closer, 'WHOLE FRAME)');
}

/** `NOT a IN (1)` is `a NOT IN (1)`, and `NOT a IS NULL` is `a IS NOT NULL`. */
function readNegation(not: Token, units: UnitBuilder): void {
  const first = not.next;
  if (!/^(?:\(|AND|OR|WHERE|ON|HAVING|WHEN)$/.test(not.previous?.word ?? '')) return;
  if (first?.kind !== 'word' && first?.kind !== 'name') return;
  const last = first.next?.word === '.' ? first.next.next : first;
  const operator = last?.next;
  const key = units.unitAt(first)?.key;
  if (!last || !operator || key === undefined) return;
  const isNullTest = operator.word === 'IS' && operator.next?.word === 'NULL';
  if (!isNullTest && !/^(?:IN|LIKE|ILIKE|BETWEEN)$/.test(operator.word)) return;
  const negation = units.imply('after', isNullTest ? operator : last, 'NOT');
  units.linkPhrase([units.join(not, first, key), negation]);
}
