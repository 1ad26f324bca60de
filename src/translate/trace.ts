// Records what the passes did to one statement, for `--trace` and for `explain`.
import type { Statement, TimeWindow } from '../ir/target-tree.js';
import type { TraceStep } from '../library/types/translate.js';
import { printScript, type PrintOptions } from '../print/script.js';
import { inNotation, notationFor } from '../rewrite/notation.js';
import type { PassObserver } from '../target/context.js';
import type { PassDescription } from '../target/pass.js';
import { DiagnosticError } from '../text/diagnostic.js';
import type { Span } from '../text/span.js';

export interface Change {
  readonly pass: PassDescription;
  /** A part of the source that needed the pass. */
  readonly at: Span;
  /** The statement afterwards. */
  readonly sql: string;
}

/** These never reach the printer, so the source's own text stands for them. */
const UNPRINTED: readonly Statement['kind'][] = ['createSchema', 'use', 'setVariable'];

export class Trace implements PassObserver {
  /** The time windows that became plain SQL. */
  readonly expandedWindows: TimeWindow[] = [];
  private readonly passes: Parameters<PassObserver['passed']>[] = [];

  constructor(private readonly layout: Omit<PrintOptions, 'comments'>) {}

  passed(...event: Parameters<PassObserver['passed']>): void {
    this.passes.push(event);
  }

  expanded(window: TimeWindow): void {
    this.expandedWindows.push(window);
  }

  /** A pass may rebuild a statement as it was, so only a change of its text counts. */
  changes(): Change[] {
    return this.passes.flatMap(([pass, before, after, at]) => {
      const sql = this.textOf(after);
      return sql === this.textOf(before) ? [] : [{ pass, at, sql }];
    });
  }

  /** The statement as it was lowered, and then after each change. */
  stepsFrom(lowered: Statement): TraceStep[] {
    return [
      { pass: 'lower', phase: 'lower', sql: this.textOf(lowered) },
      ...this.changes().map(({ pass, sql }) => ({ pass: pass.name, phase: pass.phase, sql })),
    ];
  }

  private textOf(statement: Statement): string {
    const { kind, span } = statement;
    if (kind === 'sequence') return statement.statements.map((it) => this.textOf(it)).join(';\n');
    if (UNPRINTED.includes(kind)) return this.layout.text.slice(span.start, span.end);
    const target = notationFor(this.layout.target);
    try {
      const piece = { statements: [inNotation(statement, target)], span, terminated: false };
      return printScript([piece], { ...this.layout, target, comments: [] }).trimEnd();
    } catch (error) {
      // The target has no way to write some name or text, and the translation says so too.
      if (error instanceof DiagnosticError) return `-- ${error.diagnostic.message}`;
      throw error;
    }
  }
}
