// The options of a reader or a writer of files.
import type { Delimited } from '#ir/files';
import { readZone } from '#ir/time-zone';
import type * as syntax from '#syntax/tree/index';
import type { TemplatedText } from '#text';
import type { Environment } from '../environment.js';
import { partsOfText } from '../scalar/placeholders.js';

/** Options that change no row, whatever their value. */
const IDLE_OPTION =
  /^(max(files|bytes|records)per\w+|schema(location|evolutionmode)|mergeschema|recursivefilelookup|serialization\.format)$/;

/** Options at the value that the translation works with anyway. */
const USUAL_VALUES: ReadonlyMap<string, RegExp> = new Map([
  ['encoding', /^utf-?8$/i],
  ['charset', /^utf-?8$/i],
  ['linesep', /^\n$/],
  ['timezone', /^(utc|gmt)$/i],
  ['dateformat', /^yyyy-MM-dd$/],
]);

const SEPARATOR_ESCAPES: ReadonlyMap<string, string> = new Map([
  ['\\t', '\t'],
  ['\\\\', '\\'],
]);

/** Each option is taken once, and those that nothing took are reported at the end. */
export class FileOptions {
  private readonly left: Map<string, syntax.Property>;

  constructor(
    properties: readonly syntax.Property[],
    private readonly env: Environment,
  ) {
    this.left = new Map(properties.map((it) => [it.key.toLowerCase(), it]));
  }

  /** The first of these options that is given, with any placeholders. */
  text(...names: string[]): TemplatedText | undefined {
    const found = names.map((name) => this.valueOf(name)).find((value) => value !== undefined);
    if (found !== undefined) for (const name of names) this.left.delete(name);
    return found;
  }

  /** Leaves an option that holds a placeholder untaken. */
  plain(...names: string[]): string | undefined {
    const found = names.map((name) => this.plainValueOf(name)).find((it) => it !== undefined);
    if (found !== undefined) for (const name of names) this.left.delete(name);
    return found;
  }

  flag(...names: string[]): boolean | undefined {
    const value = this.plain(...names);
    return value === undefined ? undefined : value.toLowerCase() === 'true';
  }

  delimited(header: boolean): Delimited {
    const separator = this.text('sep', 'delimiter') ?? [','];
    return {
      header: this.flag('header') ?? header,
      // Spark reads the escapes in a separator a second time.
      separator: separator.map((it) => (typeof it === 'string' && SEPARATOR_ESCAPES.get(it)) || it),
      quote: this.plain('quote')?.replace('\0', '') ?? '"',
      escape: this.plain('escape'),
      nullText: this.plain('nullvalue') ?? '',
      zone: readZone(this.plainValueOf('timezone') ?? ''),
    };
  }

  /** A value can be a password, so only names are shown. `outcome` is what the files do. */
  reportRest(outcome: string): void {
    for (const [name, { key, span }] of this.left) {
      const isUsual = USUAL_VALUES.get(name)?.test(this.plainValueOf(name) ?? '');
      if (isUsual || IDLE_OPTION.test(name)) continue;
      const message = `Assumed that the files ${outcome} without the option ${key}.`;
      this.env.diagnostics.warning('file-option-dropped', span, message, 'Add its like by hand.');
    }
  }

  private valueOf(name: string): TemplatedText | undefined {
    const { value, parts } = this.left.get(name) ?? {};
    return value === undefined ? undefined : partsOfText({ value, parts });
  }

  private plainValueOf(name: string): string | undefined {
    const parts = this.valueOf(name);
    return parts?.every((part) => typeof part === 'string') ? parts.join('') : undefined;
  }
}
