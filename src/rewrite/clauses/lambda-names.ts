// Inside a lambda, a parameter hides every column and relation of its name.
import { copy, reference } from '#ir/build';
import { copyColumn, type Column } from '#ir/column';
import type { Expression, Lambda, Node } from '#ir/target-tree';
import { contains } from '#ir/traverse';
import type { RewriteContext } from '#target';
import { replaceColumns } from '../blocks/columns.js';

function isHiddenBy(parameter: Column, node: Node): boolean {
  if (node.kind !== 'column' || node.column === parameter) return false;
  const name = parameter.name.toLowerCase();
  return node.column.name.toLowerCase() === name || node.qualifier?.toLowerCase() === name;
}

/**
 * Renames the parameters that would hide what the body reads. That happens where transom made the
 * lambda, or wrote an alias's or a function's expression out inside it.
 */
export function withoutHiding(lambda: Lambda, context: RewriteContext): Lambda {
  const replacements = new Map<Column, Expression>();
  const parameters = lambda.parameters.map((parameter) => {
    if (!contains(lambda.body, (node) => isHiddenBy(parameter, node))) return parameter;
    const renamed = copyColumn(parameter, context.freshName(parameter.name));
    replacements.set(parameter, reference(renamed));
    return renamed;
  });
  return copy(lambda, { parameters, body: replaceColumns(lambda.body, replacements) });
}
