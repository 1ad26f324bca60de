export const EXIT = { done: 0, refused: 1, misuse: 2, interrupted: 130, terminated: 143 } as const;

export interface FileLocation {
  readonly path: string;
  readonly line?: number;
  readonly column?: number;
  /** The file's text, to show the line from. */
  readonly text?: string;
}

/** Wrong usage, or a file that cannot be read or written. It ends in exit status 2. */
export class Failure extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly help?: string,
    readonly location?: FileLocation,
  ) {
    super(message);
  }
}

const FILE_FAULTS: ReadonlyMap<string, readonly [cause: string, help: string]> = new Map([
  ['ENOENT', ['there is no such file or folder', 'Check the path.']],
  ['EACCES', ['permission is denied', 'Check the permissions of the file and its folder.']],
  ['EPERM', ['permission is denied', 'Check the permissions of the file and its folder.']],
  ['EISDIR', ['it is a folder', 'Name a file.']],
  ['ENOTDIR', ['part of the path is a file, not a folder', 'Check the path.']],
  ['EEXIST', ['part of the path is a file, not a folder', 'Check the path.']],
  ['ELOOP', ['its symbolic links form a loop', 'Remove the link, or point it at a file.']],
  ['ENOSPC', ['the disk is full', 'Free some space and run the command again.']],
  ['EDQUOT', ['the disk quota is used up', 'Free some space and run the command again.']],
  ['EFBIG', ['it would be larger than the system allows', 'Raise the limit that ulimit -f shows.']],
  ['EROFS', ['the file system is read-only', 'Choose another place.']],
]);

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function fileFailure(action: 'read' | 'write', path: string, error: unknown): Failure {
  const [cause, help] = FILE_FAULTS.get(systemCode(error) ?? '') ?? [messageOf(error)];
  const code = action === 'read' ? 'unreadable-file' : 'unwritable-file';
  return new Failure(code, `Cannot ${action} it: ${cause}.`, help, { path });
}

/** What to report of any exception, so that it names its file and stops no other. */
export function failureOf(error: unknown, path?: string): Failure {
  if (error instanceof Failure) return error;
  const help = 'This is a fault in transom. Please report it, with the command and its input.';
  const location = path === undefined ? undefined : { path };
  return new Failure('internal-error', messageOf(error), help, location);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
