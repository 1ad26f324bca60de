import { BIGINT, decimalType } from '#ir/types';
import type { PrintedSchemas } from '#target/index';

export const schemas: PrintedSchemas = {
  grammar: 'bigquery',
  types: { int: BIGINT, integer: BIGINT, numeric: decimalType(38, 9) },
};
