// The tables that `ref`, `source` and `this` stand for. Both sides call them by the same names.
import type { DbtFile } from '#dbt/model-catalog';
import { tagOf, THIS, type Reference } from '#dbt/references';
import { declaredUnder, type KnownColumns } from '#dbt/tables';
import { changedColumn, newWildcard, type Column } from '#ir/column';
import type { Catalog } from '#lower/catalog';
import { RenderError } from '../jinja/limits.js';
import { instance, isTrue, Missing, textOf, withParameters } from '../jinja/values.js';
import type { Instance, Named, Value } from '../jinja/values.js';

/** A model's name alone could be that of one of the query's CTEs. */
export const SCHEMA_OF_MODELS = 'dbt';

export class Relations {
  /** What the project knows of each table's columns, by the table's name. */
  readonly tables = new Map<string, KnownColumns | undefined>();

  constructor(
    private readonly schema: Catalog,
    private readonly file: DbtFile | undefined,
  ) {}

  referredTo(given: Reference): Instance {
    const node = this.file?.find(given);
    const name = this.nameOf(node?.reference ?? given);
    const tag = tagOf(given);
    const known = declaredUnder(this.file?.catalogFor(tag) ?? this.schema, tag);
    if (this.tables.get(name) === undefined) this.tables.set(name, known);
    return relation(name);
  }

  itself(): Instance {
    const own = this.file?.node?.reference;
    if (own !== undefined) return this.referredTo(own);
    this.tables.set(this.ownName, declaredUnder(this.schema, THIS));
    return relation(this.ownName);
  }

  /** The table that the file fills. */
  get ownName(): string {
    return this.nameOf(this.file?.node?.reference ?? { kind: 'ref', name: 'this' });
  }

  /** dbt's `adapter.get_columns_in_relation`, where the project can answer for the warehouse. */
  columnsIn(table: Value | undefined): readonly Column[] {
    const known = this.tables.get(textOf(table));
    if (!known?.isComplete) {
      const message = `it asks the warehouse for the columns of ${textOf(table)}, which are not known`;
      throw new RenderError(message, 'Give them with --schema target/catalog.json.');
    }
    return known.columns;
  }

  /** The schema with these tables too. What is not known of them is left to be guessed. */
  get catalog(): Catalog {
    const catalog = this.schema.child();
    for (const [name, known] of this.tables) {
      if (known === undefined) continue;
      const columns = known.columns.map((column) => {
        const undeclared = column.type.kind === 'unknown' ? [`${name}.${column.name}`] : undefined;
        return changedColumn(column, { undeclared, guard: undefined });
      });
      const all = known.isComplete ? columns : [newWildcard([name]), ...columns];
      catalog.declare({
        path: name.split('.'),
        key: name,
        columns: all.map((column) => ({ column })),
      });
    }
    return catalog;
  }

  private nameOf(reference: Reference): string {
    if (reference.kind === 'source') return tableName(reference.source, reference.name);
    const { name, version, package: owner } = reference;
    const isOwn = !owner || owner === this.file?.projects[0]?.name;
    const schema = isOwn ? SCHEMA_OF_MODELS : `${SCHEMA_OF_MODELS}_${owner}`;
    return tableName(schema, version === undefined ? name : `${name}_v${version}`);
  }
}

/** One that needs no quotes, which differ between the sides. */
function tableName(...parts: readonly string[]): string {
  return parts.map((part) => part.replace(/\W/g, '_').replace(/^\d|^$/, '_$&')).join('.');
}

export function relation(name: string, shown = name): Instance {
  const [schema = '', identifier = ''] = name.split('.');
  const same = (): Value => relation(name, shown);
  return instance(shown, {
    ...{ database: null, schema, identifier, name: identifier, table: identifier },
    ...{ type: 'table', is_table: true, is_view: false, is_cte: false },
    // By these, macros tell a relation from other things.
    keys: () => ['metadata'],
    get: ([key, usual = null]) => (key === 'metadata' ? new Map([['type', 'Relation']]) : usual),
    render: () => shown,
    quote: same,
    incorporate: same,
    include: withParameters(['database', 'schema'], (_, hasSchema) =>
      hasSchema === false ? relation(name, identifier) : same(),
    ),
  });
}

/** One that a template names by its parts. */
export const relationOfParts = withParameters(
  ['database', 'schema', 'identifier'],
  (_, schema, identifier) =>
    relation(tableName(textOf(schema ?? SCHEMA_OF_MODELS), textOf(identifier))),
);

export function modelReference(args: readonly Value[], named: Named): Reference {
  const version = named.get('v') ?? named.get('version');
  return {
    kind: 'ref',
    name: nameIn(args.at(-1)),
    package: args.length > 1 ? nameIn(args[0]) : undefined,
    version: isTrue(version) ? textOf(version) : undefined,
  };
}

export function nameIn(value: Value | undefined): string {
  if (typeof value === 'string') return value;
  throw value instanceof Missing ? value.error : new RenderError('ref() and source() take names');
}
