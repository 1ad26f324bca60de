// A target's names for types, as a table. A kind of type that is not listed has no name there.
import { isInstant, type SqlType, type TimestampType } from '#ir/types';

/** A cast may need another word than a column. */
export type TypeUse = 'cast' | 'column';

export type InstantNamer = (type: TimestampType, use: TypeUse) => string;

/** Gives undefined where the target has no such type. `zoned` names each instant in the type. */
export type TypeNamer = (type: SqlType, use?: TypeUse, zoned?: InstantNamer) => string | undefined;

type OfKind<K> = Extract<SqlType, { kind: K }>;
type PlainKind = Exclude<SqlType['kind'], 'array' | 'map' | 'struct'>;
type Namer<T> = (type: T, use: TypeUse) => string | undefined;

/** Text names every type of its kind. A function for a collection is given its parts' names. */
export type TypeNames = { readonly [K in PlainKind]?: string | Namer<OfKind<K>> } & {
  readonly array?: string | ((element: string, type: OfKind<'array'>) => string | undefined);
  readonly map?: string | ((key: string, value: string, type: OfKind<'map'>) => string | undefined);
  readonly struct?: string | ((fields: readonly { name: string; type: string }[]) => string);
};

export function typeNamer(names: TypeNames): TypeNamer {
  const { array, map, struct } = names;
  return function nameOf(type, use = 'cast', zoned): string | undefined {
    if (zoned !== undefined && isInstant(type)) return zoned(type, use);
    const partName = (part: SqlType): string | undefined => nameOf(part, use, zoned);
    const entry = names[type.kind];
    if (typeof entry !== 'function') return entry;
    if (type.kind === 'array' && typeof array === 'function') {
      const element = partName(type.element);
      return element && array(element, type);
    }
    if (type.kind === 'map' && typeof map === 'function') {
      const [key, value] = [partName(type.key), partName(type.value)];
      return key && value && map(key, value, type);
    }
    if (type.kind === 'struct' && typeof struct === 'function') {
      const fields = type.fields.map(({ name, type }) => ({ name, type: partName(type) ?? '' }));
      return fields.every((field) => field.type !== '') ? struct(fields) : undefined;
    }
    return (entry as Namer<SqlType>)(type, use);
  };
}
