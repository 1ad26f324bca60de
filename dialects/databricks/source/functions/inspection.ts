// The functions that look at a value's type, or fail on its account.
import { call, caseWhen, nullLiteral, text } from '#ir/build';
import { containsAggregate } from '#ir/inspect';
import type { Expression, SqlType } from '#ir/source-tree';
import { describeType, NULL_TYPE, STRING } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { collationOf } from '#lower/scalar/collations';
import { scalar, type FunctionGroup } from '#lower/scalar/definition';
import { keepUnportable } from '#lower/scalar/verbatim';

/** Undefined where the IR does not keep all that the name says, such as an interval's fields. */
function nameOfType(type: SqlType): string | undefined {
  const nested = (
    kind: string,
    parts: readonly SqlType[],
    labels: readonly string[] = [],
  ): string | undefined => {
    const names = parts.map(nameOfType);
    if (names.includes(undefined)) return undefined;
    return `${kind}<${names.map((name, index) => `${labels[index] ?? ''}${name}`).join(',')}>`;
  };
  switch (type.kind) {
    case 'null':
      return 'void';
    case 'array':
      return nested('array', [type.element]);
    case 'map':
      return nested('map', [type.key, type.value]);
    case 'struct':
      return nested(
        'struct',
        type.fields.map((it) => it.type),
        type.fields.map((it) => `${it.name}:`),
      );
    case 'timestamp':
      return type.isInstant ? 'timestamp' : 'timestamp_ntz';
    case 'string':
      return 'string';
    case 'unknown':
    case 'interval':
    case 'other':
      return undefined;
    default:
      return describeType(type).toLowerCase().replace(' ', '');
  }
}

function typeOf(site: CallSite): Expression {
  const value = site.value(0);
  // Without its aggregate, the query would no longer make one row of many.
  const name = containsAggregate(value) || collationOf(value) ? undefined : nameOfType(value.type);
  return name === undefined ? keepUnportable(site, STRING) : text(name);
}

function failure(message: Expression): Expression {
  return call('fail', [message], NULL_TYPE);
}

export const DATABRICKS_INSPECTION: FunctionGroup = {
  typeof: scalar(1, typeOf),
  raise_error: scalar([1, 2], (site) =>
    site.has(1) ? keepUnportable(site, NULL_TYPE) : failure(site.stringified(0)),
  ),
  assert_true: scalar([1, 2], (site) => {
    const message = site.has(1) ? site.stringified(1) : text('An assertion is not true.');
    return caseWhen(site.boolean(0), nullLiteral(), failure(message));
  }),
};
