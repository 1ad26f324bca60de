// The instants in JSON, CSV and VARIANT values, which are written and read on the session's clocks.
import { call, caseWhen, cast, copy, isNotNull, reference, test, text } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import { fieldValues, holdsInstants, partTypes, withLeaves } from '#ir/nested';
import type { Call, Expression, SqlType } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { isInstant, STRING, UNKNOWN, zonelessType } from '#ir/types';
import { offClock, onClock, takenAsUtc } from '#ir/zone-moves';
import { withEachInstant, withIsoInstants, zoneLettersAt } from '#ir/zone-text';
import type { TypingContext } from '../scalar/context.js';
import { lambda, parameter } from '../scalar/nodes.js';
import { endsWithZone } from './text.js';

/** For `toJson` and `toCsv`. */
export function writeInZone(node: Call, zone: Zone): Expression {
  const [value, ...rest] = node.args;
  if (value === undefined || !holdsInstants(value.type)) return node;
  return copy(node, { args: [withIsoInstants(value, zone), ...rest] });
}

/** A VARIANT is JSON here, so it holds an instant as the text that the source writes for it. */
export function variantInZone(node: Call, { zone, diagnostics }: TypingContext): Expression {
  const [value] = node.args;
  if (value === undefined || !holdsInstants(value.type)) return node;
  diagnostics.warning(
    'assumed-json-text',
    node.span,
    'Assumed that a timestamp in this VARIANT can be kept as text with its offset, as JSON has no such type.',
    'Cast it back to a TIMESTAMP before it is turned into text.',
  );
  const withOffset = (time: Expression): Expression => {
    const offset = zoneLettersAt(time, 'xxx', zone);
    const shown = cast(onClock(time, zone), STRING);
    return call('concat', [shown, typeof offset === 'string' ? text(offset) : offset], STRING);
  };
  return copy(node, { args: [withEachInstant(value, () => STRING, withOffset)] });
}

/**
 * For `fromJson`, `fromCsv` and `variantGet`. Each instant is read twice: as in UTC, and as the text
 * that tells whether it is on the zone's clocks.
 */
export function readInZone(node: Call, zone: Zone): Expression {
  const { type, span } = node;
  if (!holdsInstants(type)) return node;
  const times = withLeaves(type, (it) => (isInstant(it) ? zonelessType(it) : it));
  const texts = withLeaves(type, (it) => (isInstant(it) ? STRING : it));
  const lenient = texts.kind === 'string' ? undefined : node.lenient;
  const [time, written] = [copy(node, { type: times }), copy(node, { type: texts, lenient })];
  return copy(placed(time, written, type, zone), { span });
}

function placed(time: Expression, written: Expression, type: SqlType, zone: Zone): Expression {
  if (!holdsInstants(type)) return time;
  if (isInstant(type)) {
    // A number counts seconds since 1970.
    const isDated = test('regexMatches', written, text('[0-9]-'));
    const isLocal = test('and', isDated, test('not', endsWithZone(written)));
    return caseWhen(isLocal, offClock(time, zone), takenAsUtc(time));
  }
  const types = partTypes(type);
  if (type.kind === 'struct') {
    const texts = fieldValues(written);
    const fields = fieldValues(time).map((field, index) =>
      placed(field, texts[index] ?? written, types[index] ?? UNKNOWN, zone),
    );
    const struct = call('struct', fields, type);
    return mayBeNull(time) ? caseWhen(isNotNull(time), struct) : struct;
  }
  const lastPart = (whole: SqlType): SqlType => partTypes(whole).at(-1) ?? UNKNOWN;
  const [eachTime, eachText] = [
    parameter('each_time', lastPart(time.type)),
    parameter('each_text', lastPart(written.type)),
  ];
  const body = placed(reference(eachTime), reference(eachText), lastPart(type), zone);
  if (type.kind === 'map') {
    const each = lambda([parameter('each_key', type.key), eachTime, eachText], body);
    return call('mapZipWith', [time, written, each], type);
  }
  return call('arrayZipWith', [time, written, lambda([eachTime, eachText], body)], type);
}
