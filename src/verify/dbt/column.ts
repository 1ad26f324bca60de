// dbt's Column, as `adapter.get_columns_in_relation` gives it.
import type { Column } from '#ir/column';
import { describeType, isNumeric, STRING } from '#ir/types';
import { Instance, instance } from '../jinja/values.js';
import type { Side, Surroundings } from './context.js';
import { spelledType } from './cross-database.js';

export function columnOf(
  column: Column,
  table: string,
  side: Side,
  assume: Surroundings['assume'],
): Instance {
  const { name } = column;
  const type = column.type.kind === 'unknown' ? STRING : column.type;
  const members = instance(`<Column ${name}>`, {
    ...{ name, column: name, quoted: side.quote(name) },
    is_string: () => type.kind === 'string',
    is_number: () => isNumeric(type),
    is_numeric: () => type.kind === 'decimal',
    string_size: () => 256n,
  });
  return new Instance(members.text, (key) => {
    if (key !== 'dtype' && key !== 'data_type') return members.attribute(key);
    if (type !== column.type) assume(`the data_type of ${table}.${name}`, 'string');
    return spelledType(describeType(type), side.spell).toLowerCase();
  });
}
