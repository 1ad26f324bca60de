// A picture is drawn from rows that the interpreter gives for a probe: a query made of the window
// itself, so the picture cannot disagree with the result.
import type { Database, Table } from '#interpret/index';
import { copy } from '#ir/build';
import type { Cte, Query, Select, Statement } from '#ir/source-tree';
import { forEachChild, isQuery, queryOf, type Node } from '#ir/traverse';
import { DiagnosticError, hasPosition } from '#text';
import type { Picture } from '../messages.js';
import { framesOf } from './frames.js';
import { timelineOf } from './timeline.js';

export type Probe = (query: Query) => Table;

const MOST_PICTURES = 8;

export function picturesOf(statement: Statement, database: Database, source: string): Picture[] {
  const pictures = new Map<number, Picture>();
  const visit = (node: Node, ctes: readonly Cte[], block: Select | undefined): void => {
    // A subquery may read the row around it, so it cannot be run alone.
    if (node.kind === 'subquery' || (node.kind === 'derived' && node.lateral)) return;
    const visible = isQuery(node) ? [...ctes, ...node.ctes] : ctes;
    forEachChild(node, (child) => visit(child, visible, node.kind === 'select' ? node : block));
    if (node.kind !== 'window' && node.kind !== 'timeWindow') return;
    if (!block || !hasPosition(node.span) || pictures.size >= MOST_PICTURES) return;
    const probe: Probe = (query) =>
      database.execute({ kind: 'query', query: copy(query, { ctes }), span: node.span }) ?? NO_ROWS;
    try {
      const picture =
        node.kind === 'window'
          ? framesOf(node, block, probe, source)
          : timelineOf(node, probe, source);
      pictures.set(node.span.start, picture);
    } catch (error) {
      // A probe reads rows that the query may have filtered out, and can fail on them.
      if (!(error instanceof DiagnosticError)) throw error;
    }
  };
  const query = queryOf(statement);
  if (query !== undefined) visit(query, [], undefined);
  return [...pictures.values()];
}

const NO_ROWS: Table = { columns: [], data: [], rowCount: 0 };
