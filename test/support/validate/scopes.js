// Finds references to columns and CTEs that are not in scope where they stand.
import { isAmong, outputColumns, relationColumns } from '../../../src/ir/outputs.js';
import { forEachChild, isExpression, isQuery } from '../../../src/ir/traverse.js';
import { sameCount } from './shapes.js';

function widened(scope, columns) {
  return { ...scope, columns: new Set([...scope.columns, ...columns]), seen: new Set() };
}

function checkExpressions(node, scope) {
  forEachChild(node, (child) => isExpression(child) && check(child, scope));
}

function checkQuery(query, outer) {
  let scope = outer;
  for (const cte of query.ctes) {
    const withIt = { ...scope, ctes: [...scope.ctes, cte] };
    check(cte.query, cte.recursive ? withIt : scope);
    scope = withIt;
  }
  for (const part of query.branches ?? [query.from]) if (part) check(part, scope);
  const helpers = query.helpers?.map(({ column }) => column) ?? [];
  const rows = widened(scope, [...relationColumns(query.from), ...helpers]);
  const outputs = widened(rows, outputColumns(query));
  const keys = query.groupBy?.flatMap((it) => it.lists?.flat() ?? it.expression) ?? [];
  const early = new Set([query.where, ...keys]);
  forEachChild(query, (child) => {
    if (isExpression(child)) check(child, early.has(child) ? rows : outputs);
  });
  for (const item of query.items ?? []) {
    for (const column of item.columns ?? []) check({ kind: 'column', column }, rows);
  }
}

function checkJoin({ first, steps }, scope) {
  check(first, scope);
  let left = widened(scope, relationColumns(first));
  for (const step of steps) {
    const isClosed = step.relation.kind === 'derived' && !step.relation.lateral;
    check(step.relation, isClosed ? scope : left);
    if (step.on) check(step.on, widened(left, relationColumns(step.relation)));
    left = widened(left, relationColumns({ kind: 'join', steps: [step] }));
  }
}

function check(node, scope) {
  if (scope.seen.has(node)) return;
  scope.seen.add(node);
  if (isQuery(node)) return checkQuery(node, scope);
  switch (node.kind) {
    case 'column':
      if (isAmong(node.column, scope.columns)) return;
      return scope.faults.push(`the column ${node.column.name} is not in scope`);
    case 'cte': {
      const cte = scope.ctes.find(({ id }) => id === node.cteId);
      if (cte === undefined) return scope.faults.push(`the CTE ${node.name} is not in scope`);
      return scope.faults.push(...sameCount(`the CTE ${node.name}`, node.columns, cte.query));
    }
    case 'join':
      return checkJoin(node, scope);
    case 'lambda':
      return check(node.body, widened(scope, node.parameters));
    case 'table':
      return checkExpressions(node, widened(scope, node.columns));
    case 'timeWindow':
      check(node.input, scope);
      return checkExpressions(node, widened(scope, relationColumns(node.input)));
    default:
      return forEachChild(node, (child) => check(child, scope));
  }
}

export function scopeFaults(root, columns, ctes = []) {
  const faults = [];
  check(root, { columns: new Set(columns), ctes, seen: new Set(), faults });
  return faults;
}
