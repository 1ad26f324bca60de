import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'postgresql',
  types: { float: { kind: 'float', bits: 32 } },
};
