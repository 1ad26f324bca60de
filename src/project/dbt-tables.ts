// Declares what dbt models refer to: from a schema if one has it, and else from the project's files.
import { ModelCatalog, type DbtFile } from '#dbt/model-catalog';
import type { DbtNode, DbtProject } from '#dbt/project/project';
import { mentionsThis, referencesIn, tagOf, THIS, type Reference } from '#dbt/references';
import { declaredUnder, declareTag, NO_COLUMNS, type KnownColumns } from '#dbt/tables';
import { SqlDocument } from '#document/document';
import type { SourceOptions } from '#document/read-source';
import { changedColumn, newColumn, type Column } from '#ir/column';
import { UNKNOWN, type SqlType } from '#ir/types';
import type { Catalog } from '#lower/catalog';
import { declaredType } from './declared-type.js';
import { columnsOfModel } from './model-columns.js';

/** A hook that does this leaves other columns than the query has. */
const ALTERS_COLUMNS = /\b(?:add|drop|rename|alter|change|replace)\s+columns?\b/i;
const KEEPS_OLD_COLUMNS = /\bappend_new_columns\b/;

export class DbtTables {
  private readonly catalog: Catalog;
  private readonly known = new Map<DbtNode, KnownColumns>();
  private readonly declared = new Set<string>();
  private readonly types = new Map<string, SqlType>();

  /** The first of `projects` is the user's own, and the others are its packages. */
  constructor(
    private readonly projects: readonly DbtProject[],
    private readonly schemas: Catalog,
    private readonly options: SourceOptions,
  ) {
    this.catalog = schemas.child();
  }

  /** For a file of the project, such as a model or a test. */
  catalogFor(text: string, node?: DbtNode): Catalog {
    const references = referencesIn(text);
    const needsItself = node !== undefined && mentionsThis(text);
    this.learn([...this.nodesOf(references), ...(needsItself ? [node] : [])]);
    this.declare(references);
    const file: DbtFile = {
      projects: this.projects,
      node,
      find: (reference) => this.find(reference),
      catalogFor: (other) => this.catalogFor(other),
    };
    const catalog = new ModelCatalog(this.catalog, file, node?.project.modelOf(node));
    if (needsItself) declareTag(catalog, THIS, this.known.get(node) ?? NO_COLUMNS);
    return catalog;
  }

  private typeOf(written: string): SqlType {
    const type = this.types.get(written) ?? declaredType(written, this.options.from);
    this.types.set(written, type);
    return type;
  }

  private find(reference: Reference): DbtNode | undefined {
    const wanted = reference.kind === 'ref' ? reference.package : undefined;
    for (const project of this.projects) {
      const mayHaveIt = wanted === undefined || project.name === wanted || project.name === '';
      const node = mayHaveIt ? project.find(reference) : undefined;
      if (node !== undefined) return node;
    }
    return undefined;
  }

  private nodesOf(references: readonly Reference[]): DbtNode[] {
    return references.flatMap((it) => (this.declared.has(tagOf(it)) ? [] : (this.find(it) ?? [])));
  }

  /** Each node once, after those that it reads. In a cycle, one of them is read as unknown. */
  private learn(nodes: readonly DbtNode[]): void {
    const entered = new Map<DbtNode, string | undefined>();
    const pending = [...nodes];
    for (let node; (node = pending.at(-1));) {
      const given = this.known.get(node) ?? this.inSchemas(node);
      if (given === undefined && !entered.has(node)) {
        const text = node.path?.endsWith('.sql') ? node.project.files.text(node.path) : undefined;
        entered.set(node, text);
        pending.push(...this.nodesOf(referencesIn(text ?? '')).filter((it) => !entered.has(it)));
      } else {
        this.known.set(node, given ?? this.columnsOf(node, entered.get(node)));
        pending.pop();
      }
    }
  }

  private inSchemas({ reference }: DbtNode): KnownColumns | undefined {
    const isUnnamed = reference.kind === 'ref' && reference.package === '';
    const tag = tagOf(isUnnamed ? { ...reference, package: undefined } : reference);
    const declared = declaredUnder(this.schemas, tag);
    return declared?.isComplete ? declared : undefined;
  }

  private declare(references: readonly Reference[]): void {
    for (const reference of references) {
      const tag = tagOf(reference);
      if (this.declared.has(tag)) continue;
      const node = declaredUnder(this.schemas, tag)?.isComplete ? undefined : this.find(reference);
      const known = node && this.known.get(node);
      if (known) declareTag(this.catalog, tag, known);
      if (known || !node) this.declared.add(tag);
    }
  }

  private columnsOf(node: DbtNode, text: string | undefined): KnownColumns {
    const found = node.section === 'seeds' ? this.seedColumns(node) : this.queried(node, text);
    const types = new Map(
      documentedTypes(node).map(([name, type]) => [name.toLowerCase(), { name, type }]),
    );
    const isEnforced =
      node.settings.findLast(([name]) => name === 'contract')?.[1].at('enforced').value === true;
    const columns = found.columns.map((column): Column => {
      const written = types.get(column.name.toLowerCase())?.type;
      types.delete(column.name.toLowerCase());
      const type =
        written !== undefined && (isEnforced || column.type.kind === 'unknown')
          ? this.typeOf(written)
          : UNKNOWN;
      return type.kind === 'unknown'
        ? column
        : changedColumn(column, { type, undeclared: undefined });
    });
    if (found.isComplete) return { columns, isComplete: true };
    const others = [...types.values()].map(({ name, type }) => newColumn(name, this.typeOf(type)));
    return {
      columns: [...columns, ...others.filter(({ type }) => type.kind !== 'unknown')],
      isComplete: false,
    };
  }

  private queried({ section, settings }: DbtNode, text: string | undefined): KnownColumns {
    const said = `${text} ${settings.map(([, { text }]) => text).join(' ')}`;
    if (text === undefined || ALTERS_COLUMNS.test(said)) return NO_COLUMNS;
    this.declare(referencesIn(text));
    const options = { ...this.options, host: 'sql', schema: this.catalog } as const;
    const found = columnsOfModel(SqlDocument.read(text, options));
    const hasMore =
      section === 'snapshots' || KEEPS_OLD_COLUMNS.test(said) || /\{%[-+]?\s*snapshot\b/.test(text);
    return hasMore ? { ...found, isComplete: false } : found;
  }

  /** A header that is plain names with commas between them. dbt guesses the types from the rows. */
  private seedColumns({ project, path = '', reference }: DbtNode): KnownColumns {
    const header = /^[^\r\n]*/.exec(project.files.text(path) ?? '')?.[0] ?? '';
    const names = header.split(',').map((it) => it.replace(/^"(.*)"$/, '$1'));
    if (!names.every((it) => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(it))) return NO_COLUMNS;
    const table = tagOf({ kind: 'ref', name: reference.name });
    const columns = names
      .map(numberedIfRepeated)
      .map((name) => newColumn(name, UNKNOWN, true, [`${table}.${name}`]));
    return { columns, isComplete: true };
  }
}

/** dbt loads the second `n` of a seed's header as `n_2`. */
function numberedIfRepeated(name: string, position: number, names: readonly string[]): string {
  const earlier = names.slice(0, position).filter((it) => it === name).length;
  return earlier === 0 ? name : `${name}_${earlier + 1}`;
}

/** Later ones count for more. */
function documentedTypes({ columns, settings }: DbtNode): [string, string][] {
  const loaded = settings.flatMap(([name, node]) => (name === 'column_types' ? node.entries : []));
  const all = [
    ...columns.map(({ name, type }) => [name, type]),
    ...loaded.map(([name, { text }]) => [name, text]),
  ];
  return all.filter((it): it is [string, string] => it[1] !== undefined);
}
