// Finds the statements of a script whose work is never committed.
import { DiagnosticError } from '#text';
import { spanOf } from './statements.js';
import { boundsTransaction } from './steps.js';
import { keywordAt, type Token } from './tokens.js';

type Statement = readonly Token[];

/** verify runs each statement outside its transaction, where one that is undone would seem to work. */
export class Transactions {
  private readonly undone: { start: number; end: number; error: DiagnosticError }[] = [];

  constructor(script: readonly Statement[]) {
    let begin: Statement | undefined;
    let start = 0;
    const savepoints = new Map<string, number>();
    for (const tokens of script) {
      const span = spanOf(tokens);
      const word = keywordAt(tokens, 0);
      const savepoint = tokens.at(-1)?.text.toLowerCase() ?? '';
      if (word === 'SAVEPOINT') savepoints.set(savepoint, span.end);
      const isPartial = word === 'ROLLBACK' && tokens.some(({ text }) => /^to$/i.test(text));
      if (word === 'ROLLBACK' || word === 'ABORT') {
        const message = 'This undoes the work of the statements before it.';
        const error = new DiagnosticError('not-committed', span, message, 'Commit their work.');
        const from = isPartial ? savepoints.get(savepoint) : undefined;
        this.undone.push({ start: from ?? start, end: span.start, error });
      }
      if (/^(COMMIT|END|ROLLBACK|ABORT)$/.test(word) && !isPartial) {
        [begin, start] = [undefined, span.end];
      } else if (begin === undefined && boundsTransaction(tokens)) {
        [begin, start] = [tokens, span.end];
      }
    }
    if (begin === undefined) return;
    const message = 'This transaction is never committed, so its work is lost.';
    const error = new DiagnosticError('not-committed', spanOf(begin), message, 'Add a COMMIT.');
    this.undone.push({ start, end: Infinity, error });
  }

  /** Why the work of any of these statements does not last. Its span is in the script. */
  undoing(statements: readonly Statement[]): DiagnosticError | undefined {
    const places = statements.map((tokens) => spanOf(tokens).start);
    return this.undone.find(({ start, end }) => places.some((at) => at >= start && at < end))
      ?.error;
  }
}
