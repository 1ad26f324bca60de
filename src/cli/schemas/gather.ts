import type { Host } from '#library/types/common';
import type { Catalog } from '#lower/catalog';
import { SharedDefinitions } from '#project/shared-definitions';
import type { Settings } from '../config/settings.js';
import { surroundingsOf } from '../files/surroundings.js';
import type { Progress } from '../output/progress.js';
import { DbtProjects } from './dbt-projects.js';
import { loadSchemas } from './load.js';

export interface SourceFile {
  readonly path: string;
  readonly from: string;
  readonly host: Host;
  readonly settings: Settings;
  readonly read: () => string;
}

export interface Catalogs {
  readonly catalogFor: (file: SourceFile) => Catalog;
  /** Without its dbt project. */
  readonly schemasFor: (file: SourceFile) => Catalog;
  readonly schemaPaths: readonly string[];
}

interface Gathering {
  readonly sharesDefinitions?: boolean;
  /** May give the tables of these settings' schemas further names, before the files' definitions read them. */
  readonly addNames?: (schemas: Catalog, settings: Settings) => void;
}

/** Each file sees its own schemas, then whatever any file in its dialect defines, then its dbt project. */
export function gatherCatalogs(
  files: readonly SourceFile[],
  progress: Progress,
  { sharesDefinitions = files.length > 1, addNames }: Gathering = {},
): Catalogs {
  const definitions = sharesDefinitions ? findDefinitions(files, progress) : undefined;
  const catalogs = new Map<Settings, Catalog>();
  const schemaPaths: (readonly string[])[] = [];

  function schemasFor({ settings, from }: SourceFile): Catalog {
    const known = catalogs.get(settings);
    if (known !== undefined) return known;
    const { catalog, paths } = loadSchemas(settings, from);
    if (definitions && paths.length > 0) addNames?.(catalog, settings);
    definitions?.declareIn(catalog, { ...settings, from });
    catalogs.set(settings, catalog);
    schemaPaths.push(paths);
    return catalog;
  }

  // A faulty schema has to stop the run before anything is written.
  files.forEach(schemasFor);
  const projects = new DbtProjects(files.map(({ path }) => path));
  const catalogFor = (file: SourceFile): Catalog => projects.catalogFor(file, schemasFor(file));
  return { catalogFor, schemasFor, schemaPaths: schemaPaths.flat() };
}

function findDefinitions(files: readonly SourceFile[], progress: Progress): SharedDefinitions {
  const definitions = new SharedDefinitions();
  for (const [index, { path, from, host, settings, read }] of files.entries()) {
    progress.show('Looking for tables', index, files.length);
    try {
      definitions.add(read(), { ...settings, from, host, surroundings: surroundingsOf(path) });
    } catch {
      // Whatever is wrong with a file is reported when its own turn comes.
    }
  }
  progress.clear();
  return definitions;
}
