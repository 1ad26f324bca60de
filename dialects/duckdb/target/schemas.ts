import type { PrintedSchemas } from '#target/index';

export const schemas: PrintedSchemas = {
  grammar: 'postgresql',
  types: { float: { kind: 'float', bits: 32 } },
};
