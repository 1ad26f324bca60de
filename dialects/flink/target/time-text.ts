// Flink reads neither the T and the zone of ISO 8601, nor a time of day without seconds.
import { tryCast } from '#common/casts';
import {
  completed,
  dateText,
  isPlainTimestamp,
  isWholeDate,
  matches,
  mayLackFields,
  staysLocal,
  TIMESTAMP_SHAPE,
  timestampOutlines,
  trimmed,
} from '#common/time-text';
import { caseWhen, integer, isNotNull, test, text } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import { DATE, INT, STRING } from '#ir/types';
import { castTo, fn, keyword, op, typed, type Site } from '#target';

const OFFSET_SHAPE = '[+-]\\d\\d:?\\d\\d$';

function converted(value: Expression, site: Site<Cast>): Expression {
  const { type, lenient } = site.node;
  return lenient ? tryCast(type, value, site) : castTo(type, value);
}

function spaced(value: Expression): Expression {
  return typed(STRING, fn('TRANSLATE', trimmed(value), text('TZ'), text(' ')));
}

export function dateOfText(value: Expression, site: Site<Cast>): Expression {
  return converted(isWholeDate(site) ? spaced(value) : dateText(value, site), site);
}

export function timestampOfText(value: Expression, site: Site<Cast>): Expression {
  const outlines = timestampOutlines(false, site);
  // The author of a template can see whether it has an offset.
  const mayHaveOffset = value.kind !== 'placeholder' && !isPlainTimestamp(outlines);
  if (outlines.some((outline) => /:[\d.]+ ?[+-](?!\d\d:?\d\d$|0#:\d\d$)/.test(outline))) {
    site.refuse('this offset in text', 'Write it like +02:00.');
  }
  const local = mayHaveOffset
    ? typed(STRING, fn('REGEXP_EXTRACT', spaced(value), text('^[\\d-]+( [\\d:.]+)?'), integer(0)))
    : spaced(value);
  const whole =
    mayHaveOffset && mayLackFields(outlines, site)
      ? completed(local, '-1-1 0:0:0')
      : fn('REGEXP_REPLACE', local, text('(?<= \\d\\d:\\d\\d)$'), text(':00'));
  const time = converted(whole, site);
  const result = mayHaveOffset && !staysLocal(site) ? inUtc(time, trimmed(value)) : time;
  if (!site.node.lenient) return result;
  // As a timestamp, 30 February would become the last day of the month.
  const isDate = isNotNull(tryCast(DATE, dateText(value, site), site));
  return caseWhen(test('and', matches(value, TIMESTAMP_SHAPE), isDate), result);
}

/** Takes away the offset from UTC that ends the text, if one does. */
function inUtc(local: Expression, written: Expression): Expression {
  const found = fn('REGEXP_EXTRACT', written, text(OFFSET_SHAPE), integer(0));
  const digits = castTo(INT, fn('REPLACE', fn('COALESCE', found, text('0')), text(':'), text('')));
  // In a number such as -530, each hour counts 100, which is 40 too many.
  const minutes = op('-', op('*', op('/', digits, integer(100)), integer(40)), digits);
  return typed(local.type, fn('TIMESTAMPADD', keyword('MINUTE'), minutes, local));
}
