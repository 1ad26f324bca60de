// What limits the moving of clauses in a block that has placeholders.
import type { Expression, Placeholder, Relation, SelectItem } from '#ir/target-tree';
import type { RewriteContext } from '#target';
import { DiagnosticError, type Span } from '#text';

export function cutsAcross(span: Span, what: string, context: RewriteContext): DiagnosticError {
  return new DiagnosticError(
    'template-across-rewrite',
    context.locate(span),
    `${what} cuts across a clause that must be rewritten for ${context.target.title}.`,
    'Move the templated part into a CTE of its own, or translate the compiled SQL.',
  );
}

export function mayNameColumns(expression: Expression): expression is Placeholder {
  return (
    expression.kind === 'placeholder' && (expression.role === 'sql' || expression.role === 'tail')
  );
}

/** Whether a template gives the item columns whose names are not written anywhere. */
export function isOpenItem(item: SelectItem): boolean {
  return item.kind === 'expression' && item.column.wildcard === true && item.column.name === '*';
}

/** A step can pass on every column of one table, but not its name, nor all those of a join. */
export function checkPasted(
  pasted: readonly Placeholder[],
  from: Relation | undefined,
  context: RewriteContext,
): void {
  for (const { text, path, span } of pasted) {
    if (path !== undefined && (path.length > 1 || from?.kind === 'join')) {
      throw cutsAcross(span, `The name ${text}`, context);
    }
    if (from?.kind !== 'join') continue;
    const message = `Assumed that ${text} is a value, and names no column of the joined tables.`;
    const help = 'Give it with --var name=value, or move the join into a CTE of its own.';
    context.warn(span, 'assumed-placeholder', message, help);
  }
}
