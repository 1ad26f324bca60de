// ZetaSQL's values, which come as protocol buffers, as the values of a result.
import { Spelled } from '../../../golden/support/values.js';

const DAY_IN_MILLISECONDS = 86_400_000;

/** A NUMERIC is its digits as a signed integer, least significant byte first. */
function scaledInteger(bytes, places) {
  const unsigned = [...bytes].reduceRight((sum, byte) => sum * 256n + BigInt(byte), 0n);
  return new Spelled(`${BigInt.asIntN(8 * bytes.length, unsigned)}e-${places}`);
}

/** The bits of the second, minute, hour, day, month and year, from the lowest. */
const DATETIME_WIDTHS = [6, 6, 5, 5, 4, 14];

function datetime({ bitFieldDatetimeSeconds, nanos = 0 }) {
  let rest = Number(bitFieldDatetimeSeconds);
  const [second, minute, hour, day, month, year] = DATETIME_WIDTHS.map((width) => {
    const part = rest % 2 ** width;
    rest = Math.floor(rest / 2 ** width);
    return String(part).padStart(2, '0');
  });
  const time = `${hour}:${minute}:${second}.${String(nanos).padStart(9, '0')}`;
  return new Spelled(`${year.padStart(4, '0')}-${month}-${day} ${time}`);
}

function struct({ field: values = [] }, { structType }) {
  const entries = values.map((value, at) => {
    const { fieldName, fieldType } = structType.field[at];
    return [fieldName || `_field_${at + 1}`, decode(value, fieldType)];
  });
  return Object.fromEntries(entries);
}

/** Only a test of zoned instants reads this spelling, so elsewhere it passes for no right value. */
function instant({ seconds = 0, nanos = 0 }) {
  const clock = new Date(Number(seconds) * 1000).toISOString().slice(0, 19);
  return new Spelled(`${clock}.${String(nanos).padStart(9, '0')} +00:00`);
}

const DECODERS = {
  boolValue: (value) => value,
  stringValue: (text) => text,
  jsonValue: (text) => text,
  bytesValue: (bytes) => new Spelled(bytes.toString('hex')),
  int64Value: (digits) =>
    Number.isSafeInteger(Number(digits)) ? Number(digits) : new Spelled(digits),
  doubleValue: (number) => (Number.isFinite(number) ? number : new Spelled(String(number))),
  numericValue: (bytes) => scaledInteger(bytes, 9),
  bignumericValue: (bytes) => scaledInteger(bytes, 38),
  dateValue: (days) => new Spelled(new Date(days * DAY_IN_MILLISECONDS).toISOString().slice(0, 10)),
  datetimeValue: datetime,
  timestampValue: instant,
  arrayValue: ({ element = [] }, { arrayType }) =>
    element.map((it) => decode(it, arrayType.elementType)),
  structValue: struct,
};

/** `cell.value` names the field that is set. A NULL has none. */
export function decode(cell, type) {
  if (cell.value === undefined) return null;
  const decoder = DECODERS[cell.value];
  // No source type becomes any other, such as TIME, so it must not pass for a right value.
  return decoder ? decoder(cell[cell.value], type) : new Spelled(`<${type.typeKind}>`);
}
