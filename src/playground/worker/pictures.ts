// A picture is drawn from rows that the interpreter gives for a probe: a query made of the window
// itself, so the picture cannot disagree with the result.
import type { SqlDocument } from '#document/document';
import { explainParts } from '#explain/parts';
import { EXAMPLE_LABEL } from '#explain/time-windows';
import type { Database, Table } from '#interpret/index';
import { copy } from '#ir/build';
import type { Cte, Query, Select } from '#ir/source-tree';
import { forEachChild, isQuery, queryOf, type Node } from '#ir/traverse';
import type { LoweredStatement } from '#lower/script';
import { DiagnosticError, hasPosition, locateSpan } from '#text';
import type { Picture } from '../messages.js';
import { framesOf } from './frames.js';
import { timelineOf } from './timeline.js';

export type Probe = (query: Query) => Table;

/** A picture without its words. */
export type Drawn<Kind extends Picture> = Omit<Kind, 'title' | 'summary'>;

const MOST_PICTURES = 8;

export function picturesOf(
  lowered: LoweredStatement,
  database: Database,
  document: Pick<SqlDocument, 'source' | 'dialect'>,
): Picture[] {
  const { statement, zone = 0 } = lowered;
  const { source } = document;
  const { windows } = explainParts(lowered, document);
  const pictures = new Map<number, Picture>();
  const visit = (node: Node, ctes: readonly Cte[], block: Select | undefined): void => {
    // A subquery may read the row around it, so it cannot be run alone.
    if (node.kind === 'subquery' || (node.kind === 'derived' && node.lateral)) return;
    const visible = isQuery(node) ? [...ctes, ...node.ctes] : ctes;
    forEachChild(node, (child) => visit(child, visible, node.kind === 'select' ? node : block));
    if (node.kind !== 'window' && node.kind !== 'timeWindow') return;
    if (!block || !hasPosition(node.span) || pictures.size >= MOST_PICTURES) return;
    const { line, column } = locateSpan(node.span, source);
    const words = windows.find((it) => it.line === line && it.column === column);
    if (words === undefined) return;
    // The picture shows real boundaries, so it needs no made-up ones.
    const summary = words.summary.filter((sentence) => !sentence.startsWith(EXAMPLE_LABEL));
    const probe: Probe = (query) =>
      database.execute({ kind: 'query', query: copy(query, { ctes }), span: node.span }) ?? NO_ROWS;
    try {
      const picture =
        node.kind === 'window'
          ? framesOf(node, block, probe, source.text, zone)
          : timelineOf(node, probe, zone);
      pictures.set(node.span.start, { ...picture, title: words.text, summary });
    } catch (error) {
      // A probe reads rows that the query may have filtered out, and can fail on them.
      if (!(error instanceof DiagnosticError)) throw error;
    }
  };
  const query = statement && queryOf(statement);
  if (query !== undefined) visit(query, [], undefined);
  return [...pictures.values()];
}

const NO_ROWS: Table = { columns: [], data: [], rowCount: 0 };
