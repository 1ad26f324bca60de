import type { SqlType } from '../../../src/ir/types.js';
import { MAX_SCALE } from './numbers.js';

/** It compares by code point, and unlike utf8mb4_bin counts trailing spaces. */
export const BINARY_COLLATION = 'utf8mb4_0900_bin';

const INTEGER_NAMES = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INT', 64: 'BIGINT' };

export function typeName(type: SqlType, use: 'cast' | 'column'): string | undefined {
  const isCast = use === 'cast';
  switch (type.kind) {
    case 'boolean':
      return isCast ? 'SIGNED' : 'BOOLEAN';
    case 'integer':
      return isCast ? 'SIGNED' : INTEGER_NAMES[type.bits];
    case 'interval':
      return isCast ? 'SIGNED' : undefined;
    case 'decimal':
      return type.scale > MAX_SCALE ? undefined : `DECIMAL(${type.precision}, ${type.scale})`;
    case 'float':
      return type.bits === 32 ? 'FLOAT' : 'DOUBLE';
    case 'string':
      return isCast ? 'CHAR' : `TEXT COLLATE ${BINARY_COLLATION}`;
    case 'binary':
      return isCast ? 'BINARY' : 'BLOB';
    case 'date':
      return 'DATE';
    case 'timestamp':
      return type.precision === 0 ? 'DATETIME' : `DATETIME(${type.precision})`;
    case 'array':
      return typeName(type.element, use) && 'JSON';
    default:
      return undefined;
  }
}
