import { applyEdits, type Edit, type ScanRules, type Span } from '#text';
import { PLACEHOLDER, type FoundCall, type FoundSql } from './found.js';
import { marginsOf, type Margins } from './margins.js';
import { editsBetween, quotesLineBreak, tokensOf } from './tokens.js';

/** The SQL of one cell or string, in its place in a document's source. Edits are those of the file. */
export class Region {
  readonly kind: FoundSql['kind'];
  readonly call: FoundCall | undefined;
  readonly margins: Margins;
  readonly span: Span;
  /** Where in the file it runs. */
  readonly at: number;

  constructor(
    private readonly found: FoundSql,
    start: number,
    private readonly rules: ScanRules,
  ) {
    ({ kind: this.kind, call: this.call, at: this.at } = found);
    this.margins = marginsOf(found, rules);
    this.span = { start, end: start + this.margins.body.text.length };
  }

  /** `rules` are those of the dialect that the SQL is in. */
  write(sql: string, rules: ScanRules): Edit[] {
    const isSame = sql === this.margins.body.text && !this.call?.fields.isFilled;
    return isSame ? [] : this.found.write(this.margins.around(sql, rules));
  }

  /** `write`, but with the literals and their joints as they are, where only plain words change. */
  amend(sql: string, rules: ScanRules, file: string): Edit[] {
    if (this.call?.fields.isFilled !== false) return this.write(sql, rules);
    const edits = editsBetween(this.margins.body.text, sql, this.rules);
    return (edits && this.patches(edits, file)) ?? this.write(sql, rules);
  }

  /** Gives each statement a call of its own, where the call can be repeated. */
  writeEach(statements: readonly string[], rules: ScanRules): Edit[] | undefined {
    return this.call?.writeEach?.(statements.map((sql) => this.margins.around(sql, rules)));
  }

  /** Makes edits of the source that lie in this region. Gives nothing where they cannot be made. */
  change(edits: readonly Edit[], file: string): Edit[] | undefined {
    const { body } = this.margins;
    const own = edits.map(({ span: { start, end }, text }) => ({
      span: { start: start - this.span.start, end: end - this.span.start },
      text,
    }));
    const patches = this.patches(own, file);
    if (patches !== undefined) return patches;
    // The value of a field must not take its place for good.
    return this.call?.fields.isFilled
      ? undefined
      : this.write(applyEdits(body.text, own), this.rules);
  }

  /** Whether a fault may only come of not knowing the text of a field. */
  mayComeOfField({ start, end }: Span): boolean {
    const { text } = this.margins.body;
    const offset = this.span.start;
    const before = tokensOf(text.slice(0, start - offset), this.rules);
    // The parser may take a clause for a name, and stumble only at the second token after it.
    const near = offset + (before.filter(({ kind }) => kind !== 'space').at(-2)?.start ?? 0);
    const isInName = (field: Span): boolean =>
      text[field.start - offset - 1] === '.' || text[field.end - offset] === '.';
    const { unfilled, hidingSql } = this.call?.fields ?? {};
    return (
      this.spansOf(hidingSql).some((field) => field.start < end) ||
      this.spansOf(unfilled).some(
        (field) => field.start < end && field.end > near && !isInName(field),
      )
    );
  }

  /** Where these placeholders stand in the source, outside SQL's quotes and comments. */
  spansOf(placeholders: ReadonlySet<string> | undefined): Span[] {
    if (!placeholders?.size) return [];
    return tokensOf(this.margins.body.text, this.rules)
      .filter(({ kind }) => kind === 'word')
      .flatMap(({ text, start }) =>
        [...text.matchAll(PLACEHOLDER)]
          .filter(([placeholder]) => placeholders.has(placeholder))
          .map(({ 0: placeholder, index }) => {
            const at = this.span.start + start + index;
            return { start: at, end: at + placeholder.length };
          }),
      );
  }

  private patches(edits: readonly Edit[], file: string): Edit[] | undefined {
    const patches = edits.flatMap((edit) => this.patch(edit, file) ?? []);
    return patches.length === edits.length ? patches : undefined;
  }

  private patch({ span, text }: Edit, file: string): Edit | undefined {
    const { body, indent } = this.margins;
    if (indent !== '' && quotesLineBreak(text, this.rules)) return undefined;
    // An insertion goes with the character before it, which must be in the file as it is in the SQL.
    const isInsertion = span.start === span.end;
    const held = isInsertion ? { start: span.start - 1, end: span.end } : span;
    if (held.start < 0) return undefined;
    const [old, origin] = [body.text.slice(held.start, held.end), body.originOf(held)];
    const encode = (sql: string): string | undefined =>
      this.found.patch(origin, old, sql.replace(/\n(?!\n)/g, `\n${indent}`));
    if (encode(old) !== file.slice(origin.start, origin.end)) return undefined;
    // Quotes that come to touch may close the literal.
    if (text === '' && /['"]/.test(file.charAt(origin.start - 1))) return undefined;
    const written = encode(text);
    if (written === undefined) return undefined;
    return { span: isInsertion ? { start: origin.end, end: origin.end } : origin, text: written };
  }
}
