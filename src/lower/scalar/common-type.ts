// The one type that several values convert to.
import { asDecimal, commonDecimal } from '../../ir/decimal-types.js';
import {
  arrayType,
  BIGINT,
  DOUBLE,
  isNumeric,
  isTemporal,
  NULL_TYPE,
  sameType,
  UNKNOWN,
  type SqlType,
  type StructType,
} from '../../ir/types.js';
import { smallestUnit } from './interval-types.js';
import type { ScalarRules } from './rules.js';

/** The type of a UNION's or VALUES' column: unknown if any is, undefined if they have none. */
export function commonType(types: readonly SqlType[], rules: ScalarRules): SqlType | undefined {
  if (types.some((type) => type.kind === 'unknown')) return UNKNOWN;
  // Text comes last, because what it converts to depends on all the others together.
  let common: SqlType | undefined = NULL_TYPE;
  for (const type of types) if (type.kind !== 'string') common &&= commonOfTwo(common, type, rules);
  for (const type of types) if (type.kind === 'string') common &&= commonOfTwo(common, type, rules);
  return common;
}

/** What text is read as, beside a value of this type. */
export function typeOfTextBeside(type: SqlType): SqlType | undefined {
  if (isNumeric(type)) return type.kind === 'integer' ? BIGINT : DOUBLE;
  return isTemporal(type) || type.kind === 'boolean' || type.kind === 'binary' ? type : undefined;
}

function commonOfTwo(a: SqlType, b: SqlType, rules: ScalarRules): SqlType | undefined {
  if (a.kind === 'null') return b;
  if (a.kind === 'interval' && b.kind === 'interval' && a.unit === b.unit) {
    return smallestUnit(a) === smallestUnit(b) ? a : { kind: 'interval', unit: a.unit };
  }
  if (b.kind === 'null' || sameType(a, b)) return a;
  if (b.kind === 'string') return rules.convertsText ? typeOfTextBeside(a) : undefined;
  if (isNumeric(a) && isNumeric(b)) return commonNumber(a, b, rules);
  if (a.kind === 'timestamp' && b.kind === 'timestamp') return a.precision > b.precision ? a : b;
  if (isTemporal(a) && isTemporal(b)) return a.kind === 'timestamp' ? a : b;
  if (a.kind === 'array' && b.kind === 'array') {
    const element = commonType([a.element, b.element], rules);
    return element && arrayType(element);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [commonType([a.key, b.key], rules), commonType([a.value, b.value], rules)];
    return key && value && { kind: 'map', key, value };
  }
  return a.kind === 'struct' && b.kind === 'struct' ? commonStruct(a, b, rules) : undefined;
}

function commonNumber(a: SqlType, b: SqlType, { numbers }: ScalarRules): SqlType {
  if (a.kind === 'integer' && b.kind === 'integer') return a.bits > b.bits ? a : b;
  if (
    (a.kind === 'integer' || a.kind === 'decimal') &&
    (b.kind === 'integer' || b.kind === 'decimal')
  ) {
    return commonDecimal(asDecimal(a, numbers), asDecimal(b, numbers));
  }
  const needsDouble = (type: SqlType): boolean =>
    type.kind === 'decimal' || (type.kind === 'float' && type.bits === 64);
  return [a, b].some(needsDouble) ? DOUBLE : { kind: 'float', bits: numbers.floatWithInteger };
}

function commonStruct(a: StructType, b: StructType, rules: ScalarRules): SqlType | undefined {
  if (a.fields.length !== b.fields.length) return undefined;
  const fields = [];
  for (const [index, field] of a.fields.entries()) {
    const type = commonType([field.type, b.fields[index]?.type ?? UNKNOWN], rules);
    if (type === undefined) return undefined;
    fields.push({ name: field.name, type });
  }
  return { kind: 'struct', fields };
}
