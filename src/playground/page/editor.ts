import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { SQLDialect, StandardSQL } from '@codemirror/lang-sql';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { LocatedDiagnostic } from '#text';

const KEYWORDS = `
  select from where group by having order limit offset qualify window over partition rows range between
  unbounded preceding following current row and or not as on using join left right full cross inner
  semi anti lateral union intersect except all distinct with recursive case when then else end is null
  nulls first last ignore asc desc in exists like filter interval table descriptor values cast create
  insert into view true false`;

const WINDOWING_SQL = SQLDialect.define({
  ...StandardSQL.spec,
  keywords: KEYWORDS.trim().replace(/\s+/g, ' '),
  types: 'timestamp date double precision integer int bigint decimal numeric text string boolean',
  identifierQuotes: '`"',
});

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: 'token-keyword' },
  { tag: tags.typeName, class: 'token-keyword' },
  { tag: tags.string, class: 'token-string' },
  { tag: [tags.number, tags.bool, tags.null], class: 'token-number' },
  { tag: tags.comment, class: 'token-comment' },
]);

export interface EditorOptions {
  readonly label: string;
  readonly isSql: boolean;
  /** Absent for an editor that only shows text. */
  readonly onChange?: () => void;
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, { label, isSql, onChange }: EditorOptions) {
    const extensions: Extension[] = [
      lineNumbers(),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      isSql ? [WINDOWING_SQL, syntaxHighlighting(COLOURS), bracketMatching()] : [],
      onChange === undefined
        ? EditorState.readOnly.of(true)
        : [
            history(),
            keymap.of([...defaultKeymap, ...historyKeymap]),
            EditorView.updateListener.of((update) => update.docChanged && onChange()),
          ],
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    if (insert === this.text) return;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  underline(diagnostics: readonly LocatedDiagnostic[]): void {
    const marks = diagnostics
      .filter(({ severity }) => severity !== 'note')
      .map(({ line, column, endLine, endColumn, severity, message }) => ({
        from: this.offsetOf(line, column),
        to: this.offsetOf(endLine, endColumn),
        severity: severity === 'error' ? ('error' as const) : ('warning' as const),
        message,
      }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(line: number, column: number): void {
    this.view.dispatch({
      selection: { anchor: this.offsetOf(line, column) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  /** Columns count code points, and the editor UTF-16 units. */
  private offsetOf(line: number, column: number): number {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    return from + [...text].slice(0, column - 1).join('').length;
  }
}
