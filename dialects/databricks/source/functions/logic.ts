// Conditionals, tests and the functions that are casts.
import { call, integer, isNotNull, test } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import type { Expression, SqlType } from '#ir/source-tree';
import { BIGINT, BINARY, BOOLEAN, DATE, DOUBLE, INSTANT, INT, STRING } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { castTo } from '#lower/scalar/casts';
import { padPair } from '#lower/scalar/char';
import { unify } from '#lower/scalar/coercion';
import { uncollated } from '#lower/scalar/collations';
import { caseOf } from '#lower/scalar/conditionals';
import { widen } from '#lower/scalar/conversion';
import { direct, MANY, scalar } from '#lower/scalar/definition';
import type { FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import { either, nullIf, oneOf } from '#lower/scalar/functions/logic';
import { isUnknown } from '#lower/scalar/nodes';
import { compare } from '#lower/scalar/predicates';
import { DEFAULT_DECIMAL, FLOAT, SMALLINT, TINYINT } from '#lower/scalar/type-names';
import { decodeBytes } from './binary.js';

function castFunction(type: SqlType): FunctionDefinition {
  return scalar(1, (site) => uncollated(castTo(site.value(0), type, false, site.context)));
}

/** Text meets the 0 as it would in a comparison, and not as a double. */
function numberOrText(site: CallSite): Expression {
  return site.value(0).type.kind === 'string' ? site.value(0) : site.number(0);
}

/** Exact numbers become doubles. */
function nanvl(site: CallSite): Expression {
  const asFloat = (index: number): Expression =>
    site.value(index).type.kind === 'float' || isUnknown(site.value(index))
      ? site.value(index)
      : widen(site.double(index), DOUBLE);
  const arms = [{ when: test('isNaN', site.double(0)), then: asFloat(1) }];
  return caseOf({ arms, otherwise: asFloat(0) }, site.context);
}

/** `decode(value, sought, result, ... [, default])`, under which NULL matches NULL. */
function decode(site: CallSite): Expression {
  if (site.count === 2) return decodeBytes(site);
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
    when: compare('notDistinct', ...padPair(operand, when), site.context),
    then,
  }));
  return caseOf({ arms: tests, otherwise }, site.context);
}

export const CAST_FUNCTIONS: FunctionGroup = {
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
  timestamp: castFunction(INSTANT),
};

export const DATABRICKS_LOGIC: FunctionGroup = {
  nvl: oneOf('coalesce', 2),
  greatest: oneOf('greatest', [2, MANY]),
  least: oneOf('least', [2, MANY]),
  iff: scalar(3, (site) => either(site, site.boolean(0), 1, 2)),
  nvl2: scalar(3, (site) => either(site, isNotNull(site.value(0)), 1, 2)),
  nanvl: scalar(2, nanvl),
  decode: scalar([2, MANY], decode),
  nullifzero: scalar(1, (site) => nullIf(numberOrText(site), integer(0), site.context)),
  zeroifnull: scalar(1, (site) => {
    const { values, type } = unify([numberOrText(site), integer(0)], site.context);
    return call('coalesce', values, type);
  }),
  isnull: direct('isNull', ['value'], BOOLEAN),
  isnotnull: scalar(1, (site) => isNotNull(site.value(0))),
  isnan: direct('isNaN', ['double'], BOOLEAN),
  equal_null: scalar(2, (site) =>
    compare('notDistinct', ...padPair(site.value(0), site.value(1)), site.context),
  ),
  ...CAST_FUNCTIONS,
};
