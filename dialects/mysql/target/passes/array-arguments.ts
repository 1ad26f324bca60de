import { withQuery } from '#common/passes/forms';
import {
  copy,
  derived,
  item,
  makeTarget,
  qualifiedReference,
  reference,
  select as newSelect,
} from '#ir/build';
import { Lineage } from '#ir/lineage';
import type { Column, Expression, Join, JoinStep, Phase, Relation, Unnest } from '#ir/target-tree';
import { contains, transformSelects } from '#ir/traverse';
import { always, type Pass, type RewriteContext } from '#target';
import { NO_SPAN } from '#text';

class ArrayArguments {
  private readonly known = new Map<Column, boolean>();

  constructor(
    private readonly lineage: Lineage<Phase>,
    private readonly context: RewriteContext,
  ) {}

  visit(from: Relation): Relation {
    const whole: Join =
      from.kind === 'join' ? from : makeTarget.join({ first: from, steps: [], span: from.span });
    const head: JoinStep = { type: 'cross', relation: whole.first, span: NO_SPAN };
    const [first = head, ...steps] = [head, ...whole.steps].flatMap((step): JoinStep[] => {
      const { relation } = step;
      if (relation.kind === 'join') {
        const inner = this.visit(relation);
        return [inner === relation ? step : { ...step, relation: inner }];
      }
      const [array, table] =
        (relation.kind === 'unnest' && this.computedFirst(relation, step !== head)) || [];
      if (array === undefined || table === undefined) return [step];
      const type = step.type === 'comma' ? 'comma' : 'cross';
      return [
        { type, relation: array, span: NO_SPAN },
        { ...step, relation: table },
      ];
    });
    const isSame = first.relation === whole.first && steps.every((it, n) => it === whole.steps[n]);
    return isSame ? from : copy(whole, { first: first.relation, steps });
  }

  /** A table of one row that holds the array, and the table function that reads it there. */
  private computedFirst(unnest: Unnest, lateral: boolean): [Relation, Relation] | undefined {
    const { collection } = unnest;
    const array = collection.kind === 'call' ? collection.args[0] : undefined;
    if (collection.kind !== 'call' || array === undefined || !this.holdsSubquery(array))
      return undefined;
    const alias = this.context.freshName('source_array');
    const row = newSelect([item(this.context.freshName('items'), array)]);
    const holder = copy(derived(row, alias), { lateral });
    const read = holder.columns.map((column) => qualifiedReference(reference(column), alias));
    const args = [...read, ...collection.args.slice(1)];
    return [holder, copy(unnest, { collection: copy(collection, { args }) })];
  }

  private holdsSubquery(expression: Expression): boolean {
    return contains(expression, (node) => {
      if (node.kind !== 'column') return node.kind === 'subquery';
      if (!this.known.has(node.column)) {
        // A recursive query reads its own columns.
        this.known.set(node.column, false);
        const sources = this.lineage.valuesOf(node.column);
        if (sources.some((it) => this.holdsSubquery(it))) this.known.set(node.column, true);
      }
      return this.known.get(node.column) === true;
    });
  }
}

export const arrayArguments: Pass = {
  name: 'array-arguments',
  summary:
    'JSON_TABLE rejects a subquery in its argument, even one that the optimizer has merged in. Such an array is computed first, in a table of one row.',
  phase: 'finish',
  occursIn: { unnest: always },
  apply: (statement, context) =>
    withQuery(statement, (query) => {
      const arrays = new ArrayArguments(new Lineage([query]), context);
      return transformSelects(query, (select) => {
        const from = select.from && arrays.visit(select.from);
        return from === select.from ? select : copy(select, { from });
      });
    }),
};
