// What verify made up for a file, as notes.
import type { Assumption, Verification } from '#library/types/verify';

interface Note {
  readonly code: string;
  readonly message: string;
  readonly lines: readonly string[];
}

interface Kind extends Omit<Note, 'lines'> {
  readonly line: (assumption: Assumption) => string;
}

const KINDS: Readonly<Record<Assumption['kind'], Kind>> = {
  template: {
    code: 'assumed-template',
    message: 'verify rendered the template with these:',
    line: ({ name, value }) => `${name}: ${value}`,
  },
  variable: {
    code: 'assumed-values',
    message: 'These placeholders have no value, so verify ran both sides with:',
    line: ({ name, value, path }) =>
      `--var ${forShell(`${name}=${value}`)}${path ? `  # in ${path}` : ''}`,
  },
  clock: {
    code: 'assumed-time',
    message: 'A calendar that runs up to today would be long, so verify ran both sides with:',
    line: ({ value }) => `--now ${value}`,
  },
  function: {
    code: 'stand-in',
    message: 'Neither side can run these functions, so verify gave both the same stand-in:',
    line: ({ name, value }) => `${name}: ${value}`,
  },
};

export function describeAssumptions({ assumptions = [], inferredSchema }: Verification): Note[] {
  const notes = Object.entries(KINDS).map(([kind, { line, ...heading }]) => ({
    ...heading,
    lines: assumptions.filter((it) => it.kind === kind).map(line),
  }));
  const schema = {
    code: 'inferred-schema',
    message: 'These tables are not declared, so verify took them to be:',
    lines: inferredSchema?.trimEnd().split('\n') ?? [],
  };
  return [...notes, schema].filter(({ lines }) => lines.length > 0);
}

function forShell(word: string): string {
  if (/^[\w=.,:/@+-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}
