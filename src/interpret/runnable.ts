// What a translation can keep as written, but nothing here can evaluate.
import { templateBlocks } from '#ir/templates';
import { isQuery, walk, type Node } from '#ir/traverse';
import { DiagnosticError, type Span } from '#text';
import { unfilled } from './failure.js';

const UNRENDERED = 'This template must be rendered before the query can run.';

export function checkRunnable(root: Node): void {
  const [block] = templateBlocks(root);
  if (block !== undefined) throw unrendered(block.branches[0]?.span ?? block.span);
  walk(root, (node) => {
    const hidden = isQuery(node) ? node.trailing?.parts[0]?.placeholder : undefined;
    if (hidden !== undefined) throw unrendered(hidden.span);
    const part = node.kind === 'written' ? node.args.at(-1) : undefined;
    if (part?.kind === 'placeholder') throw unrendered(part.span);
    if (node.kind === 'select') {
      const open = node.items.find((item) => item.kind === 'expression' && item.column.wildcard);
      if (open !== undefined) throw unfilled('A placeholder in this select item', open.span);
    }
    if (node.kind !== 'table' || (node.source ?? node.files) === undefined) return true;
    if (node.source?.kind === 'placeholder') throw unrendered(node.span);
    const help = 'Read a table in its place, and give its rows with --table.';
    throw new DiagnosticError('no-data', node.span, 'These rows are not in any table.', help);
  });
}

export function unrendered(span: Span, message = UNRENDERED): DiagnosticError {
  return new DiagnosticError('unrendered-template', span, message, 'Run the compiled SQL.');
}
