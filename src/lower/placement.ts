// Where aggregates and window functions may stand.
import type { Expression } from '../ir/expression.js';
import { holds, kindSet } from '../ir/facts.js';
import { forEachChild, isQuery, type Node } from '../ir/traverse.js';
import type { Environment } from './environment.js';

/** What a clause is evaluated over: single rows, groups, or the rows with their windows. */
export type Stage = 'rows' | 'groups' | 'windows';

const OVER_ROWS = kindSet('aggregate', 'window');

/** Reports what may not stand in `place`, or inside what holds it. Gives the expression back. */
export function checkPlacement(
  expression: Expression,
  place: string,
  stage: Stage,
  env: Environment,
): Expression {
  if (!holds(expression, OVER_ROWS)) return expression;
  /** How many of each hold the node that is being visited. */
  const around = { aggregate: 0, window: 0 };
  const report = (code: string, { span }: Node, message: string, filter?: string): void => {
    const help =
      filter !== undefined && place === 'WHERE'
        ? `Filter on it with ${filter}, or in an outer query.`
        : 'Compute it in a subquery, and use its column here.';
    env.diagnostics.error(code, span, message, help);
  };
  const checkAggregate = (node: Node): void => {
    if (stage === 'rows') {
      report('misplaced-aggregate', node, `An aggregate cannot stand in ${place}.`, 'HAVING');
    } else if (around.aggregate > 0) {
      report('nested-aggregate', node, 'An aggregate cannot stand inside another.');
    }
  };
  const checkWindow = (node: Node): void => {
    if (stage !== 'windows') {
      report('misplaced-window', node, `A window function cannot stand in ${place}.`, 'QUALIFY');
    } else if (around.aggregate > 0) {
      report('window-in-aggregate', node, 'A window function cannot stand inside an aggregate.');
    } else if (around.window > 0 && !env.source.queries.nestsWindows) {
      report('nested-window', node, 'A window function cannot stand inside another.');
    }
  };
  const visit = (node: Node): void => {
    if (node.kind === 'aggregate' || node.kind === 'window') {
      (node.kind === 'aggregate' ? checkAggregate : checkWindow)(node);
      around[node.kind]++;
      forEachChild(node, visit);
      around[node.kind]--;
    } else if (holds(node, OVER_ROWS) && !isQuery(node)) {
      forEachChild(node, visit);
    }
  };
  visit(expression);
  return expression;
}
