// The text of the files that INSERT OVERWRITE DIRECTORY writes, as Spark and Hive write it.
import { asWrittenText, type Export } from '#ir/files';
import type { Zone } from '#ir/time-zone';
import type { SqlType, TimestampType } from '#ir/types';
import { localTimeText, toJson, toText } from './value-text.js';
import { at, type Entry, type Exact, type List, type Table, type Value } from './value.js';

/** Undefined for a format that is not text. */
export function exportedText(statement: Export, table: Table): string | undefined {
  const { format, header, zone = 0 } = statement;
  if (format !== 'csv' && format !== 'json' && format !== 'text') return undefined;
  const { columns, data, rowCount } = table;
  const lines = Array.from({ length: rowCount }, (_, row) => {
    const values = data.map((column) => column[row] ?? null);
    if (format === 'text') return (values[0] as string | null) ?? '';
    if (format === 'json') return jsonText(values, { kind: 'struct', fields: columns }, zone);
    const cells = values.map((value, index) => cellText(value, at(columns, index).type, statement));
    return csvLine(cells, statement);
  });
  if (format === 'csv' && header)
    lines.unshift(
      csvLine(
        columns.map(({ name }) => name),
        statement,
      ),
    );
  // Spark's writer of CSV leaves out a line that has nothing on it.
  const kept = format === 'csv' && statement.quote !== '' ? lines.filter(Boolean) : lines;
  return kept.map((line) => `${line}\n`).join('');
}

function cellText(
  value: Value,
  type: SqlType,
  { writesInstants, zone = 0 }: Export,
): string | null {
  if (value === null) return null;
  if (type.kind !== 'timestamp') return scalarText(value, type);
  if (writesInstants) return isoText(value, type, zone);
  return localTimeText(value as Exact, type.isInstant ? zone : 0)[0];
}

/** Java writes a DECIMAL below 0.000001 with an exponent. */
function scalarText(value: Value, type: SqlType): string {
  const text = toText(value, type);
  const [, sign, zeros = '', first, rest] = /^(-?)0\.(0{6,})(\d)(\d*)$/.exec(text) ?? [];
  if (type.kind !== 'decimal' || first === undefined) return text;
  return `${sign}${first}${rest ? `.${rest}` : ''}E-${zeros.length + 1}`;
}

function isoText(value: Value, { isInstant }: TimestampType, zone: Zone): string {
  const [time, offset] = localTimeText(value as Exact, isInstant ? zone : 0);
  const [seconds = '', fraction = ''] = time.replace(' ', 'T').split('.');
  const suffix = isInstant ? offset.replace(/^\+00:00$/, 'Z') : '';
  return `${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${suffix}`;
}

function csvLine(cells: readonly (string | null)[], statement: Export): string {
  const { quote, escape = '\\', nullText, quotesAll, trims } = statement;
  const separator = asWrittenText(statement.separator);
  const written = cells.map((cell, index) => {
    const given = cell ?? nullText;
    const text = trims && cell !== null ? given.replace(/^[\0- ]+|[\0- ]+$/g, '') : given;
    const isSpecial = [separator, quote, '\n', '\r'].some((it) => text.includes(it));
    const isOdd = (cell !== null && text === '') || (index === 0 && text.startsWith('#'));
    if (quote === '' || !(quotesAll || isSpecial || isOdd)) return text;
    const escaped = [...text].map((it) => (it === quote || it === escape ? escape + it : it));
    return quote + escaped.join('') + quote;
  });
  return written.join(separator);
}

function jsonText(value: Value, type: SqlType, zone: Zone): string {
  if (value === null) return 'null';
  const member = (name: string, text: string): string => `${JSON.stringify(name)}:${text}`;
  switch (type.kind) {
    case 'struct': {
      const members = type.fields.flatMap((field, index) => {
        const part = (value as List)[index] ?? null;
        return part === null ? [] : member(field.name, jsonText(part, field.type, zone));
      });
      return `{${members.join(',')}}`;
    }
    case 'array':
      return `[${(value as List).map((it) => jsonText(it, type.element, zone)).join(',')}]`;
    case 'map': {
      const entries = (value as Entry[]).map(([key, item]) =>
        member(toText(key, type.key), jsonText(item, type.value, zone)),
      );
      return `{${entries.join(',')}}`;
    }
    case 'timestamp':
      return JSON.stringify(isoText(value, type, zone));
    case 'integer':
    case 'decimal':
    case 'float': {
      const text = scalarText(value, type);
      return /\d/.test(text) ? text : JSON.stringify(text);
    }
    default:
      return JSON.stringify(toJson(value, type));
  }
}
