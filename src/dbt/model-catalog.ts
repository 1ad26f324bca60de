// What a dbt project says of one of its models, outside the model's own file.
import { Catalog } from '#lower/catalog';
import type { DbtNode, DbtProject } from './project/project.js';
import type { Reference } from './references.js';

export interface InheritedSetting {
  readonly name: string;
  /** The value, as a Jinja expression. */
  readonly expression: string;
  /** The file and line that give it. */
  readonly place: () => string;
}

export interface DbtModel {
  /** From the most general to the most specific. */
  readonly settings: readonly InheritedSetting[];
  /** False where no dbt_project.yml could be read, which might give it more. */
  readonly isInProject: boolean;
  readonly isSnapshot: boolean;
  /** The columns that a test or a constraint keeps free of NULL, in lower case. */
  readonly notNull: ReadonlySet<string>;
}

/** A file in its project, for whatever renders it. */
export interface DbtFile {
  /** The user's own, and then its installed packages. */
  readonly projects: readonly DbtProject[];
  /** Absent for a test, an analysis or a macro. */
  readonly node?: DbtNode;
  find(reference: Reference): DbtNode | undefined;
  /** Has the tables that this text refers to. */
  catalogFor(text: string): Catalog;
}

/** The tables as one file of a project sees them. For a model, `{{ this }}` is among them. */
export class ModelCatalog extends Catalog {
  constructor(
    project: Catalog,
    readonly file: DbtFile,
    readonly model?: DbtModel,
  ) {
    super(project);
  }
}

export function modelOf(catalog: Catalog): DbtModel | undefined {
  return catalog instanceof ModelCatalog ? catalog.model : undefined;
}
