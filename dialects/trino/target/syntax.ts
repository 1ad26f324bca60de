// How Trino writes names, types and literals.
import { text } from '../../../src/ir/build.js';
import { decimalText } from '../../../src/ir/decimal.js';
import type { Expression, Literal } from '../../../src/ir/expression.js';
import { MICROSECONDS } from '../../../src/ir/time.js';
import { describeType, type SqlType } from '../../../src/ir/types.js';
import { castTo, fn, form, native, spellName } from '../../../src/target/native.js';
import type { NameRules } from '../../../src/target/target.js';
import { ASCII_NAME, quoteWith, wholeUnits, wordSet } from '../../common/syntax.js';

export const names: NameRules = {
  quote: quoteWith('"'),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all alter and as between by case cast constraint create cross cube current_catalog current_date
    current_path current_role current_schema current_time current_timestamp current_user deallocate
    delete describe distinct drop else end escape except execute exists extract false for from full
    group grouping having in inner insert intersect into is join json_array json_exists json_object
    json_query json_table json_value left like listagg localtime localtimestamp natural normalize
    not null on or order outer prepare recursive right rollup select skip table then trim true
    uescape union unnest using values when where with
  `),
};

export function typeName(type: SqlType): string | undefined {
  switch (type.kind) {
    case 'integer':
      return type.bits === 32 ? 'INTEGER' : describeType(type);
    case 'float':
      return type.bits === 32 ? 'REAL' : 'DOUBLE';
    case 'string':
      return 'VARCHAR';
    case 'binary':
      return 'VARBINARY';
    case 'timestamp':
      return `TIMESTAMP(${type.precision})`;
    case 'array': {
      const element = typeName(type.element);
      return element && `ARRAY(${element})`;
    }
    case 'map': {
      const [key, value] = [typeName(type.key), typeName(type.value)];
      return key && value && `MAP(${key}, ${value})`;
    }
    case 'struct': {
      const types = type.fields.map((field) => typeName(field.type));
      const fields = type.fields.map(({ name }, at) => `${spellName(name, names)} ${types[at]}`);
      return types.includes(undefined) ? undefined : `ROW(${fields.join(', ')})`;
    }
    case 'null':
    case 'unknown':
    case 'other':
      return undefined;
    default:
      return describeType(type);
  }
}

/** Undefined for a length finer than a millisecond, which no interval holds. */
function intervalLiteral(microseconds: bigint): Expression | undefined {
  const { count, unit } = wholeUnits(microseconds);
  if (unit === 'microsecond') return undefined;
  if (unit !== 'millisecond') return form`INTERVAL ${text(String(count))} ${unit.toUpperCase()}`;
  return form`INTERVAL ${text(decimalText(microseconds / MICROSECONDS.millisecond, 3))} SECOND`;
}

export function literal({ type, value }: Literal): Expression | undefined {
  if (type.kind === 'interval' && typeof value === 'bigint') {
    if (type.unit === 'microsecond') return intervalLiteral(value);
    return form`INTERVAL ${text(String(value))} MONTH`;
  }
  if (typeof value === 'bigint' && type.kind === 'decimal' && type.scale === 0) {
    // Without the word, it is an integer too large to read.
    return BigInt.asIntN(64, value) === value ? undefined : form`DECIMAL ${text(String(value))}`;
  }
  if (typeof value !== 'number') return undefined;
  if (type.kind === 'float' && type.bits === 32) return castTo(type, text(String(value)));
  if (Number.isFinite(value)) return undefined;
  if (Number.isNaN(value)) return fn('nan');
  return value > 0 ? fn('infinity') : native('sign', ['-', ''], [fn('infinity')]);
}

/** Text with a line break or a tab becomes a Unicode string, which keeps it on one line. */
export function quoteText(value: string): string {
  const quoted = quoteWith("'")(value);
  if (!/[\n\r\t\0]/.test(value)) return quoted;
  const escape = (character: string): string =>
    character === '\\' ? '\\\\' : `\\${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `U&${quoted.replace(/[\\\n\r\t\0]/g, escape)}`;
}
