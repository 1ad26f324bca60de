import type { Translation } from '#library/types/translate';
import { coloursFor, printable } from './terminal.js';

/** Prints on stderr each statement as it was lowered, and after each pass that changed it. */
export function printTrace(statements: Translation['statements'], path: string): void {
  const { dim } = coloursFor(process.stderr);
  for (const { line, trace = [] } of statements) {
    for (const { pass, phase, sql } of trace) {
      const heading = printable(`-- ${path}:${line}: pass ${pass}, phase ${phase}`);
      process.stderr.write(`${dim(heading)}\n${sql.replace(/[^\n\t]+/g, printable)}\n\n`);
    }
  }
}
