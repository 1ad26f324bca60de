import { BIGINT, DOUBLE } from '#ir/types';
import type { PrintedSchemas } from '#target/index';

export const schemas: PrintedSchemas = {
  grammar: 'snowflake',
  types: { int: BIGINT, integer: BIGINT, number: BIGINT, 'number(38,0)': BIGINT, real: DOUBLE },
};
