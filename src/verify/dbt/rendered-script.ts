// Several renderings of one template as one script, whose positions lead back to the template.
import { countWhile, locateSpan, SourceText, type Range } from '#text';
import type { Rendered } from '../jinja/render.js';

/** The first break ends any comment. */
const BETWEEN = '\n;\n';

export class RenderedScript {
  readonly text: string;
  private readonly script: SourceText;
  private readonly template: SourceText;
  private readonly starts: number[] = [];

  constructor(
    template: string,
    private readonly parts: readonly Rendered[],
  ) {
    this.text = parts.map(({ text }) => text).join(BETWEEN);
    this.script = new SourceText(this.text);
    this.template = new SourceText(template);
    parts.reduce((start, { text }) => {
      this.starts.push(start);
      return start + text.length + BETWEEN.length;
    }, 0);
  }

  partAt(range: Range): number {
    const offset = this.script.offsetOf(range);
    return countWhile(this.starts, (start) => start <= offset) - 1;
  }

  /** What a tag wrote is at that tag. */
  inTemplate(range: Range): Range {
    const part = this.partAt(range);
    const before = this.starts[part] ?? 0;
    const first = this.script.offsetOf(range) - before;
    const after = this.script.offsetOf({ line: range.endLine, column: range.endColumn }) - before;
    const { origins = [] } = this.parts[part] ?? {};
    const originOf = (offset: number): Rendered['origins'][number] | undefined =>
      origins[countWhile(origins, (it) => it.offset <= offset) - 1];
    const [from, to] = [originOf(first), originOf(Math.max(first, after - 1))];
    const start = from?.isText ? from.start + first - from.offset : (from?.start ?? 0);
    const end = to?.isText ? Math.min(to.end, to.start + after - to.offset) : (to?.end ?? 0);
    // A loop may end a range before the place at which it began.
    return locateSpan({ start, end: Math.max(start, end) }, this.template);
  }
}
