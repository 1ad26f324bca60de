// One statement as the rules see it: its IR, indexed once, beside the syntax that edits need.
import { Lineage } from '#ir/lineage';
import type { Select, Statement, TimeWindow, WindowCall } from '#ir/source-tree';
import { walkStatement } from '#ir/statement-parts';
import type { Zone } from '#ir/time-zone';
import { forEachChild, type Node } from '#ir/traverse';
import type { LoweredStatement } from '#lower/script';
import type { SourceDialect } from '#lower/source';
import type * as syntax from '#syntax/tree/index';
import { encloses, hasPosition, type Diagnostic, type Span } from '#text';
import type { ScriptState } from './script-state.js';
import { spanKey } from './spans.js';
import type { Written } from './written.js';

/** A call with OVER. */
export interface WindowUse {
  readonly call: WindowCall;
  readonly written: syntax.Call;
  /** The function's name as the author spelt it. */
  readonly name: string;
  /** The query block that it stands in. */
  readonly block: Select;
}

export class CheckedStatement {
  /** Absent where the lowering gave up on it. */
  readonly lowered: Statement | undefined;
  /** Every node of the IR, parents first. */
  readonly nodes: Node[] = [];
  readonly blocks: Select[] = [];
  /** These two leave out what has an error, as the lowering has put a stand-in there. */
  readonly windows: WindowUse[] = [];
  readonly timeWindows: TimeWindow[] = [];
  readonly lineage: Lineage;
  /** The outermost nodes: one query, or the several parts of a MERGE or the like. */
  readonly roots: Node[] = [];
  readonly source: SourceDialect;
  /** The session's. */
  readonly zone: Zone;
  readonly streams: boolean;
  readonly readsView: boolean;
  /** Whether the declared columns of its tables are sure to be their real ones. */
  readonly knowsColumns: boolean;
  private readonly errors: readonly Diagnostic[];
  private readonly seenCalls = new Set<string>();

  constructor(
    lowered: LoweredStatement,
    readonly written: Written,
    readonly script: ScriptState,
  ) {
    const { diagnostics, zone = 0 } = lowered;
    // The rules judge what the author wrote, and the moves between zones are not that.
    const statement = lowered.beforeZone ?? lowered.statement;
    this.zone = zone;
    this.lowered = statement;
    this.source = script.source;
    this.streams = script.streams;
    this.errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (statement !== undefined) {
      walkStatement(statement, (root) => {
        this.roots.push(root);
        return false;
      });
    }
    for (const root of this.roots) this.index(root, undefined);
    this.lineage = new Lineage(this.roots);
    const tables = this.nodes.flatMap((node) => (node.kind === 'table' ? [node.name] : []));
    this.readsView = tables.some((name) => script.isView(name));
    if (statement?.kind === 'insert') tables.push(statement.table);
    this.knowsColumns = !script.evolvesSchemas && !tables.some((name) => script.isNamesake(name));
  }

  holdsError(span: Span): boolean {
    return this.errors.some((error) => encloses(span, error.span));
  }

  private index(node: Node, outer: Select | undefined): void {
    this.nodes.push(node);
    if (node.kind === 'select') this.blocks.push(node);
    if (node.kind === 'window' && outer !== undefined) this.addWindow(node, outer);
    if (node.kind === 'timeWindow' && hasPosition(node.span) && !this.holdsError(node.span)) {
      this.timeWindows.push(node);
    }
    forEachChild(node, (child) => this.index(child, node.kind === 'select' ? node : outer));
  }

  /** One written call can be in the IR several times, as when an alias of it is read. */
  private addWindow(call: WindowCall, block: Select): void {
    const written = this.written.callAt(call.span);
    const key = spanKey(call.span);
    if (written === undefined || this.seenCalls.has(key) || this.holdsError(call.span)) return;
    this.seenCalls.add(key);
    this.windows.push({ call, written, name: written.name.text, block });
  }
}
