import { isTerminal, widthOf } from './terminal.js';

const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const LOG_MILLISECONDS = 10_000;
const CLEAR_LINE = '\r\x1b[K';

/** One line on stderr that counts files. It shows once a run proves long. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private nextLog = performance.now() + LOG_MILLISECONDS;
  private visible = false;

  /** On a terminal alone. `detail` follows the count. */
  show(activity: string, done: number, total: number, detail = '', unit = 'files'): void {
    if (!isTerminal(process.stderr) || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.visible = true;
    const line = `${activity}: ${done} of ${total} ${unit}${detail && `, ${detail}`}`;
    process.stderr.write(CLEAR_LINE + fitted(line, process.stderr.columns || Infinity));
  }

  /** For work that can take an hour. Where stderr is no terminal, it writes a line now and then. */
  report(activity: string, done: number, total: number, detail = '', unit = 'files'): void {
    if (isTerminal(process.stderr)) return this.show(activity, done, total, detail, unit);
    if (performance.now() < this.nextLog) return;
    this.nextLog = performance.now() + LOG_MILLISECONDS;
    process.stderr.write(`${activity}: ${done} of ${total} ${unit}${detail && `, ${detail}`}\n`);
  }

  /** Makes way for other output. */
  clear(): void {
    if (!this.visible) return;
    process.stderr.write(CLEAR_LINE);
    this.visible = false;
    this.nextDraw = 0;
  }
}

/** A line that wraps could not be cleared. */
function fitted(line: string, columns: number): string {
  const characters = [...line];
  while (characters.length > 0 && widthOf(characters.join('')) >= columns) characters.pop();
  return characters.join('');
}
