// Follows the calls by which notebooks run each other.
import type { NotebookCall } from '#regions/notebook-calls';
import type { Session } from './session.js';
import type { ProjectFile, Step } from './steps.js';

interface Call extends NotebookCall {
  readonly callee: ProjectFile;
}

/** A call with `from` shares that file's session, and gives it back when it `leaves`. */
type Work =
  | Step
  | { readonly enters: ProjectFile; readonly from?: ProjectFile }
  | { readonly leaves: ProjectFile; readonly to: ProjectFile };

/** Gives each step its turn, and each file its caller and session. */
export function followCalls(files: readonly ProjectFile[]): void {
  const find = notebookFinder(files);
  const calls = files.map((file) =>
    file.calls.flatMap((call): Call[] => {
      const callee = find(file, call.path);
      return callee === undefined || callee === file ? [] : [{ ...call, callee }];
    }),
  );
  joinSessions(files, calls);
  const called = new Set(calls.flat().map(({ callee }) => callee));
  const started = new Set<ProjectFile>();
  /** The session of each file that a USE has reached so far. */
  const sessions = new Map<ProjectFile, Session>();
  let turn = 0;
  const share = (from: ProjectFile, to: ProjectFile): void => {
    const session = sessions.get(from);
    if (session === undefined || session === sessions.get(to)) return;
    sessions.set(to, session);
    to.inheritsUse = true;
  };
  for (const root of [...files.filter((file) => !called.has(file)), ...called]) {
    const pending: Work[] = [{ enters: root }];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if ('leaves' in next) share(next.leaves, next.to);
      else if ('enters' in next) {
        const { enters: file, from } = next;
        if (from !== undefined) pending.push({ leaves: file, to: from });
        if (started.has(file)) continue;
        started.add(file);
        file.caller = root.id;
        if (from !== undefined) share(from, file);
        for (const work of workOf(file, calls[file.id] ?? []).reverse()) pending.push(work);
      } else {
        next.turn = turn++;
        if (next.file.inheritsUse) rebase(next, sessions.get(next.file) ?? next.session);
        if (next.use !== undefined) sessions.set(next.file, next.session);
      }
    }
  }
}

function workOf(file: ProjectFile, calls: readonly Call[]): Work[] {
  return [...file.steps, ...calls]
    .sort((a, b) => a.line - b.line)
    .map((it) =>
      'callee' in it ? { enters: it.callee, from: it.sharesSession ? file : undefined } : it,
    );
}

/** Reads the step's names in another session than its own file's. */
function rebase(step: Step, session: Session): void {
  step.mentions = step.mentions.map((mention) => ({
    ...mention,
    fullName: session.fullName(mention.name, mention.object),
  }));
  step.session = step.use ? session.after(step.use) : session;
}

function joinSessions(files: readonly ProjectFile[], calls: readonly Call[][]): void {
  const neighbours = files.map((): ProjectFile[] => []);
  for (const file of files) {
    for (const { callee, sharesSession } of calls[file.id] ?? []) {
      if (!sharesSession) continue;
      neighbours[file.id]?.push(callee);
      neighbours[callee.id]?.push(file);
    }
  }
  for (const first of files) {
    if (first.session !== first.id) continue;
    const joined = new Set([first]);
    for (const file of joined) {
      file.session = first.id;
      for (const neighbour of neighbours[file.id] ?? []) joined.add(neighbour);
    }
  }
}

function notebookFinder(
  files: readonly ProjectFile[],
): (caller: ProjectFile, path: string) => ProjectFile | undefined {
  const keyOf = (parts: readonly string[]): string =>
    parts.join('/').replace(/\.(sql|py|ipynb|hql|ddl)$/i, '');
  const byPath = new Map<string, ProjectFile>();
  /** Null where several files end alike. */
  const byEnding = new Map<string, ProjectFile | null>();
  for (const file of files) {
    const parts = resolved(file.path.split(/[\\/]/));
    byPath.set(keyOf(parts), file);
    for (const ending of endingsOf(parts).map(keyOf)) {
      byEnding.set(ending, byEnding.has(ending) ? null : file);
    }
  }
  return (caller, path) => {
    const parts = path.split('/');
    if (!path.startsWith('/')) return byPath.get(keyOf(resolved([...caller.folders, ...parts])));
    // The workspace's root is not known, so the longest ending that a file has decides.
    const ending = endingsOf(resolved(parts)).find((it) => byEnding.has(keyOf(it)));
    return (ending && byEnding.get(keyOf(ending))) ?? undefined;
  };
}

function endingsOf(parts: readonly string[]): string[][] {
  return parts.map((_, index) => parts.slice(index));
}

function resolved(parts: readonly string[]): string[] {
  const path: string[] = [];
  for (const part of parts) {
    if (part === '..' && path.length > 0 && path.at(-1) !== '..') path.pop();
    else if (part !== '.' && part !== '') path.push(part);
  }
  return path;
}
