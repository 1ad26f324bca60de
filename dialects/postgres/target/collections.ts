// PostgreSQL has arrays of one dimension here, and no lambdas: subqueries do their work.
import { countInstead, sortedAggregate } from '#common/aggregates';
import { ARRAY_EXTREMES, asLambda, Elements, positionFromStart } from '#common/elements';
import { reduceByRecursion } from '#common/reduce';
import {
  int32,
  isNullLiteral,
  isTrueLiteral,
  named,
  plus,
  sortKey,
  unlessNull,
} from '#common/trees';
import { aggregate, ascending, boolean, caseWhen, copy, integer, test } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { BIGINT, STRING } from '#ir/types';
import { castTo, fn, form, list, op, postfix, type Mapping, type ScalarMappings } from '#target';
import { NO_SPAN } from '#text';

/** A bare string or NULL has no type, which the functions that take any type cannot work with. */
export function withType(value: Expression): Expression {
  if (value.kind !== 'literal' || (value.value !== null && value.type.kind !== 'string'))
    return value;
  const isUntyped = value.type.kind === 'null' || value.type.kind === 'unknown';
  return castTo(isUntyped ? STRING : value.type, value);
}

function subscriptable(array: Expression): Expression {
  return array.kind === 'column' ? array : list('(', [array], ')');
}

export function subscript(array: Expression, position: Expression): Expression {
  return postfix`${subscriptable(array)}[${position}]`;
}

/** The rows of a subquery as an array, or NULL where the array that they came from is. */
function arrayOf(source: Expression, rows: Expression): Expression {
  return unlessNull([source], op('ARRAY', rows));
}

function quantifier(quantity: 'ANY' | 'ALL'): Mapping<'arrayExists'> {
  return ([array, condition], site) => {
    const { parameters, body } = asLambda(condition, site);
    const results = new Elements(array, site, parameters[0]).query(body);
    return unlessNull([array], op('=', boolean(true), form`${quantity} ${results}`));
  };
}

export const ARRAYS: ScalarMappings = {
  array: (args, site) => {
    const { type } = site.node;
    if (type.kind === 'array' && type.element.kind === 'array') site.refuse('an array of arrays');
    const isUntyped = args.every(isNullLiteral);
    const array = list('ARRAY[', args, ']');
    if (!isUntyped) return array;
    return site.target.typeName(type, 'cast')
      ? castTo(type, array)
      : form`CAST(${array} AS TEXT[])`;
  },
  sequence: (args, site) => {
    const rows = new Elements(copy(site.node, { args }), site);
    return unlessNull(args, op('ARRAY', rows.query(rows.element)));
  },
  size: (args, site) => countInstead(site.node.args) ?? named('cardinality')(args, site),
  element: ([array, position]) => subscript(array, position),
  signedElement: ([array, position]) => subscript(array, positionFromStart(array, position)),
  arrayContains: ([array, value]) => unlessNull([value], op('=', value, fn('ANY', array))),
  arrayPosition: ([array, value]) =>
    unlessNull([array, value], fn('coalesce', fn('array_position', array, value), integer(0))),
  arraySort: ([array, descending, nullsFirst], site) => {
    const rows = new Elements(array, site);
    const key = sortKey(rows.element, isTrueLiteral(descending), isTrueLiteral(nullsFirst));
    return (
      sortedAggregate(site.node.args, descending) ??
      arrayOf(array, rows.query(rows.element, { orderBy: [key] }))
    );
  },
  arrayDistinct: ([array], site) => {
    const rows = new Elements(array, site);
    const groupBy = [{ kind: 'key', expression: rows.element, span: NO_SPAN } as const];
    const orderBy = [
      { ...ascending(aggregate('min', [rows.position], BIGINT)), nullsFirst: false },
    ];
    return arrayOf(array, rows.query(rows.element, { groupBy, orderBy }));
  },
  ...ARRAY_EXTREMES,
  arrayJoin: named('array_to_string'),
  arrayConcat: (args) => unlessNull(args, op('||', ...args)),
  arrayReverse: ([array], site) => {
    const rows = new Elements(array, site);
    const orderBy = [{ ...ascending(rows.position), descending: true }];
    return arrayOf(array, rows.query(rows.element, { orderBy }));
  },
  arraySlice: ([array, start, length]) => {
    const first = positionFromStart(array, start);
    const known = exactValue(first);
    const last =
      known === undefined ? plus(op('+', first, int32(length)), -1) : plus(length, known - 1n);
    const slice = postfix`${subscriptable(array)}[${first}:${last}]`;
    if (known !== undefined) return slice;
    return caseWhen(test('less', first, integer(1)), postfix`${subscriptable(array)}[1:0]`, slice);
  },
  arrayTransform: ([array, change], site) => {
    const { parameters, body } = asLambda(change, site);
    const rows = new Elements(array, site, parameters[0]);
    return arrayOf(array, rows.query(body, { orderBy: rows.inOrder }));
  },
  arrayFilter: ([array, condition], site) => {
    const { parameters, body } = asLambda(condition, site);
    const rows = new Elements(array, site, parameters[0]);
    return arrayOf(array, rows.query(rows.element, { where: body, orderBy: rows.inOrder }));
  },
  arrayReduce: reduceByRecursion,
  arrayExists: quantifier('ANY'),
  arrayForAll: quantifier('ALL'),
};
