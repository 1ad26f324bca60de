// The guessed tables as SQL, which can be corrected and given back with --schema.
import { holdsKind } from '#ir/nested';
import { zoneName } from '#ir/time-zone';
import { describeType, isInstant, type SqlType } from '#ir/types';
import type { LoweredStatement } from '#lower/script';
import type { OpenTable } from './open-tables.js';

export function definitionsOf(
  tables: readonly OpenTable[],
  written: readonly LoweredStatement[],
  timestamp: SqlType,
): string {
  const definitions = tables.map((table) => {
    const columns = table
      .completed(timestamp)
      .map(({ column }) => column)
      .map((it) => `  ${quoted(it.name)} ${typeText(it.type)}${it.nullable ? '' : ' NOT NULL'}`);
    const { name } = table;
    const path = name.includes('{')
      ? name
      : (name.includes('/') ? [name] : name.split('.')).map(quoted).join('.');
    return `CREATE TABLE ${path} (\n${columns.join(',\n')}\n);\n`;
  });
  const guessed = tables.flatMap((table) => table.guessed);
  const hasTimes = guessed.some(({ type }) => holdsKind(type, 'timestamp'));
  return (hasTimes ? remarkOnTimestamps(written, timestamp) : '') + definitions.join('');
}

/** The type as the source dialects read it. */
export function typeText(type: SqlType): string {
  if (type.kind === 'array') return `ARRAY<${typeText(type.element)}>`;
  if (type.kind === 'map') return `MAP<${typeText(type.key)}, ${typeText(type.value)}>`;
  if (type.kind !== 'struct') return describeType(type);
  return `STRUCT<${type.fields.map((it) => `${quoted(it.name)}: ${typeText(it.type)}`).join(', ')}>`;
}

/** In a zone, the kind of a time decides what a query does with it. */
function remarkOnTimestamps(written: readonly LoweredStatement[], timestamp: SqlType): string {
  const zones = new Set(written.flatMap(({ zone }) => (zone ? zoneName(zone) : [])));
  if (zones.size === 0) return '';
  const kind = isInstant(timestamp) ? 'an instant' : 'a time in no zone';
  return `-- The session is in ${[...zones].join(', then ')}, and a TIMESTAMP is ${kind}.\n`;
}

function quoted(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}
