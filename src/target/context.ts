import { assumeType } from '#ir/assume';
import { namedRelations, outputColumns } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import { walkStatement } from '#ir/statement-parts';
import type { Column, Phase, Statement, TimeWindow } from '#ir/target-tree';
import { readTemplatedName } from '#ir/templates';
import type { Zone } from '#ir/time-zone';
import { isQuery, queryOf } from '#ir/traverse';
import { DiagnosticError, hasPosition, type Diagnostics, type Span } from '#text';
import type { PassDescription } from './pass.js';
import type { Site, Target } from './target.js';

export interface EmitOptions {
  /** That of the source's session, where it is not UTC. */
  readonly zone?: Zone;
  /** Say COLLATE wherever the order or equality of text matters. */
  readonly collation?: boolean;
  /** Accept a double's precision in decimal division, avg and rounding. */
  readonly approximateDecimals?: boolean;
  /** Leave a name without a qualifier where the author did, and the target finds the same column. */
  readonly keepsBareNames?: boolean;
  readonly observer?: PassObserver;
}

export interface PassObserver {
  /** Hears of each pass that may have changed the statement, and of a part that needed it. */
  passed(pass: PassDescription, before: Statement, after: Statement, at: Span): void;
  /** Hears of each time window that becomes plain SQL, since its pass may also keep it native. */
  expanded?(window: TimeWindow): void;
}

/** What the rewrites of one statement share. */
export class RewriteContext {
  /** Of the statement as it was lowered. */
  readonly lineage: Lineage<Phase>;
  private takenNames: Set<string> | undefined;
  private readonly lastSuffixes = new Map<string, number>();

  constructor(
    readonly target: Target,
    readonly options: EmitOptions,
    readonly diagnostics: Diagnostics,
    readonly statement: Statement,
  ) {
    const query = queryOf(statement);
    this.lineage = new Lineage<Phase>(query ? [query] : []);
  }

  /** Whether the target's session is in the source's zone, and that is not UTC. */
  get runsInZone(): boolean {
    return this.target.isOwnEngine === true && this.options.zone !== undefined;
  }

  /** A name like `wanted` that nothing in the statement has. */
  freshName(idea: string): string {
    const wanted = shortened(idea);
    const taken = (this.takenNames ??= namesIn(this.statement));
    let name = wanted;
    let suffix = this.lastSuffixes.get(wanted) ?? 1;
    while (taken.has(name.toLowerCase())) name = `${wanted}_${++suffix}`;
    this.lastSuffixes.set(wanted, suffix);
    taken.add(name.toLowerCase());
    return name;
  }

  /** A span to report at: an invented node has none, and stands for the whole statement. */
  locate(span: Span): Span {
    return hasPosition(span) ? span : this.statement.span;
  }

  refuse(span: Span, what: string, help = 'Rewrite this part of the query by hand.'): never {
    const message = `${this.target.title} cannot express ${what}.`;
    throw new DiagnosticError('not-on-target', this.locate(span), message, help);
  }

  warn(span: Span, code: string, message: string, help?: string): void {
    this.diagnostics.warning(code, this.locate(span), message, help);
  }

  note(span: Span, code: string, message: string, help?: string): void {
    this.diagnostics.note(code, this.locate(span), message, help);
  }

  /** `isWritten` says that the node is the source's, and no mapping's. */
  site<N>(node: N, at: Span, isConsumed = false, isWritten = false): Site<N> {
    const span = this.locate(at);
    const decimals = this.options.approximateDecimals ? 'approximate' : 'exact';
    return {
      node,
      isConsumed,
      decimals: isWritten ? decimals : undefined,
      target: this.target,
      lineage: this.lineage,
      sourceZone: this.options.zone,
      freshName: (wanted) => this.freshName(wanted),
      refuse: (what, help) => this.refuse(span, what, help),
      assumeType: (expression, assumed) => {
        const where = hasPosition(expression.span) ? expression.span : span;
        assumeType(this.diagnostics, expression, assumed, where);
      },
      warn: (code, message, help) => this.warn(span, code, message, help),
      note: (code, message, help) => this.note(span, code, message, help),
    };
  }
}

/** PostgreSQL keeps 63 bytes of a name and MySQL 64 characters, and a number may follow. */
function shortened(name: string): string {
  if (readTemplatedName(name)) return name;
  return /^\w*$/.test(name) ? name.slice(0, 48) : [...name].slice(0, 16).join('');
}

function namesIn(statement: Statement): Set<string> {
  const names = new Set<string>();
  const add = (name: string | undefined): void => {
    if (name !== undefined) names.add(name.toLowerCase());
  };
  // The author reads these as fields of a struct, so their own names are free.
  const unnamed = new Set<Column>();
  walkStatement(statement, (node) => {
    if (node.kind === 'timeWindow' && node.writtenAs === 'expression')
      unnamed.add(node.start).add(node.end);
    if (node.kind === 'column' && !unnamed.has(node.column)) add(node.column.name);
    if (node.kind === 'lambda') node.parameters.forEach(({ name }) => add(name));
    if ('alias' in node) add(node.alias);
    if (node.kind === 'table') add(node.name.parts.at(-1)?.text);
    if (isQuery(node)) [...node.ctes, ...outputColumns(node)].forEach(({ name }) => add(name));
    for (const relation of node.kind === 'select' ? namedRelations(node.from) : []) {
      add(relation.alias);
      relation.columns.forEach(({ name }) => add(name));
    }
    return true;
  });
  return names;
}
