import { BIGINT, DOUBLE } from '../../../src/ir/types.js';
import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'sqlite',
  types: { int: BIGINT, integer: BIGINT, real: DOUBLE },
};
