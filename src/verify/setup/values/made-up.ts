// The values that verify chose for a script's placeholders.
import type { Assumption } from '#library/types/verify';
import { encloses, type Span } from '#text';
import type { Use } from './uses.js';
import type { Variable } from './variable.js';

const PASTED = /\$\{[^{}]+\}|\{\{.*?\}\}|\$[\p{L}_][\p{L}\p{N}_]*|\{[\p{L}_][\p{L}\p{N}_.]*\}/gsu;
/** Each dialect spells these in its own way, so the value has to be translated too. */
const OF_THE_DIALECT = /^(?:type|interval|unit|partitions|format|definitions)$/;

export class MadeUpValues {
  private readonly bySpelling = new Map<string, string>();

  constructor(
    private readonly variables: readonly Variable[],
    private readonly values: ReadonlyMap<string, string>,
  ) {
    for (const { name, uses } of variables) {
      // A translation puts braces around `$x` where letters come to follow it.
      const spellings = uses.flatMap(({ written }) => [
        written,
        written.replace(/^\$(\w+)$/, '$${$1}'),
      ]);
      for (const spelling of spellings) this.bySpelling.set(spelling, values.get(name) ?? '');
    }
  }

  /** The names of those that stand for the whole name of a table. */
  get tables(): string[] {
    return this.variables.filter(({ uses: [first] }) => first.takesPath).map(({ name }) => name);
  }

  get assumptions(): Assumption[] {
    return [...this.values].map(([name, value]) => ({ kind: 'variable', name, value }));
  }

  /** The user's values, and then these. */
  after(given: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
    const all = new Map([...this.values, ...given]);
    // The command watches which of its own are asked for.
    return Object.assign(all, { get: (name: string) => given.get(name) ?? this.values.get(name) });
  }

  /** Fills in a translation as the user's own tool would: as text, with no regard to SQL. */
  pasteInto(sql: string): string {
    return sql.replace(PASTED, (written) => this.bySpelling.get(written) ?? written);
  }

  /** Whether pasting gives a value to all that the statement at the span leaves open. */
  canBePastedInto(statement: Span): boolean {
    const canBePasted = ({ written, place }: Use): boolean =>
      /^[${]/.test(written) && !OF_THE_DIALECT.test(place);
    return this.variables.every(({ uses }) =>
      uses.every((use) => canBePasted(use) || !encloses(statement, use.span)),
    );
  }

  /** The form of its most telling use in the source. */
  formOf(name: string): Use['form'] | undefined {
    return this.variables.find((it) => it.name === name)?.uses[0].form;
  }
}
