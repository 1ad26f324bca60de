// How Spark writes names, types and literals.
import { text } from '../../../src/ir/build.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import { describeType, type SqlType } from '../../../src/ir/types.js';
import { castTo, keyword, spellName } from '../../../src/target/native.js';
import type { NameRules } from '../../../src/target/target.js';
import { ASCII_NAME, quoteWith, spokenDuration, wordSet } from '../../common/syntax.js';

export const names: NameRules = {
  quote: quoteWith('`'),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all and anti as between by case cast cluster create cross current_date current_time
    current_timestamp current_user distinct distribute else except exists false fetch for from full
    group having in inner intersect interval into is join lateral left like limit minus natural not
    null on or order outer pivot qualify right select semi session_user sort table tablesample then
    true union unpivot using when where with
  `),
};

export function typeName(type: SqlType): string | undefined {
  switch (type.kind) {
    case 'timestamp':
      return 'TIMESTAMP';
    case 'null':
      return 'VOID';
    case 'unknown':
      return undefined;
    case 'array': {
      const element = typeName(type.element);
      return element && `ARRAY<${element}>`;
    }
    case 'map': {
      const [key, value] = [typeName(type.key), typeName(type.value)];
      return key && value && `MAP<${key}, ${value}>`;
    }
    case 'struct': {
      const types = type.fields.map((field) => typeName(field.type));
      const fields = type.fields.map(({ name }, at) => `${spellName(name, names)}: ${types[at]}`);
      return types.includes(undefined) ? undefined : `STRUCT<${fields.join(', ')}>`;
    }
    case 'other':
      return type.name.toUpperCase() === 'VARIANT' ? 'VARIANT' : undefined;
    default:
      return describeType(type);
  }
}

export function spelledInterval(count: bigint, unit: string): Expression {
  return keyword(
    `INTERVAL ${count} ${unit.toUpperCase()}${count === 1n || count === -1n ? '' : 'S'}`,
  );
}

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'interval' && typeof value === 'bigint') {
    if (type.unit !== 'month') return keyword(`INTERVAL ${spokenDuration(value).toUpperCase()}`);
    const isYears = value !== 0n && value % 12n === 0n;
    return isYears ? spelledInterval(value / 12n, 'year') : spelledInterval(value, 'month');
  }
  if (typeof value !== 'number') return undefined;
  const isPlain = Number.isFinite(value) && type.kind === 'float' && type.bits === 64;
  return isPlain ? undefined : castTo(type, text(String(value)));
}

const ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
  ['\0', '\\u0000'],
]);

/** Spark puts a setting in the place of `${name}` even inside quotes, unless the brace is escaped. */
export function quoteText(value: string): string {
  return `'${value.replace(/[\\'\n\r\t\0]|(?<=\$)\{/g, (it) => ESCAPES.get(it) ?? `\\${it}`)}'`;
}
