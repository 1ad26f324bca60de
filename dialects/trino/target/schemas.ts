import type { PrintedSchemas } from '#target/index';

export const schemas: PrintedSchemas = {
  grammar: 'trino',
};
