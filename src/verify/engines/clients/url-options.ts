// The options after the `?` of a server's URL. No message repeats a value, which may be a secret.
import { EngineUnavailable } from '../engine.js';

/** Each option's usual name, with its other names. */
export type OptionNames<Name extends string> = Readonly<Record<Name, readonly string[]>>;

export interface Vocabulary<Name extends string> {
  readonly title: string;
  readonly names: OptionNames<Name>;
  /** Options that are understood, but about something that verify fixes or has no use for. */
  readonly idle: readonly string[];
  /** The environment variables that stand in for options. */
  readonly variables?: Readonly<Partial<Record<Name, string>>>;
}

const BOOLEANS = {
  true: true,
  1: true,
  yes: true,
  on: true,
  false: false,
  0: false,
  no: false,
  off: false,
};

export class UrlOptions<Name extends string> {
  private readonly given = new Map<Name, { readonly written: string; readonly value: string }>();

  /** Throws where the URL has an option that is not in the vocabulary. */
  constructor(
    url: URL,
    private readonly vocabulary: Vocabulary<Name>,
  ) {
    if (/=/.test(url.hash) || /[&;]\w[\w-]*=/.test(url.pathname)) {
      const help = 'Start the options with ?, join them with &, and write a # in a value as %23.';
      throw badOption('The URL of the engine has an option in the wrong place.', help);
    }
    const entries = Object.entries(vocabulary.names) as [Name, readonly string[]][];
    for (const [written, value] of url.searchParams) {
      const isIt = (name: string): boolean => folded(name) === folded(written);
      if (vocabulary.idle.some(isIt)) continue;
      const [name] = entries.find(([usual, others]) => [usual, ...others].some(isIt)) ?? [];
      if (name === undefined) throw this.unknown(url, written, value);
      if ((this.given.get(name)?.value ?? value) !== value) {
        throw badOption(`The URL of the engine gives ${name} twice.`, 'Leave one of them out.');
      }
      this.given.set(name, { written, value });
    }
  }

  isInUrl(name: Name): boolean {
    return Boolean(this.given.get(name)?.value);
  }

  /** From the URL, or else from the environment. */
  text(name: Name): string | undefined {
    const variable = this.vocabulary.variables?.[name];
    return this.given.get(name)?.value || (variable && process.env[variable]) || undefined;
  }

  /** The name under which the user gave it. */
  written(name: Name): string {
    return this.given.get(name)?.written ?? this.vocabulary.variables?.[name] ?? name;
  }

  /** What the option's value stands for. An empty one is no choice. */
  choice<T>(name: Name, meanings: Readonly<Record<string, T>>): T | undefined {
    const value = this.text(name) ?? this.given.get(name)?.value;
    if (value === undefined) return undefined;
    const found = Object.entries(meanings).find(([word]) => folded(word) === folded(value));
    if (found !== undefined) return found[1];
    throw this.invalid(name, `It takes ${Object.keys(meanings).join(', ')}.`);
  }

  flag(name: Name): boolean | undefined {
    return this.choice(name, BOOLEANS);
  }

  wholeNumber(name: Name): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (!/^\d{1,9}$/.test(value)) throw this.invalid(name, 'It takes a whole number.');
    return Number(value);
  }

  invalid(name: Name, help: string): EngineUnavailable {
    return badOption(
      `verify cannot use the value of the engine's option ${this.written(name)}.`,
      help,
    );
  }

  private unknown(url: URL, written: string, value: string): EngineUnavailable {
    const { title, names } = this.vocabulary;
    // A `?` or `&` in a password makes the rest of it look like an option.
    const isCut =
      (url.password === '' && url.port !== '' && url.username === '' && url.search.includes('@')) ||
      (value === '' && /password=/i.test(url.search));
    const which = isCut || !/^[\w.-]{1,64}$/.test(written) ? 'an option' : `the option ${written}`;
    const help = `It takes ${Object.keys(names).join(', ')}. Percent-encode special characters.`;
    return badOption(
      `verify does not understand ${which} in the URL of the ${title} server.`,
      help,
    );
  }
}

export function badOption(message: string, help?: string): EngineUnavailable {
  return new EngineUnavailable('usage', message, help);
}

/** `ssl-mode`, `ssl_mode` and `sslMode` are one word. */
function folded(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, '');
}
