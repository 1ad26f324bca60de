// MySQL's cast reads short fields and an hour alone, but would take an offset to the session's zone.
import {
  dateText,
  isPlainTimestamp,
  isWholeDate,
  matches,
  mayLackFields,
  staysLocal,
  TIMESTAMP_SHAPE,
  timestampOutlines,
  whereItFits,
  type IsoReader,
} from '#common/time-text';
import { integer, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { sampleOf } from '#ir/text-outlines';
import { DATE, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, op, typed, type Site } from '#target';

const LOCAL_PART = '[0-9-]+(?:[ T][0-9:]+(?:[.][0-9]{1,6})?)?';
const OFFSET_PART = '^.*?(?::[0-9.]+[ A-Z]*([+-][0-9]{1,2}):?([0-9]*) *)?$';

export const ISO_READER: IsoReader = {
  knowsRegions: false,
  read(iso) {
    const isLocal = iso.isTidy && !iso.hasZone;
    const local = isLocal ? iso.text : fn('regexp_substr', iso.text, text(LOCAL_PART));
    const time = castTo(TIMESTAMP, local);
    return whereItFits(iso, iso.hasZone ? withoutOffset(time, iso.text) : time);
  },
};

function withoutOffset(time: Expression, written: Expression): Expression {
  const offset = fn('regexp_replace', written, text(OFFSET_PART), text('$1:0$2'));
  return typed(TIMESTAMP, op('-', time, form`INTERVAL ${offset} HOUR_MINUTE`));
}

export function timestampOfText(value: Expression, site: Site<Cast>): Expression {
  const outlines = timestampOutlines(false, site);
  if (isPlainTimestamp(outlines)) return castTo(TIMESTAMP, value);
  const hasDay = outlines.every((outline) => /^\d+-\d+-\d/.test(sampleOf(outline)));
  const isShort = !hasDay && mayLackFields(outlines, site);
  const whole = isShort ? withDay(value) : value;
  const lenient = site.node.lenient === true;
  const iso = { text: whole, hasZone: false, isTidy: false, lenient };
  const local = ISO_READER.read(iso);
  const time = staysLocal(site) ? local : withoutOffset(local, value);
  return whereItFits({ ...iso, fits: lenient ? matches(value, TIMESTAMP_SHAPE) : undefined }, time);
}

/** Gives a year its first month, and then a month its first day. */
function withDay(value: Expression): Expression {
  const withMonth = fn('regexp_replace', fn('trim', value), text('^[0-9]+$'), text('$0-1'));
  return fn('regexp_replace', withMonth, text('^[0-9]+-[0-9]+$'), text('$0-1'));
}

/** What follows the date must not move it to the session's zone, or make it invalid. */
export function dateOfText(value: Expression, site: Site<Cast>): Expression {
  // Of a match, MySQL gives only the whole, so what follows the group is merely looked at.
  const firstGroup = (whole: Expression, regex: string): Expression =>
    fn('regexp_substr', whole, text(regex.replace(/\)(.+)/, ')(?=$1)')));
  if (!isWholeDate(site)) return castTo(DATE, dateText(value, site, firstGroup));
  const before = (whole: Expression, mark: string): Expression =>
    fn('substring_index', whole, text(mark), integer(1));
  return castTo(DATE, before(before(fn('trim', value), ' '), 'T'));
}
