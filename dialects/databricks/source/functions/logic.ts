// Conditionals, tests and the functions that are casts.
import { call, integer, isNotNull, test } from '../../../../src/ir/build.js';
import type { Expression } from '../../../../src/ir/expression.js';
import { mayBeNull } from '../../../../src/ir/properties.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  INT,
  STRING,
  TIMESTAMP,
  type SqlType,
} from '../../../../src/ir/types.js';
import type { CallSite } from '../../../../src/lower/scalar/call-site.js';
import { castTo } from '../../../../src/lower/scalar/casts.js';
import { unify } from '../../../../src/lower/scalar/coercion.js';
import { caseOf } from '../../../../src/lower/scalar/conditionals.js';
import {
  direct,
  MANY,
  scalar,
  type FunctionDefinition,
  type FunctionGroup,
} from '../../../../src/lower/scalar/definition.js';
import { either, nullIf, oneOf } from '../../../../src/lower/scalar/functions/logic.js';
import { compare } from '../../../../src/lower/scalar/predicates.js';
import {
  DEFAULT_DECIMAL,
  FLOAT,
  SMALLINT,
  TINYINT,
} from '../../../../src/lower/scalar/type-names.js';
import { keepUnportable } from '../../../../src/lower/scalar/verbatim.js';

function castFunction(type: SqlType): FunctionDefinition {
  return scalar(1, (site) => castTo(site.value(0), type, false, site.context));
}

/** `decode(value, sought, result, ... [, default])`, under which NULL matches NULL. */
function decode(site: CallSite): Expression {
  if (site.count === 2) return keepUnportable(site, STRING, 'decode of bytes');
  const [operand, rest] = [site.value(0), site.values(1)];
  const arms = rest.flatMap((when, index) => {
    const then = rest[index + 1];
    return index % 2 === 0 && then !== undefined ? [{ when, then }] : [];
  });
  const otherwise = rest.length % 2 === 1 ? rest.at(-1) : undefined;
  if (!arms.some(({ when }) => mayBeNull(when))) {
    return caseOf({ operand, arms, otherwise }, site.context);
  }
  const tests = arms.map(({ when, then }) => ({
    when: compare('notDistinct', operand, when, site.context),
    then,
  }));
  return caseOf({ arms: tests, otherwise }, site.context);
}

export const DATABRICKS_LOGIC: FunctionGroup = {
  nvl: oneOf('coalesce', 2),
  greatest: oneOf('greatest', [2, MANY]),
  least: oneOf('least', [2, MANY]),
  iff: scalar(3, (site) => either(site, site.boolean(0), 1, 2)),
  nvl2: scalar(3, (site) => either(site, isNotNull(site.value(0)), 1, 2)),
  nanvl: scalar(2, (site) => either(site, test('isNaN', site.double(0)), 1, 0)),
  decode: scalar([2, MANY], decode),
  nullifzero: scalar(1, (site) => nullIf(site.number(0), integer(0), site.context)),
  zeroifnull: scalar(1, (site) => {
    const { values, type } = unify([site.number(0), integer(0)], site.context);
    return call('coalesce', values, type);
  }),
  isnull: direct('isNull', ['value'], BOOLEAN),
  isnotnull: scalar(1, (site) => isNotNull(site.value(0))),
  isnan: direct('isNaN', ['double'], BOOLEAN),
  equal_null: scalar(2, (site) =>
    compare('notDistinct', site.value(0), site.value(1), site.context),
  ),

  boolean: castFunction(BOOLEAN),
  tinyint: castFunction(TINYINT),
  smallint: castFunction(SMALLINT),
  int: castFunction(INT),
  bigint: castFunction(BIGINT),
  decimal: castFunction(DEFAULT_DECIMAL),
  float: castFunction(FLOAT),
  double: castFunction(DOUBLE),
  string: castFunction(STRING),
  binary: castFunction(BINARY),
  date: castFunction(DATE),
  timestamp: castFunction(TIMESTAMP),
};
