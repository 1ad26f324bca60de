// Text as a date or a timestamp. SQLite's own functions read only fields of two digits, and an
// offset only as +HH:MM. Other forms are read where the query shows that they can come.
import { checkedOutlines, ignoresZone, timestampOutlines } from '#common/time-text';
import { plus, times } from '#common/trees';
import { caseWhen, integer, test, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { sampleOf, STORED } from '#ir/text-outlines';
import { INT } from '#ir/types';
import { castTo, fn, op, type Site } from '#target';
import { datetime, substr, withFraction, withoutZeros } from './timestamps.js';

const DIGITS = '0123456789';

function mayBeUnpadded(outlines: readonly string[]): boolean {
  return outlines.some((it) => /^[\d*?]+(?:[-: T][\d*?]+)*?[-: T]\d(?!\d)/.test(sampleOf(it)));
}

function after(value: Expression, characters: string): Expression {
  return fn('ltrim', value, text(characters));
}

/** The text from its first mark on, which is empty where it has none. */
function from(value: Expression, mark: string): Expression {
  return fn('substr', value, fn('instr', op('||', value, text(mark)), text(mark)));
}

/** Text converts to the number that it starts with, and to 0 where there is none. */
function dateFields(value: Expression): Expression[] {
  const atLeastOne = (field: Expression): Expression => fn('max', castTo(INT, field), integer(1));
  const month = substr(value, 6);
  return [substr(value, 1, 4), atLeastOne(month), atLeastOne(substr(after(month, DIGITS), 2))];
}

function clockFields(value: Expression): Expression[] {
  const hour = from(fn('replace', value, text('T'), text(' ')), ' ');
  const minute = substr(from(value, ':'), 2);
  return [hour, minute, substr(after(minute, DIGITS), 2)];
}

/** Adds the defaults of the fields that the text is too short for. */
function completed(value: Expression): Expression {
  return op('||', value, fn('substr', text('0000-01-01 00:00:00'), plus(fn('length', value), 1)));
}

/** SQLite takes 30 February for a day in March, so a real date is one that it leaves unchanged. */
function isDate(day: Expression, written: Expression): Expression {
  const next = substr(after(written, `-${DIGITS}`), 1, 1);
  const endsThere = test('in', next, text(''), text(' '), text('T'));
  return test('and', op('=', fn('date', day, text('+0 days')), day), endsThere);
}

function dayOf(value: Expression, outlines: readonly string[], lenient: boolean): Expression {
  const hasDay = (outline: string): boolean =>
    outline === STORED ? !lenient : /^\d{4}-\d\d-\d\d/.test(sampleOf(outline));
  return substr(outlines.every(hasDay) ? value : op('||', value, text('-01-01')), 1, 10);
}

export function dateOfText(given: Expression, site: Site<Cast>): Expression {
  const lenient = site.node.lenient === true;
  const outlines = checkedOutlines(site);
  const value = fn('trim', given);
  if (mayBeUnpadded(outlines)) {
    const day = fn('format', text('%s-%02d-%02d'), ...dateFields(value));
    return lenient ? caseWhen(isDate(day, value), day) : fn('date', day);
  }
  const day = dayOf(value, outlines, lenient);
  return lenient ? caseWhen(isDate(day, value), day) : day;
}

/** The modifier that takes away an offset such as `+0230`, `-2:30` or `Z`. */
export function withoutOffset(zone: Expression): Expression {
  const hours = castTo(INT, substr(zone, 1, 3));
  const minutes = castTo(
    INT,
    op('||', substr(zone, 1, 1), substr(after(substr(zone, 4), ':'), 1, 2)),
  );
  return op('||', op('-', times(hours, -60n), minutes), text(' minutes'));
}

/** The text up to its day and up to its seconds, as SQLite reads them, and the rest. */
function splitAtSeconds(
  value: Expression,
  outlines: readonly string[],
  lenient: boolean,
): { day: Expression; seconds: Expression; rest: Expression } {
  if (mayBeUnpadded(outlines)) {
    const layout = text('%s-%02d-%02d %02d:%02d:%02d');
    const seconds = fn('format', layout, ...dateFields(value), ...clockFields(value));
    const day = fn('format', text('%s-%02d-%02d'), ...dateFields(value));
    return { day, seconds, rest: after(from(value, ':'), `:${DIGITS}`) };
  }
  const isWhole = (outline: string): boolean =>
    outline === STORED ? !lenient : /^\d{4}-\d\d-\d\d(?:$|.\d\d:)/.test(sampleOf(outline));
  const whole = outlines.every(isWhole) ? value : completed(value);
  return {
    day: dayOf(value, outlines, lenient),
    seconds: substr(whole, 1, 19),
    rest: substr(value, 20),
  };
}

export function timestampOfText(given: Expression, site: Site<Cast>): Expression {
  const lenient = site.node.lenient === true;
  const outlines = timestampOutlines(false, site);
  const mayHold = (part: RegExp): boolean => outlines.some((it) => part.test(it));
  const value = fn('trim', given);
  const { day, seconds, rest } = splitAtSeconds(value, outlines, lenient);
  const zone = after(rest, `.${DIGITS}`);
  const hasZone = site.node.zoneInText !== 'never' && mayHold(/[?*]|:[\d.#]+ ?[A-Z+-]/);
  const digits = hasZone ? fn('replace', rest, zone, text('')) : rest;
  const fraction = mayHold(/[?*.]/) ? withoutZeros(substr(digits, 1, 7)) : undefined;
  let inUtc = datetime(seconds);
  if (hasZone && !ignoresZone(site)) {
    const offset = after(rest, `.${DIGITS} UTCGM`);
    const isStored = outlines.every((outline) => outline === STORED);
    inUtc = isStored
      ? datetime(op('||', seconds, offset))
      : datetime(seconds, withoutOffset(offset));
  }
  const time = withFraction(inUtc, fraction);
  if (!lenient) return time;
  // SQLite takes the hour 24, and a zone after the minutes.
  const invalid = [
    '*[ T]24*',
    ...(mayHold(/[ T][\d#]+:[\d#]+[ Z+-]/) ? ['*[ T]??:??[ Z+-]*'] : []),
  ];
  const checks = invalid.map((shape) => test('not', op('GLOB', value, text(shape))));
  return caseWhen(test('and', isDate(day, value), ...checks), time);
}
