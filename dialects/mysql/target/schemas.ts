import { BOOLEAN, DOUBLE } from '#ir/types';
import type { PrintedSchemas } from '#target/index';

export const schemas: PrintedSchemas = {
  grammar: 'mysql',
  indexWords: ['key', 'index', 'fulltext', 'spatial'],
  types: { float: { kind: 'float', bits: 32 }, real: DOUBLE, 'tinyint(1)': BOOLEAN },
};
