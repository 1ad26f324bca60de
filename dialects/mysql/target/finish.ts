// Ways around MySQL's limits that show only once a statement is spelt and named.
import { aggregate, derived, item, reference, select as newSelect } from '../../../src/ir/build.js';
import type { Column } from '../../../src/ir/column.js';
import type { Expression } from '../../../src/ir/expression.js';
import { relationColumns } from '../../../src/ir/outputs.js';
import type { Join, JoinStep, Query, Relation, Select, Unnest } from '../../../src/ir/query.js';
import type { Statement } from '../../../src/ir/statement.js';
import {
  contains,
  mapChildren,
  queryOf,
  transformSelects,
  type Node,
} from '../../../src/ir/traverse.js';
import { aggregatesIn } from '../../../src/rewrite/blocks/expressions.js';
import type { Site } from '../../../src/target/target.js';
import { NO_SPAN } from '../../../src/text/span.js';
import { Origins } from '../../common/origins.js';
import { withBracketedDefaults } from '../../common/plain-values.js';
import { overSameRows } from '../../common/trees.js';

export function finish(statement: Statement, site: Site<Statement>): Statement {
  const given = queryOf(statement);
  if (given === undefined) return withBracketedDefaults(statement);
  const origins = new Origins(given);
  const arrays = new ArrayArguments(origins, site);
  const query = transformSelects(given, (select) =>
    withKeysFoundInHaving({ ...select, from: select.from && arrays.visit(select.from) }, origins),
  );
  return { ...statement, query: withoutConcatLimit(query, site) } as Statement;
}

function isComputed(column: Column, origins: Origins): boolean {
  const [source, ...others] = origins.of(column);
  // Several sources are those of a union or of VALUES, which MySQL stores as a table.
  if (source === undefined || others.length > 0) return false;
  return source.kind !== 'column' || isComputed(source.column, origins);
}

/**
 * HAVING does not find a key that a subquery computed, unless the block selects it under that name.
 * An aggregate of the key has the same value, and is found.
 */
function withKeysFoundInHaving(select: Select, origins: Origins): Select {
  if (select.having === undefined) return select;
  const lost = new Set(relationColumns(select.from).filter((it) => isComputed(it, origins)));
  for (const each of select.items) {
    if (each.kind === 'star') each.columns.forEach((column) => lost.delete(column));
    const value = each.kind === 'expression' && each.expression;
    const isItself = value && value.kind === 'column' && value.column.name === each.column.name;
    if (isItself) lost.delete(value.column);
  }
  const visit = (node: Node): Node => {
    if (node.kind === 'aggregate') return node;
    if (node.kind !== 'column' || !lost.has(node.column)) return mapChildren(node, visit);
    return { ...overSameRows(aggregate('min', [], node.type), 'min', [node]), span: node.span };
  };
  return { ...select, having: visit(select.having) as Expression };
}

/** JSON_TABLE rejects a subquery in its argument, even one that the optimizer has merged in. */
class ArrayArguments {
  private readonly known = new Map<Column, boolean>();

  constructor(
    private readonly origins: Origins,
    private readonly site: Site<Statement>,
  ) {}

  visit(from: Relation): Relation {
    const whole: Join =
      from.kind === 'join' ? from : { kind: 'join', first: from, steps: [], span: from.span };
    const head: JoinStep = { type: 'cross', relation: whole.first, span: NO_SPAN };
    const [first = head, ...steps] = [head, ...whole.steps].flatMap((step): JoinStep[] => {
      const { relation } = step;
      if (relation.kind === 'join') return [{ ...step, relation: this.visit(relation) }];
      const [array, table] =
        (relation.kind === 'unnest' && this.computedFirst(relation, step !== head)) || [];
      if (array === undefined || table === undefined) return [step];
      const type = step.type === 'comma' ? 'comma' : 'cross';
      return [
        { type, relation: array, span: NO_SPAN },
        { ...step, relation: table },
      ];
    });
    return steps.length === 0 ? from : { ...whole, first: first.relation, steps };
  }

  /** A table of one row that holds the array, and the table function that reads it there. */
  private computedFirst(unnest: Unnest, lateral: boolean): [Relation, Relation] | undefined {
    const { collection } = unnest;
    const array = collection.kind === 'call' ? collection.args[0] : undefined;
    if (collection.kind !== 'call' || array === undefined || !this.holdsSubquery(array))
      return undefined;
    const alias = this.site.freshName('source_array');
    const holder = {
      ...derived(newSelect([item(this.site.freshName('items'), array)]), alias),
      lateral,
    };
    const read = holder.columns.map((column) => ({ ...reference(column), qualifier: alias }));
    return [
      holder,
      { ...unnest, collection: { ...collection, args: [...read, ...collection.args.slice(1)] } },
    ];
  }

  private holdsSubquery(expression: Expression): boolean {
    return contains(expression, (node) => {
      if (node.kind !== 'column') return node.kind === 'subquery';
      if (!this.known.has(node.column)) {
        // A recursive query reads its own columns.
        this.known.set(node.column, false);
        this.known.set(
          node.column,
          this.origins.of(node.column).some((it) => this.holdsSubquery(it)),
        );
      }
      return this.known.get(node.column) === true;
    });
  }
}

const UNLIMITED_CONCAT = '/*+ SET_VAR(group_concat_max_len = 4294967295) */';

/** GROUP_CONCAT cuts its result at 1,024 bytes, unless a hint anywhere in the statement lifts that. */
function withoutConcatLimit(given: Query, site: Site<Statement>): Query {
  let isLifted = false;
  const query = transformSelects(given, (select) => {
    if (isLifted) return select;
    isLifted = aggregatesIn(select).some(({ spelling }) => spelling === 'group_concat');
    return isLifted ? { ...select, hint: UNLIMITED_CONCAT } : select;
  });
  if (!isLifted || site.node.kind !== 'createView') return query;
  site.warn(
    'assumed-concat-length',
    'Assumed that no array or joined text in this view is longer than group_concat_max_len.',
    'A view cannot raise that setting, so raise it for the server, or make a table instead.',
  );
  return given;
}
