import { BIGINT, DOUBLE } from '#ir/types';
import type { PrintedSchemas } from '#target/index';

export const schemas: PrintedSchemas = {
  grammar: 'sqlite',
  types: { int: BIGINT, integer: BIGINT, real: DOUBLE },
};
