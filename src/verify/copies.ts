// The names of verify's own tables on an engine.
import { asMap } from '#document/read-source';
import type { Input } from './inputs.js';
import type { Plan } from './plan.js';
import { possibleCteNames, type Copy } from './sql/confine.js';
import type { FoundQuery } from './sql/statements.js';
import type { SqlWriter } from './sql/writer.js';
import { aliasesOf } from './translations.js';

export interface Copies {
  readonly copies: readonly (Copy & { readonly key: string })[];
  /** A name, as SQL, for one more table. */
  readonly nameFor: (written: string) => string;
}

/** No name is that of a CTE in the queries, which would hide the table. */
export function copiesFor(
  inputs: readonly Input[],
  queries: readonly FoundQuery[],
  writer: SqlWriter,
  { renames, prefix }: Pick<Plan, 'renames'> & { readonly prefix: string },
): Copies {
  const taken = new Set(queries.flatMap(({ tokens }) => possibleCteNames(tokens)));
  const nameFor = (written: string): string => {
    const stem = prefix + plainName(written);
    let name = stem;
    for (let count = 1; taken.has(name); count++) name = `${stem}_${count}`;
    taken.add(name);
    return writer.name(name);
  };
  const copies = inputs.map((input) => ({
    key: input.key,
    name: nameFor(input.name),
    paths: aliasesOf(input, asMap(renames)),
  }));
  return { copies, nameFor };
}

/** A name that needs no quotes, and is short enough for any engine. */
function plainName(name: string): string {
  const words = name
    .toLowerCase()
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '')
    .slice(0, 40);
  return /^[a-z]/.test(words) ? words : `t_${words}`;
}
