import { describeType } from '#ir/types';
import { typeNamer } from '#target';
import { names } from './names.js';

export const typeName = typeNamer({
  boolean: 'BOOLEAN',
  integer: describeType,
  decimal: describeType,
  float: describeType,
  string: 'STRING',
  binary: 'BYTES',
  date: 'DATE',
  timestamp: describeType,
  array: (element) => `ARRAY<${element}>`,
  map: (key, value) => `MAP<${key}, ${value}>`,
  // Always quoted, so that no choice of keyword case can change a field's name.
  struct: (fields) => `ROW<${fields.map((it) => `${names.quote(it.name)} ${it.type}`).join(', ')}>`,
});
