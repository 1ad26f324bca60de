// Writes values as JSON by joining text, for the interpreter and for targets with no function that
// treats NULLs, times and keys as the source does.
import { boolean, call, caseWhen, cast, copy, isNotNull, test, text } from '../build.js';
import type { Call, Expression } from '../expression.js';
import { fieldValues, partTypes, transformed } from '../nested.js';
import type { Phase } from '../phase.js';
import { isTrueLiteral, mayBeNull } from '../properties.js';
import type { PatternNumber, TimePattern } from '../time.js';
import { arrayType, isInstant, STRING, UNKNOWN, VARIANT } from '../types.js';
import { byKey, quoteJson } from './tree.js';

interface Style {
  readonly keepsNullFields: boolean;
  readonly sortsKeys: boolean;
  /** Whether a timestamp is spelt as `isoText` does it, or as its cast to text is. */
  readonly isIso: boolean;
  /** Whether an instant that is spelt as its cast is has a Z after it. */
  readonly marksUtc?: boolean;
}

const SORTED: Style = { keepsNullFields: true, sortsKeys: true, isIso: false, marksUtc: true };

/** The same value from other functions, or undefined for a call that writes no JSON. */
export function composedJson<P extends Phase>(node: Call<P>): Expression<P> | undefined {
  const [first, second] = node.args;
  if (first === undefined) return undefined;
  const rest = (): Expression<P>[] => node.args.slice(1);
  switch (node.name) {
    case 'toJson':
      return written(first, {
        keepsNullFields: isTrueLiteral(second),
        sortsKeys: false,
        isIso: true,
      });
    case 'jsonString':
      return written(first, SORTED);
    case 'toVariant':
      return call('parseVariant', [written(first, { ...SORTED, marksUtc: false })], VARIANT);
    case 'jsonArray':
      return listOf(
        '[',
        rest().map((it) => orNull(nestedOrWritten(it), isTrueLiteral(first))),
        ']',
      );
    case 'jsonObject': {
      const members = pairsOf(rest()).map(([key, value]) =>
        member(written(key, SORTED), orNull(nestedOrWritten(value), isTrueLiteral(first))),
      );
      return listOf('{', members, '}');
    }
    default:
      return undefined;
  }
}

function nestedOrWritten<P extends Phase>(value: Expression<P>): Expression<P> {
  const isJson = value.kind === 'call' && ['jsonObject', 'jsonArray'].includes(value.name);
  return isJson ? value : written(value, SORTED);
}

export function pairsOf<T>(items: readonly T[]): (readonly [T, T])[] {
  return items.flatMap((key, index) =>
    index % 2 === 0 ? [[key, items[index + 1] ?? key] as const] : [],
  );
}

/** NULL for NULL. */
function written<P extends Phase>(value: Expression<P>, style: Style): Expression<P> {
  const plain = textOf(value);
  if (plain !== undefined) return text(quoteJson(plain));
  switch (value.type.kind) {
    case 'string':
    case 'unknown':
      return call('jsonQuote', [value], STRING);
    case 'variant':
      return call('variantText', [value], STRING);
    case 'float': {
      const spelt = cast(value, STRING);
      const isWord = test('in', spelt, text('NaN'), text('Infinity'), text('-Infinity'));
      return caseWhen(isWord, joined('"', spelt, '"'), spelt);
    }
    case 'date':
      return joined('"', cast(value, STRING), '"');
    case 'timestamp':
      return joined('"', timestampText(value, style), '"');
    case 'array':
      return writtenArray(value, style);
    case 'struct':
      return writtenStruct(value, style);
    case 'map':
      return writtenMap(value, style);
    default:
      return cast(value, STRING);
  }
}

const number = (field: PatternNumber, digits: number, after: string): TimePattern => [
  { kind: 'number', field, digits },
  { kind: 'text', text: after },
];

export const ISO_TIME: TimePattern = [
  ...[number('year', 4, '-'), number('month', 2, '-'), number('day', 2, 'T')].flat(),
  ...[number('hour', 2, ':'), number('minute', 2, ':'), number('second', 2, '.')].flat(),
  { kind: 'fraction', digits: 3 },
];

/** An instant is in UTC, and has a Z after it. */
export function isoText<P extends Phase>(time: Expression<P>): Expression<P> {
  const zone: TimePattern = isInstant(time.type) ? [{ kind: 'text', text: 'Z' }] : [];
  return copy(call('formatTime', [time], STRING), { pattern: [...ISO_TIME, ...zone] });
}

/** A timestamp as `jsonString` spells it, without the quotes. */
export function sortedJsonText<P extends Phase>(time: Expression<P>): Expression<P> {
  return timestampText(time, SORTED);
}

function timestampText<P extends Phase>(time: Expression<P>, style: Style): Expression<P> {
  if (style.isIso) return isoText(time);
  const spelt = call('replace', [cast(time, STRING), text(' '), text('T')], STRING);
  return style.marksUtc && isInstant(time.type) ? joined(spelt, 'Z') : spelt;
}

function writtenArray<P extends Phase>(array: Expression<P>, style: Style): Expression<P> {
  const element = (value: Expression<P>): Expression<P> => orNull(written(value, style), true);
  const listed = constructedFrom(array, 'array');
  if (listed !== undefined) return listOf('[', listed.map(element), ']');
  return joined('[', commaSeparated(transformed(array, element)), ']');
}

function writtenStruct<P extends Phase>(struct: Expression<P>, style: Style): Expression<P> {
  const names = struct.type.kind === 'struct' ? struct.type.fields.map(({ name }) => name) : [];
  const fields = fieldValues(struct).map((value, index) => [names[index] ?? '', value] as const);
  const members = (style.sortsKeys ? fields.sort(byKey) : fields).map(([name, value]) =>
    member<P>(text(quoteJson(name)), orNull(written(value, style), style.keepsNullFields)),
  );
  const object = listOf('{', members, '}');
  return mayBeNull(struct) ? caseWhen(isNotNull(struct), object) : object;
}

function writtenMap<P extends Phase>(map: Expression<P>, style: Style): Expression<P> {
  const entry = (key: Expression<P>, value: Expression<P>): Expression<P> =>
    member(written(keyText(key), style), orNull(written(value, style), true));
  const listed = style.sortsKeys ? undefined : constructedFrom(map, 'map');
  if (listed !== undefined) {
    return listOf(
      '{',
      pairsOf(listed).map(([key, value]) => entry(key, value)),
      '}',
    );
  }
  const [keyType = UNKNOWN, valueType = UNKNOWN] = partTypes(map.type);
  let keys = call('mapKeys', [map], arrayType(keyType));
  if (style.sortsKeys) keys = call('arraySort', [keys, boolean(false), boolean(true)], keys.type);
  const entryOf = (key: Expression<P>): Expression<P> =>
    entry(key, call('mapValue', [map, key], valueType));
  return joined('{', commaSeparated(transformed(keys, entryOf, 'each_key')), '}');
}

function keyText<P extends Phase>(key: Expression<P>): Expression<P> {
  return key.type.kind === 'string' ? key : cast(key, STRING);
}

function constructedFrom<P extends Phase>(
  value: Expression<P>,
  name: 'array' | 'map',
): readonly Expression<P>[] | undefined {
  return value.kind === 'call' && value.name === name ? value.args : undefined;
}

function textOf(value: Expression<Phase>): string | undefined {
  if (value.kind !== 'literal' || value.type.kind !== 'string') return undefined;
  return typeof value.value === 'string' ? value.value : undefined;
}

function orNull<P extends Phase>(json: Expression<P>, keepsNull: boolean): Expression<P> {
  return keepsNull && mayBeNull(json) ? call('coalesce', [json, text('null')], STRING) : json;
}

function member<P extends Phase>(key: Expression<P>, json: Expression<P>): Expression<P> {
  return joined(key, ':', json);
}

/** Leaves out the items that are NULL. */
function listOf<P extends Phase>(
  open: string,
  items: readonly Expression<P>[],
  close: string,
): Expression<P> {
  const isWhole = items.every((it) => !mayBeNull(it));
  if (isWhole) return joined(open, ...items.flatMap((it) => [',', it]).slice(1), close);
  return joined(open, call('concatWithSeparator', [text(','), ...items], STRING), close);
}

function commaSeparated<P extends Phase>(texts: Expression<P>): Expression<P> {
  return call('arrayJoin', [texts, text(',')], STRING);
}

/** One flat `concat`, in which neighbouring constants are one. */
function joined<P extends Phase>(...parts: (Expression<P> | string)[]): Expression<P> {
  const args: Expression<P>[] = [];
  for (const part of parts) {
    const given = typeof part === 'string' ? text(part) : part;
    for (const piece of given.kind === 'call' && given.name === 'concat' ? given.args : [given]) {
      const [before, own] = [args.slice(-1).map(textOf)[0], textOf(piece)];
      if (before !== undefined && own !== undefined) args.splice(-1, 1, text(before + own));
      else args.push(piece);
    }
  }
  return (args.length === 1 && args[0]) || call('concat', args, STRING);
}
