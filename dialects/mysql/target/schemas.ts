import { BOOLEAN, DOUBLE } from '../../../src/ir/types.js';
import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'mysql',
  indexWords: ['key', 'index', 'fulltext', 'spatial'],
  types: { float: { kind: 'float', bits: 32 }, real: DOUBLE, 'tinyint(1)': BOOLEAN },
};
