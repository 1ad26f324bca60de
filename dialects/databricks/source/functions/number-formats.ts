// Numbers to and from text, by a constant format. A call with any other is kept as written.
import { call, caseWhen, integer, literal, nullLiteral, test, text } from '#ir/build';
import { textValue } from '#ir/inspect';
import { readNumberFormat } from '#ir/number-format';
import type { Expression } from '#ir/source-tree';
import { decimalType, DOUBLE, isTemporal, STRING, UNKNOWN } from '#ir/types';
import { constantInteger } from '#lower/constants';
import { arithmetic } from '#lower/scalar/arithmetic';
import type { CallSite } from '#lower/scalar/call-site';
import { convert, widen, WRITTEN_OUT } from '#lower/scalar/conversion';
import { scalar, type FunctionDefinition, type FunctionGroup } from '#lower/scalar/definition';
import { isBinary } from '#lower/scalar/functions/binary';
import { formatTime, isUnknown, lenientIf } from '#lower/scalar/nodes';
import { assume } from '#lower/scalar/report';
import { keepUnportable } from '#lower/scalar/verbatim';
import { formatBytes } from './binary.js';
import { joinedText, paddedTo } from './format-string.js';

function keepFormat(site: CallSite, type = STRING): Expression {
  return keepUnportable(site, type, `${site.name} with this format`);
}

/** The decimal that the source makes of a float or of text, to format it. */
function asExact(site: CallSite): Expression {
  const value = site.value(0);
  const { type } = value;
  if (type.kind === 'integer' || type.kind === 'decimal') return value;
  if (isUnknown(value)) assume(value, 'a number with at most 15 decimal places', site.context);
  let exact = type.kind === 'string' ? decimalType(38, 18) : decimalType(38, 15);
  if (type.kind === 'float' && type.bits === 32) exact = decimalType(14, 7);
  const number = type.kind === 'string' ? value : site.number(0);
  return convert(number, exact, WRITTEN_OUT, site.context);
}

function toChar(site: CallSite): Expression {
  const [value, written] = [site.value(0), textValue(site.value(1))];
  if (written === undefined) return keepFormat(site);
  const isOfBytes = isUnknown(value) ? /^(?:hex|base64|utf-8)$/i.test(written) : isBinary(value);
  if (isOfBytes) return formatBytes(site);
  const isTime = isTemporal(value.type) || (isUnknown(value) && !/[09]/.test(written));
  if (isTime) return formatTime(site.instant(0), site.pattern(1, 'format'));
  if (readNumberFormat(written) === undefined) return keepFormat(site);
  return call('formatDigits', [asExact(site), text(written)], STRING);
}

function toNumber(lenient: boolean): FunctionDefinition {
  return scalar(2, (site) => {
    const written = textValue(site.value(1)) ?? '';
    const format = readNumberFormat(written);
    if (format === undefined) return keepFormat(site, UNKNOWN);
    const type = decimalType(format.wholeDigits + format.places, format.places);
    return lenientIf(lenient, call('parseDigits', [site.text(0), text(written)], type));
  });
}

const MOST_PLACES = 18;

function formatNumber(site: CallSite): Expression {
  let value = site.number(0);
  if (site.value(1).type.kind === 'null') return nullLiteral(STRING);
  const pattern = textValue(site.value(1));
  const places = pattern === '' ? 0n : constantInteger(site.value(1));
  const parts = pattern ? DECIMAL_PATTERN.exec(pattern) : null;
  if (parts === null && (places === undefined || places > MOST_PLACES)) return keepFormat(site);
  if (isUnknown(value)) assume(value, 'a DOUBLE', site.context);
  if (isUnknown(value) || value.type.kind === 'float') value = widen(value, DOUBLE);
  if (parts !== null) return byPattern(value, parts, site);
  return (places ?? 0n) < 0n ? nullLiteral(STRING) : grouped(value, Number(places));
}

function grouped(value: Expression, places: number): Expression {
  return call('groupDigits', [value, integer(places)], STRING);
}

/** The usual patterns of Java's DecimalFormat: a prefix, whole digits, a fraction and a suffix. */
const DECIMAL_PATTERN =
  /^([$\u20ac\u00a3]?)((?:[#,]*,(?:###|##0))|#*0+|#+)(?:\.(?=[0#])(0{0,9})(#{0,9}))?( ?%|[ A-DF-Za-z]*)$/;

function byPattern(value: Expression, parts: RegExpExecArray, site: CallSite): Expression {
  const [, prefix = '', whole = '', certain = '', optional = '', suffix = ''] = parts;
  const zeros = whole.replace(/[#,]/g, '').length;
  const places = certain.length + optional.length;
  const hundred = literal(100n, decimalType(3, 0));
  const scaled = suffix.includes('%')
    ? arithmetic('multiply', value, hundred, site.context)
    : value;
  let digits = grouped(call('abs', [scaled], scaled.type), places);
  const change = (
    name: 'replace' | 'regexReplace' | 'trimStart' | 'trimEnd',
    ...args: string[]
  ): void => {
    digits = call(name, [digits, ...args.map(text)], STRING);
  };
  if (!whole.includes(',')) change('replace', ',', '');
  if (zeros > 1) digits = paddedTo(digits, zeros + (places > 0 ? places + 1 : 0), '0');
  if (zeros === 0 && certain !== '') change('trimStart', '0');
  if (optional !== '' && certain !== '') change('regexReplace', `0{1,${optional.length}}\\z`, '');
  if (optional !== '' && certain === '') ['0', '.'].forEach((mark) => change('trimEnd', mark));
  const sign = caseWhen(test('less', value, integer(0)), text('-'), text(''));
  return joinedText([sign, text(prefix), digits, text(suffix)]);
}

export const DATABRICKS_NUMBER_FORMATS: FunctionGroup = {
  'to_char to_varchar': scalar(2, toChar),
  to_number: toNumber(false),
  try_to_number: toNumber(true),
  format_number: scalar(2, formatNumber),
  conv: scalar(3, (site) =>
    call('changeBase', [site.stringified(0), site.integer(1), site.integer(2)], STRING),
  ),
};
