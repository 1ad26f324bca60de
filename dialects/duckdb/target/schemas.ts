import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'postgresql',
  backslashEscapes: false,
  types: { float: { kind: 'float', bits: 32 } },
};
