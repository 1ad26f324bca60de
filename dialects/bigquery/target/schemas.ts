import { BIGINT, decimalType } from '../../../src/ir/types.js';
import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'bigquery',
  types: { int: BIGINT, integer: BIGINT, numeric: decimalType(38, 9) },
};
