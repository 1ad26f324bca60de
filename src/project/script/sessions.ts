// Gives each file the session that its own statements have set up, and no other file's.
import { NO_SPAN } from '#text';
import type { ProjectFile } from '../model/steps.js';
import type { ScriptStatement } from './statements.js';
import { nameOf, type Writer } from './writer.js';

type Change = Pick<ScriptStatement, 'sql' | 'sets'>;

export class Sessions {
  /** For each file, the statements that are in force, by what they set. */
  private readonly settings = new Map<ProjectFile, Map<string, Change>>();
  private current: ProjectFile | undefined;

  constructor(private readonly writer: Writer) {}

  /** The statements that undo the settings of the last file, and restore those of this one. */
  enter(file: ProjectFile): string[] {
    if (this.current === file) return [];
    const undone = this.leave();
    this.current = file;
    const restored = [...this.settingsOf(file).values()].map(({ sql }) => sql);
    return [...undone, ...this.block(`What ${file.path} had set before it waited.`, restored)];
  }

  leave(): string[] {
    const { current } = this;
    if (current === undefined) return [];
    const undone = [...this.settingsOf(current).values()].map(({ sets }) => this.undo(sets));
    return this.block(`The end of what ${current.path} has set.`, [...new Set(undone)]);
  }

  /** Sets a zone that no statement of the file does. It ends as the file's own settings do. */
  setZone(file: ProjectFile, change: Change | undefined): string[] {
    if (change === undefined) return [];
    this.record(file, change);
    return this.block(`The time zone of ${file.path}.`, [change.sql]);
  }

  record(file: ProjectFile, statement: Change): void {
    const { sets } = statement;
    if (sets === undefined) return;
    const settings = this.settingsOf(file);
    const key = typeof sets === 'string' ? sets : `SET ${sets.setting}`;
    if (sets === 'catalog') settings.delete('schema');
    settings.delete(key);
    this.settings.set(file, settings.set(key, statement));
  }

  private block(heading: string, statements: readonly string[]): string[] {
    return statements.length === 0
      ? []
      : [[this.writer.comment(heading), ...statements].join('\n')];
  }

  private settingsOf(file: ProjectFile): Map<string, Change> {
    return this.settings.get(file) ?? new Map<string, Change>();
  }

  private undo(sets: ScriptStatement['sets']): string {
    const { writer } = this;
    const { resetSchema, resetSetting } = writer.rules;
    const initial = writer.target.statements?.schemas?.initial;
    if (typeof sets === 'object' && resetSetting)
      return writer.asWritten(resetSetting(sets.setting));
    if (typeof sets === 'string' && resetSchema) return writer.asWritten(resetSchema);
    if (sets === 'schema' && initial !== undefined) {
      const name = nameOf([{ text: initial }]);
      return writer.statement({
        kind: 'use',
        object: 'schema',
        name,
        isDefault: true,
        span: NO_SPAN,
      });
    }
    const what = typeof sets === 'object' ? 'SET' : 'USE';
    return writer.comment(
      `${writer.target.title} cannot undo its ${what}, which still holds below.`,
    );
  }
}
