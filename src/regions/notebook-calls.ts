// The notebooks that a notebook runs, which tell the order that the author meant.
import type { SourceText } from '#text';

export interface NotebookCall {
  /** As written: without an extension, and from the caller's folder or the workspace's root. */
  readonly path: string;
  /** `%run` shares the caller's temporary views, and `dbutils.notebook.run` does not. */
  readonly sharesSession: boolean;
  readonly line: number;
}

/** Each may also stand in a string of a Jupyter file's JSON. */
const MAGIC_RUN =
  /(?:^[ \t]*(?:"|(?:#|--) MAGIC[ \t]+)?|"source": *\[?")%run(?:\s+(?:(?:#|--) MAGIC\s+)?)(?:\\?"([^"\\\n]+)|'([^'\n]+)|([^\s"\\]+))/gm;
const UTILITY_RUN =
  /^(?:(?:#|--) MAGIC)?[^#\n]{0,200}?\bdbutils\.notebook\.run\(\s*\\?['"]([^'"\\\n]+)\\?['"]/gm;

export function notebookCalls(source: SourceText): NotebookCall[] {
  const find = (word: string, pattern: RegExp, sharesSession: boolean): NotebookCall[] =>
    [...(source.text.includes(word) ? source.text.matchAll(pattern) : [])].map((match) => ({
      path: match[1] ?? match[2] ?? match[3] ?? '',
      sharesSession,
      line: source.lineAt(match.index),
    }));
  const calls = [...find('%run', MAGIC_RUN, true), ...find('notebook.run', UTILITY_RUN, false)];
  return calls.sort((a, b) => a.line - b.line);
}
