// Reads the instants that engines give from columns of their zoned type.
import { isStruct, Spelled } from './values.js';

export const ZONED =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)? ?([+-]\d\d(?::\d\d){0,2}|Z|UTC|\w+\/.+)$/;
const DAY = 86_400_000;

function millisecondsOf(offset) {
  const [hours = 0, minutes = 0, seconds = 0] = offset.match(/\d\d/g) ?? [];
  return (offset.includes('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + Number(seconds));
}

/** Trino names the region and not the offset. A time that repeats has two, the first round's first. */
function offsetsIn(timeZone, shown) {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const at = (instant) => millisecondsOf(format.format(instant).replace(/.*GMT/, ''));
  return [at(shown - DAY), at(shown + DAY)].filter((offset) => at(shown - offset) === offset);
}

/** Whether the value's spelling fits two instants. */
export function isAmbiguous(value) {
  const [, day, clock, , zone = ''] =
    (value instanceof Spelled && ZONED.exec(value.spelling)) || [];
  return zone.includes('/') && new Set(offsetsIn(zone, Date.parse(`${day}T${clock}Z`))).size > 1;
}

/** A value with each instant in it spelt in UTC. JSON holds an instant as text. */
export function inUtc(value, isText) {
  if (Array.isArray(value)) return value.map((it) => inUtc(it, isText));
  if (isStruct(value)) {
    return Object.fromEntries(Object.entries(value).map(([name, it]) => [name, inUtc(it, isText)]));
  }
  const match = ZONED.exec(value instanceof Spelled ? value.spelling : isText ? '' : value);
  if (match === null) return value;
  const [, day, clock, fraction = '', zone] = match;
  const shown = Date.parse(`${day}T${clock}Z`);
  const offset = zone.includes('/') ? offsetsIn(zone, shown)[0] : millisecondsOf(zone);
  return new Spelled(`${new Date(shown - offset).toISOString().slice(0, 19)}${fraction}Z`);
}
