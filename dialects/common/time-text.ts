// Casts of text to dates and timestamps. The source reads a year alone, a month, or an hour without
// minutes, and a zone after the seconds. A target's own cast reads some of these, each in its way.
import { call, caseWhen, integer, test, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { mayLackDay, outlinesOf, sampleOf, STORED } from '#ir/text-outlines';
import { INT, STRING, TIMESTAMP } from '#ir/types';
import { fn, typed, type Site } from '#target';
import { floorTimestamp } from './casts.js';
import { concat, plus, times } from './trees.js';

/** A year, a month and a day, and perhaps a time of day. */
export interface IsoText {
  readonly text: Expression;
  /** Whether it ends with a zone. Otherwise it has none. */
  readonly hasZone: boolean;
  /** Whether it is sure to have at most six digits of a second, and no space before an offset. */
  readonly isTidy: boolean;
  /** Whether text that is no time gives NULL. */
  readonly lenient: boolean;
  /** Where this does not hold, the result is NULL. */
  readonly fits?: Expression;
}

/** How a target reads such text, as a timestamp in UTC. */
export interface IsoReader {
  readonly read: (iso: IsoText) => Expression;
  /** Whether the zone may be a name such as Europe/Paris. */
  readonly knowsRegions: boolean;
  /** Whether it passes over spaces around the text. */
  readonly trims?: boolean;
}

export function whereItFits({ fits }: IsoText, time: Expression): Expression {
  return fits === undefined ? time : caseWhen(fits, time);
}

export function matches(value: Expression, regex: string): Expression {
  return test('regexMatches', value, text(regex));
}

export function replaced(value: Expression, regex: string, replacement: string): Expression {
  return call('regexReplace', [value, text(regex), text(replacement)], STRING);
}

export function trimmed(value: Expression): Expression {
  return call('trim', [value], STRING);
}

const CLOCK_SHAPE = '(?:[01]?\\d|2[0-3])(?::\\d+(?::[0-5]?\\d(?:\\D.*)?)?)?';

/** The start of each text that the source reads as a timestamp, where a target would take more. */
export const TIMESTAMP_SHAPE = `^ *\\d{4}(?:-\\d+(?:-\\d+(?:[ T]${CLOCK_SHAPE})?)?)? *\\z`;

const PLAIN_TIMESTAMP = /^\d{4}-\d\d?-\d\d?(?: \d\d?:\d\d?:\d\d?(?:\.\d{1,6})?)?$/;
const LOCAL_TIMESTAMP = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?$/;
const WHOLE_MINUTES = /^\d{4}-\d\d-\d\d \d\d:\d\d$/;
const TIMESTAMP_WITH_OFFSET = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;
const SHORT_OFFSET = /(?::[\d.]+|\?) ?[+-]\d\b/;
const ZONE_NAME = /:[\d.#]+ ?(?!UTC?\b|GMT\b|Z$)[A-Z]|[A-Z]\w+\/[A-Z]/;

/** For targets that read every zone by a region's name as the source does, or none. */
export function checkZoneNames(knowsRegions: boolean, site: Site<unknown>): void {
  const help = 'Read the text without its zone, and give the zone to to_utc_timestamp.';
  if (!knowsRegions) site.refuse('a time zone that is named in text', help);
  const message =
    'Assumed that this text names each zone by its region, and no hour that its clocks repeat.';
  site.warn('assumed-zone', message, help);
}

/** What the source reads in text, and some target does not. */
const RARE_FORMS: readonly (readonly [RegExp, string])[] = [
  [/^\s*[\t\n\r]|[\t\n\r]\s*$/, 'a tab or a line break around a time'],
  [/^ *(?:[+-]\d{4}|\d{5,7}-)/, 'a year with a sign or over four digits'],
  [/^ *(?:T\d|[\d#]{1,2}:)/, 'a time of day without a date'],
];
const RARE_OFFSET = /:[\d.#]+ ?(?:UT\b|(?:UTC|GMT)[+-]|[+-](?:\d\d?:\d$|1[6-9]|[2-9]\d(?!\d)))/;

function warnOfRareForm(form: string, site: Site<Cast>): void {
  const message = `Assumed that ${site.target.title} reads ${form} as the source does.`;
  site.warn('assumed-valid-text', message, "Write the text like '2024-01-31 23:59:00+02:00'.");
}

/** The outlines of the text that is cast, without spaces around. Rare forms get a warning. */
export function checkedOutlines(site: Site<Cast>): string[] {
  const outlines = outlinesOf(site);
  const rare = RARE_FORMS.find(([form]) => outlines.some((outline) => form.test(outline)));
  if (rare !== undefined) warnOfRareForm(rare[1], site);
  return outlines.map((outline) => outline.trim());
}

/** The outlines of the text that is cast, once the zones that they name have been reported. */
export function timestampOutlines(knowsRegions: boolean, site: Site<Cast>): string[] {
  const outlines = checkedOutlines(site);
  if (staysLocal(site)) return outlines;
  if (outlines.some((outline) => ZONE_NAME.test(outline))) checkZoneNames(knowsRegions, site);
  if (outlines.some((outline) => RARE_OFFSET.test(outline))) warnOfRareForm('this offset', site);
  return outlines;
}

export function ignoresZone({ node: { type } }: Site<Cast>): boolean {
  return type.kind === 'timestamp' && type.ignoresZone === true;
}

/** Whether the text has no zone that could move its time. */
export function staysLocal(site: Site<Cast>): boolean {
  return ignoresZone(site) || site.node.zoneInText === 'never';
}

export function isPlainTimestamp(outlines: readonly string[]): boolean {
  return outlines.every((outline) => PLAIN_TIMESTAMP.test(sampleOf(outline)));
}

/** A strict cast of stored text fails where fields are missing, which keeps that cast short. */
export function mayLackFields(outlines: readonly string[], { node }: Site<Cast>): boolean {
  return node.lenient === true || outlines.some((outline) => outline !== STORED);
}

/** Adds the defaults that the text has no separator for. Each takes two characters, with its own. */
export function completed(value: Expression, defaults: string): Expression {
  const separators = call('translate', [value, text('.0123456789'), text('')], STRING);
  const start = plus(times(call('length', [separators], INT), 2n), 1);
  return concat(value, typed(STRING, fn('substr', text(defaults), start)));
}

export function timestampOfText(
  value: Expression,
  reader: IsoReader,
  site: Site<Cast>,
): Expression {
  const { type } = site.node;
  const time = typed(TIMESTAMP, readTimestamp(value, reader, site));
  return floorTimestamp(time, type.kind === 'timestamp' ? type.precision : 6, site);
}

function readTimestamp(value: Expression, reader: IsoReader, site: Site<Cast>): Expression {
  const lenient = site.node.lenient === true;
  const outlines = timestampOutlines(reader.knowsRegions, site);
  const plain = { text: value, hasZone: false, isTidy: true, lenient };
  // A template stands for a literal, whose author can see what it holds.
  if (value.kind === 'placeholder') {
    const text = mayLackDay(value) ? completed(value, '-1-1 0:0:0') : value;
    return reader.read({ ...plain, text });
  }
  const isBare = outlinesOf(site).every((outline) => outline === outline.trim());
  const all = (form: RegExp): boolean => isBare && outlines.every((it) => form.test(sampleOf(it)));
  // Casts take the hour 24 and the second 60.
  const mayOverflow = lenient && outlines.some((outline) => outline.includes(':'));
  const whole = {
    ...plain,
    fits: mayOverflow ? test('not', matches(value, '[ T]24|:60')) : undefined,
  };
  if (all(PLAIN_TIMESTAMP)) return reader.read(whole);
  if (all(WHOLE_MINUTES)) return reader.read({ ...whole, text: concat(value, ':00') });
  if (all(LOCAL_TIMESTAMP)) return reader.read({ ...whole, isTidy: false });
  if (all(TIMESTAMP_WITH_OFFSET) && !staysLocal(site)) {
    return reader.read({ ...whole, isTidy: false, hasZone: true });
  }
  const fits = lenient ? matches(value, TIMESTAMP_SHAPE) : undefined;
  const isShort = mayLackFields(outlines, site);
  const bare = reader.trims && !isShort ? value : trimmed(value);
  const unknown = { ...plain, text: bare, isTidy: false, fits };
  const { zoneInText } = site.node;
  if (staysLocal(site)) {
    const local = zoneInText === 'never' ? bare : replaced(bare, '(:\\d+:[\\d.]+).*', '$1');
    return reader.read({ ...unknown, text: isShort ? completed(local, '-1-1 0:0:0') : local });
  }
  if (!isShort) {
    const inZone = reader.read({ ...unknown, hasZone: true });
    if (zoneInText === 'always') return inZone;
    return caseWhen(matches(value, ':[\\d.]+ ?[A-Z+-]'), inZone, reader.read(unknown));
  }
  const full = zoneInText === 'always' ? bare : completed(bare, '-1-1 0:0:0Z');
  const hasShortOffset = outlines.some((outline) => SHORT_OFFSET.test(sampleOf(outline)));
  const padded = hasShortOffset ? replaced(full, '(:[\\d.]+ ?[+-])(\\d)\\b', '$1\\0$2') : full;
  return reader.read({ ...unknown, text: padded, hasZone: true });
}

const WHOLE_DATE = /^\?(?:-01)?$|^[^ T]+-[^ T]+-[^ T*]+$/;

/** Whether the target's own cast will do, since the text has a day and a failure is no loss. */
export function isWholeDate(site: Site<Cast>): boolean {
  const outlines = checkedOutlines(site);
  if (!site.node.lenient) return outlines.every((outline) => WHOLE_DATE.test(outline));
  return outlines.every((outline) => /^\d{4}-\d\d?-\d\d?$/.test(sampleOf(outline)));
}

/** The first group of a regular expression that needs no translating. */
type Extraction = (whole: Expression, regex: string) => Expression;

const firstGroup: Extraction = (whole, regex) =>
  call('regexExtractOrNull', [whole, text(regex.replace(/\$/, '\\z')), integer(1)], STRING);

/** The year, month and day that the source reads from the start of the text. */
export function dateText(value: Expression, site: Site<Cast>, extract = firstGroup): Expression {
  const shape = site.node.lenient ? '^(\\d{4}-\\d\\d?-\\d\\d?)(-1)*([ T]|$)' : '^(\\d+-\\d+-\\d+)';
  return typed(STRING, extract(concat(trimmed(value), '-1-1'), shape));
}
