import { BIGINT, DOUBLE } from '../../../src/ir/types.js';
import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'snowflake',
  types: { int: BIGINT, integer: BIGINT, number: BIGINT, 'number(38,0)': BIGINT, real: DOUBLE },
};
