import type { PrintedSchemas } from '../../../src/target/schemas.js';

export const schemas: PrintedSchemas = {
  grammar: 'trino',
};
