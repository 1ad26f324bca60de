// Rows from collections and from constants.
import {
  allOf,
  call,
  derived,
  integer,
  item,
  reference,
  select,
  text,
} from '../../../src/ir/build.js';
import { copyColumn, newColumn } from '../../../src/ir/column.js';
import type { Expression } from '../../../src/ir/expression.js';
import { namedRelations } from '../../../src/ir/outputs.js';
import { exactValue } from '../../../src/ir/properties.js';
import type { JoinStep, Query, Relation, Select, Unnest, Values } from '../../../src/ir/query.js';
import { arrayType, BIGINT, UNKNOWN } from '../../../src/ir/types.js';
import { NEEDS_QUALIFIER, replaceColumns } from '../../../src/rewrite/blocks/columns.js';
import { replaceNode } from '../../../src/rewrite/blocks/wrap.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { fn, form } from '../../../src/target/native.js';
import type { Site, TableFunction } from '../../../src/target/target.js';
import { sequenceOf } from '../../common/series.js';
import { plus } from '../../common/trees.js';
import { isCorrelated, listedRows, mayHoldNull } from '../../common/warehouse/null-elements.js';
import { isTrueLiteral } from '../../common/warehouse/scalars.js';
import { rangeFor } from '../../common/warehouse/time.js';
import { fromVariant, integerRange, transformed } from './collections.js';

/** FLATTEN takes no join condition, and has an argument of its own for an outer join. */
interface JoinedUnnest extends Unnest {
  readonly joined?: 'inner' | 'outer';
}

const LONGEST_LISTED_RANGE = 24n;
const FLATTEN_COLUMNS = ['seq', 'key', 'path', 'index', 'value', 'this'] as const;

export const JSON_NULL: Expression = fn('parse_json', text('null'));

export function flatten(site: Site<JoinedUnnest>): TableFunction {
  const { collection, columns, firstPosition, joined } = site.node;
  const own = FLATTEN_COLUMNS.map((name) => newColumn(name, UNKNOWN));
  const read = (name: (typeof FLATTEN_COLUMNS)[number]): Expression => {
    const column = own[FLATTEN_COLUMNS.indexOf(name)] ?? newColumn(name, UNKNOWN);
    return { ...reference(column), qualifier: NEEDS_QUALIFIER };
  };
  const wanted = firstPosition === undefined ? columns : columns.slice(1);
  const sequence = sequenceOf(collection);
  const range = sequence && rangeFor(sequence);
  const values = wanted.map(({ type }, index) => {
    if (range?.element) return range.element(fromVariant(read('value'), BIGINT));
    const isKey = wanted.length === 2 && index === 0;
    if (isKey && type.kind === 'string') return read('key');
    if (type.kind === 'unknown') site.assumeType(collection, 'an array that works as VARIANTs');
    return fromVariant(read(isKey ? 'key' : 'value'), type);
  });
  if (firstPosition !== undefined) {
    if (wanted.length === 2) site.refuse('the position of an entry in a map');
    values.unshift(plus(fromVariant(read('index'), BIGINT), firstPosition));
  }
  // FLATTEN passes over SQL's NULL, and keeps JSON's, which any cast turns back.
  const input =
    wanted.length === 1 && mayHoldNull(collection)
      ? transformed(collection, (element) => fn('coalesce', element, JSON_NULL), site)
      : collection;
  const outer = joined === 'outer' ? [form`OUTER => TRUE`] : [];
  const rows = fn('flatten', form`INPUT => ${range ? integerRange(range) : input}`, ...outer);
  return {
    source: joined ? rows : form`TABLE(${rows})`,
    columns: own,
    listsColumns: false,
    needsAlias: true,
    lateral: joined !== undefined,
    values,
  };
}

function isConstant(value: Expression): boolean {
  return value.kind === 'cast' ? isConstant(value.operand) : value.kind === 'literal';
}

function listedElements(collection: Expression): readonly Expression[] | undefined {
  if (collection.kind !== 'call') return undefined;
  const { name, args } = collection;
  if (!args.every(isConstant)) return undefined;
  if (name === 'array') return args;
  const [first, last, step] = args.map((it) => it.type.kind === 'integer' && exactValue(it));
  if (name !== 'sequence' || typeof first !== 'bigint' || typeof last !== 'bigint' || !step) {
    return undefined;
  }
  const count = (last - first) / step + 1n;
  if (count > LONGEST_LISTED_RANGE) return undefined;
  return Array.from({ length: Number(count) }, (_, index) => integer(first + BigInt(index) * step));
}

/** A few constants read better as VALUES, and keep their types. */
export function asValues(unnest: Unnest): Unnest | Values {
  const { collection, columns, firstPosition, alias, span } = unnest;
  const elements = listedElements(collection);
  if (!elements?.length) return unnest;
  const rows = elements.map((element, index) =>
    firstPosition === undefined ? [element] : [integer(index + firstPosition), element],
  );
  return { kind: 'values', rows, columns, alias, span };
}

/** VALUES takes little more than constants. */
export function asSelects(values: Values): Relation {
  const { rows, columns, alias, span } = values;
  const isPlain = (it: Expression): boolean => isConstant(it) || it.kind === 'placeholder';
  if (rows.every((row) => row.every(isPlain))) return values;
  const branches = rows.map((row) =>
    select(row.map((value, index) => item(columns[index]?.name ?? '', value))),
  );
  const outputs = columns.map((column) => copyColumn(column));
  const union: Query = {
    ...{ kind: 'setOperation', operator: 'union', all: true, branches, columns: outputs },
    ...{ ctes: [], orderBy: [], span },
  };
  return { ...derived(branches.length === 1 ? (branches[0] ?? union) : union, alias), columns };
}

/** A lateral subquery cannot be a union, so listed rows become an array of arrays. */
export function withoutLateralRows(block: Select, context: RewriteContext): Select {
  return namedRelations(block.from).reduce((result, relation) => {
    if (relation.kind !== 'derived' || !relation.lateral) return result;
    const { query, columns, alias, span } = relation;
    const rows = isCorrelated(query) ? listedRows(query) : undefined;
    if (rows === undefined || rows.length < 2) return result;
    const row = newColumn(context.freshName('listed_row'), arrayType(UNKNOWN), false);
    const arrays = rows.map((values) => call('array', values, row.type));
    const collection = call('array', arrays, arrayType(row.type));
    const unnest: Unnest = { kind: 'unnest', collection, columns: [row], alias, span };
    const values = columns.map((column, index) => {
      const value = call('element', [reference(row), integer(index + 1)], column.type);
      return [column, value] as const;
    });
    return replaceColumns(replaceNode(result, relation, unnest), new Map(values));
  }, block);
}

/** Moves the conditions of joins to FLATTEN into WHERE. */
export function withPlainFlattens(block: Select, context: RewriteContext): Select {
  const conditions: (Expression | undefined)[] = [];
  const visit = (relation: Relation, isPreserved: boolean): Relation => {
    if (relation.kind !== 'join') return relation;
    const lastOuter = relation.steps.findLastIndex(({ type }) => ['right', 'full'].includes(type));
    const steps = relation.steps.map((step, index): JoinStep => {
      const { type, on } = step;
      if (step.relation.kind !== 'unnest')
        return { ...step, relation: visit(step.relation, false) };
      const condition = isTrueLiteral(on) ? undefined : on;
      const canMove = type === 'inner' && isPreserved && index > lastOuter && !step.using;
      if (type === 'right' || type === 'full' || (condition && !canMove)) {
        const help = 'Turn the collection into rows in a subquery, and join that.';
        context.refuse(step.span, 'this join to the elements of a collection', help);
      }
      conditions.push(condition);
      const joined: JoinedUnnest = {
        ...step.relation,
        joined: type === 'left' ? 'outer' : 'inner',
      };
      return { type: 'comma', relation: joined, span: step.span };
    });
    return { ...relation, first: visit(relation.first, isPreserved && lastOuter < 0), steps };
  };
  const from = block.from && visit(block.from, true);
  return { ...block, from, where: allOf([...conditions, block.where]) };
}
