// A notebook that another runs with `%run` leaves the session in the time zone that it has set.
import { notebookCalls } from '#regions/notebook-calls';
import type { Script, Statement, ZoneSetting } from '#syntax/tree/index';
import type { SourceText, Span } from '#text';
import type { SqlDocument } from './document.js';
import { asZoneSet, isZoneReset } from './zone-statements.js';

/** A file among others, which `read` gives by their paths. */
export interface Surroundings {
  readonly path: string;
  readonly read: (path: string) => string | undefined;
}

type Parse = (text: string, path: string) => SqlDocument;

interface Change extends Omit<ZoneSetting, 'span' | 'offset'> {
  readonly line: number;
}

const EXTENSIONS = ['', '.py', '.sql', '.ipynb'];
const MAY_SET_ZONE = /time\s*zone|%run/i;

/** The document's syntax, with each such zone before the statement that follows its `%run`. */
export function withZonesOfRuns(document: SqlDocument, around: Surroundings, parse: Parse): Script {
  const { syntax, source } = document;
  const statements = [...syntax.statements];
  for (const change of new Runs(around.read, parse).changesIn(source, around.path)) {
    const isLater = (span: Span): boolean => lineOf(span, source) > change.line;
    const index = statements.findIndex(({ span }) => isLater(span));
    const next = statements[index];
    if (next === undefined) continue;
    const own = syntax.statements[index]?.zoneBefore;
    if (own !== undefined && isLater(own.span)) continue;
    statements[index] = { ...next, zoneBefore: { ...change, span: next.span } };
  }
  return { ...syntax, statements };
}

class Runs {
  /** The last change of each notebook that was reached. One that runs itself makes none there. */
  private readonly known = new Map<string, Change | undefined>();

  constructor(
    private readonly read: Surroundings['read'],
    private readonly parse: Parse,
  ) {}

  changesIn(source: SourceText, caller: string): Change[] {
    return notebookCalls(source.file).flatMap(({ path, sharesSession, line }) => {
      const isFollowed = sharesSession && !path.startsWith('/');
      const change = isFollowed ? this.lastChangeOf(beside(caller, path)) : undefined;
      return change === undefined ? [] : [{ ...change, line, notebook: path }];
    });
  }

  private lastChangeOf(name: string): Change | undefined {
    if (this.known.has(name)) return this.known.get(name);
    this.known.set(name, undefined);
    for (const path of EXTENSIONS.map((extension) => name + extension)) {
      const text = this.read(path);
      if (text === undefined) continue;
      if (!MAY_SET_ZONE.test(text)) break;
      const document = this.parse(text, path);
      const changes = [...ownChanges(document), ...this.changesIn(document.source, path)];
      this.known.set(name, changes.sort((a, b) => a.line - b.line).at(-1));
      break;
    }
    return this.known.get(name);
  }
}

function ownChanges(document: SqlDocument): Change[] {
  const { host, syntax, source } = document;
  const ofPython = (host?.zones ?? []).map((it) => ({ ...it, line: lineOf(it.span, source) }));
  return [...ofPython, ...syntax.statements.flatMap((node) => changeBy(node, document) ?? [])];
}

function changeBy(node: Statement, { dialect, source }: SqlDocument): Change | undefined {
  const line = lineOf(node.span, source);
  if (isZoneReset(node, dialect.settings)) return { resets: true, line };
  const set = asZoneSet(node, dialect.settings);
  if (set === undefined) return undefined;
  // An interval has no value until its own file is lowered, so here it counts as a placeholder.
  const value = set.offset === undefined ? set.value.trim() : '${interval}';
  return { value, line, isUnsure: node.guard !== undefined || node.zoneBefore?.isUnsure };
}

function lineOf({ start }: Span, source: SourceText): number {
  return source.position(start).line;
}

/** The path that `relative` names from the folder of `file`. */
function beside(file: string, relative: string): string {
  const parts = file.split(/[\\/]/).slice(0, -1);
  for (const part of relative.split('/')) {
    const last = parts.at(-1) ?? '..';
    if (part === '..' && last !== '..' && last !== '.') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}
