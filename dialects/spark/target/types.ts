import { describeType } from '#ir/types';
import { spellName, typeNamer, type TypeNames } from '#target';
import { names } from './names.js';

export const TYPE_NAMES: TypeNames = {
  null: 'VOID',
  boolean: 'BOOLEAN',
  integer: describeType,
  decimal: describeType,
  float: describeType,
  string: 'STRING',
  binary: 'BINARY',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
  interval: describeType,
  array: (element) => `ARRAY<${element}>`,
  map: (key, value) => `MAP<${key}, ${value}>`,
  struct: (fields) =>
    `STRUCT<${fields.map((it) => `${spellName(it.name, names)}: ${it.type}`).join(', ')}>`,
  variant: 'VARIANT',
};

export const typeName = typeNamer(TYPE_NAMES);
