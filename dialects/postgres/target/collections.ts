// PostgreSQL has arrays of one dimension here, and no lambdas: subqueries do their work.
import { countInstead, sortedAggregate } from '#common/aggregates';
import {
  ARRAY_EXTREMES,
  asLambda,
  Elements,
  elementType,
  positionFromStart,
  upTo,
} from '#common/elements';
import { overlapWith } from '#common/overlap';
import { reduceByRecursion } from '#common/reduce';
import { plainKeys } from '#common/struct-fields';
import {
  atLeastZero,
  int32,
  isNullLiteral,
  isTrueLiteral,
  named,
  plus,
  sortKey,
  unlessNull,
} from '#common/trees';
import { assumeArray } from '#common/undeclared';
import {
  aggregate,
  ascending,
  boolean,
  call,
  caseWhen,
  copy,
  integer,
  isNotNull,
  nullLiteral,
  test,
  text,
} from '#ir/build';
import { newColumn } from '#ir/column';
import { exactValue, mayBeNull } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { BIGINT, storedAlike } from '#ir/types';
import {
  castTo,
  fn,
  form,
  list,
  op,
  postfix,
  type Mapping,
  type ScalarMappings,
  type Site,
} from '#target';
import { NO_SPAN } from '#text';
import {
  asElement,
  fromElement,
  JSONB,
  jsonBehind,
  partOf,
  subscriptable,
  toJsonb,
  unlessNullArray,
  withType,
  arrayFromJsonb,
} from './jsonb.js';
import { mapSize } from './objects.js';
import { ZIPS } from './zips.js';

export { withType } from './jsonb.js';

export function subscript(array: Expression, position: Expression): Expression {
  return postfix`${subscriptable(array)}[${position}]`;
}

/** The rows of a subquery as an array, or NULL where the array that they came from is. */
function arrayOf(source: Expression, rows: Expression, { node }: Site<Call>): Expression {
  const array = op('ARRAY', rows);
  return mayBeNull(node.args[0] ?? source) ? unlessNullArray(source, array) : array;
}

/** The elements as the array holds them, for what only moves them about. */
function heldElements(array: Expression, site: Site<Call>): Elements {
  const isOfArrays = elementType(array).kind === 'array';
  return new Elements(
    array,
    site,
    isOfArrays ? newColumn(site.freshName('element'), JSONB) : undefined,
  );
}

function quantifier(quantity: 'ANY' | 'ALL'): Mapping<'arrayExists'> {
  return ([array, condition], site) => {
    const { parameters, body } = asLambda(condition, site);
    const results = new Elements(array, site, parameters[0]).query(body);
    return unlessNullArray(array, op('=', boolean(true), form`${quantity} ${results}`));
  };
}

export const ARRAYS: ScalarMappings = {
  ...ZIPS,
  array: (args, site) => {
    const { type } = site.node;
    const isUntyped = args.every(isNullLiteral);
    const array = list('ARRAY[', args.map(asElement), ']');
    // Only arrays of the very same type can be compared.
    const element = elementType(site.node);
    const hasType = (it: Expression): boolean => storedAlike(it.type, element);
    const isNarrow =
      element.kind === 'integer' && site.node.args.every(hasType) && !args.some(hasType);
    if (!isUntyped && !isNarrow) return array;
    return site.target.typeName(type, 'cast')
      ? castTo(type, array)
      : form`CAST(${array} AS TEXT[])`;
  },
  sequence: (args, site) => {
    const rows = new Elements(copy(site.node, { args }), site);
    return unlessNull(args, op('ARRAY', rows.query(rows.element)));
  },
  countTo: ([last], site) => {
    const rows = upTo(last, site);
    return arrayOf(last, rows.query(rows.element), site);
  },
  size: ([collection], site) => {
    assumeArray(site);
    if (collection.type.kind === 'map') return mapSize(collection, site);
    if (jsonBehind(collection)) return fn('jsonb_array_length', toJsonb(collection));
    return countInstead(site.node.args) ?? fn('cardinality', collection);
  },
  element: ([array, position], site) => {
    const json = (exactValue(position) ?? 0n) > 0n ? jsonBehind(array) : undefined;
    if (json !== undefined) return partOf(json, plus(position, -1), site.node.type, site);
    return fromElement(subscript(array, position), site.node.type, site);
  },
  signedElement: ([array, position], { node }) =>
    call('element', [array, positionFromStart(array, position)], node.type),
  arrayContains: ([array, value]) =>
    unlessNull([value], op('=', asElement(value), fn('ANY', array))),
  arrayPosition: ([array, value]) => {
    const found = fn('array_position', array, asElement(value));
    return unlessNull([array, value], fn('coalesce', found, integer(0)));
  },
  arraySort: ([array, descending, nullsFirst], site) => {
    const rows = heldElements(array, site);
    const key = sortKey(rows.element, isTrueLiteral(descending), isTrueLiteral(nullsFirst));
    return (
      sortedAggregate(site.node.args, descending) ??
      arrayOf(array, rows.query(rows.element, { orderBy: plainKeys(key) }), site)
    );
  },
  arraySortBy: ([array, key], site) => {
    const { parameters, body } = asLambda(key, site);
    const rows = new Elements(array, site, parameters[0]);
    const orderBy = [sortKey(body, false, false), ...rows.inOrder];
    return arrayOf(array, rows.query(asElement(rows.element), { orderBy }), site);
  },
  arraysOverlap: overlapWith(
    (first, second) => op('&&', first, second),
    (array) => isNotNull(fn('array_position', array, nullLiteral())),
  ),
  arrayRepeat: ([value, count], { node }) => {
    const length = list('ARRAY[', [int32(atLeastZero(count, node.args[1]))], ']');
    return unlessNull([count], fn('array_fill', asElement(withType(value)), length));
  },
  arrayFlatten: ([arrays], site) => {
    const [source] = site.node.args;
    if (source?.kind === 'call' && source.name === 'array' && source.args.length > 0) {
      return call('arrayConcat', source.args, site.node.type);
    }
    const hasNull = isNotNull(fn('array_position', arrays, nullLiteral()));
    const runs = fn('jsonb_path_query_array', fn('to_jsonb', arrays), text('strict $[*][*]'));
    const isWhole = test('and', isNotNull(arrays), test('not', hasNull));
    return caseWhen(isWhole, arrayFromJsonb(runs, site.node.type, site));
  },
  arrayDistinct: ([array], site) => {
    const rows = heldElements(array, site);
    const groupBy = [{ kind: 'key', expression: rows.element, span: NO_SPAN } as const];
    const orderBy = [
      { ...ascending(aggregate('min', [rows.position], BIGINT)), nullsFirst: false },
    ];
    return arrayOf(array, rows.query(rows.element, { groupBy, orderBy }), site);
  },
  ...ARRAY_EXTREMES,
  arrayJoin: named('array_to_string'),
  arrayConcat: (args, { node }) =>
    unlessNull(
      args.filter((_, index) => mayBeNull(node.args[index] ?? node)),
      args.length === 1 ? args[0] : op('||', ...args),
    ),
  arrayReverse: ([array], site) => {
    const rows = heldElements(array, site);
    const orderBy = [{ ...ascending(rows.position), descending: true }];
    return arrayOf(array, rows.query(rows.element, { orderBy }), site);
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
    return arrayOf(array, rows.query(asElement(body), { orderBy: rows.inOrder }), site);
  },
  arrayFilter: ([array, condition], site) => {
    const { parameters, body } = asLambda(condition, site);
    const rows = new Elements(array, site, parameters[0]);
    return arrayOf(
      array,
      rows.query(asElement(rows.element), { where: body, orderBy: rows.inOrder }),
      site,
    );
  },
  arrayReduce: reduceByRecursion,
  arrayExists: quantifier('ANY'),
  arrayForAll: quantifier('ALL'),
};
