// The models, seeds, snapshots and sources of one dbt project. A file is read only when it matters.
import { append } from '#ir/lists';
import type { DbtModel } from '../model-catalog.js';
import { tagOf, type Reference } from '../references.js';
import { documentedColumns, type DocumentedColumn } from './columns.js';
import { YamlNode, type ProjectFiles } from './files.js';
import { asInherited, settingsAlong, type NamedNode } from './inherited.js';

export const PROJECT_FILE = 'dbt_project.yml';

/** The sections of dbt_project.yml and of properties files, and where each keeps its files. */
const SECTIONS = { models: 'model-paths', snapshots: 'snapshot-paths', seeds: 'seed-paths' };
type Section = keyof typeof SECTIONS;

/** Something that `ref` or `source` can name. */
export interface DbtNode {
  readonly project: DbtProject;
  readonly section: Section | 'sources';
  /** The fullest way to name it. */
  readonly reference: Reference;
  /** Its SQL, or a seed's rows. */
  readonly path?: string;
  readonly columns: readonly DocumentedColumn[];
  /** From the most general to the most specific. */
  readonly settings: readonly NamedNode[];
}

interface Member {
  readonly section: Section;
  readonly path: string;
  /** The folders between its section's own and the file. */
  readonly folders: readonly string[];
}

const NAME_IN_YAML = /\b(?:name|defined_in)["']?[ \t]*:\s*(?:&\S+\s+)?["']?([^\s"',}#]+)/g;
const SNAPSHOT_TAG = /\{%[-+]?\s*snapshot\s+(\w+)/g;

export class DbtProject {
  readonly name: string;
  readonly settings: YamlNode;
  private index: ProjectIndex | undefined;
  private readonly nodes = new Map<string, DbtNode | undefined>();

  constructor(readonly files: ProjectFiles) {
    this.settings = new YamlNode(files.yaml(PROJECT_FILE));
    this.name = this.settings.at('name').text ?? '';
  }

  /** Where dbt keeps what it has compiled, and the packages that it has installed. */
  get generatedFolders(): { target: string; packages: string } {
    const folder = (key: string): string | undefined => normalised(this.settings.at(key).text);
    return {
      target: folder('target-path') ?? 'target',
      packages: folder('packages-install-path') ?? 'dbt_packages',
    };
  }

  /** The files that define macros and generic tests. */
  get macroPaths(): string[] {
    if (!this.settings.isMapping) return [];
    const tests = foldersAt(this.settings, 'test-paths', 'tests').map((it) => `${it}/generic`);
    return [...foldersAt(this.settings, 'macro-paths', 'macros'), ...tests]
      .flatMap((folder) => this.files.list(folder))
      .filter((path) => path.endsWith('.sql'));
  }

  find(reference: Reference): DbtNode | undefined {
    const { kind, name } = reference;
    if (kind === 'source') {
      return this.once(tagOf(reference), () => this.findSource(reference.source, name));
    }
    const model = this.described('models', name);
    const versions = model?.at('versions').items ?? [];
    if (model === undefined || versions.length === 0) {
      return reference.version === undefined ? this.nodeOfFile(name) : undefined;
    }
    const wanted = reference.version ?? latestVersion(model);
    const version = versions.find((it) => it.at('v').text === wanted);
    return version && this.nodeOfFile(this.fileOfVersion(model, version));
  }

  nodeAt(path: string): DbtNode | undefined {
    const member = this.indexed().byPath.get(path);
    return member && this.nodeOf(member, stemOf(path));
  }

  modelOf({ section, settings, columns }: DbtNode): DbtModel {
    const notNull = columns.filter((it) => it.isNotNull).map((it) => it.name.toLowerCase());
    return {
      settings: settings.map(asInherited),
      notNull: new Set(notNull),
      isInProject: this.settings.isMapping,
      isSnapshot: section === 'snapshots',
    };
  }

  private findSource(source: string, name: string): DbtNode | undefined {
    const [table] = this.yamlNaming(name).flatMap((file) => {
      const namesakes = file.at('sources').items.filter((it) => it.at('name').text === source);
      return namesakes.flatMap((it) => it.at('tables').named(name) ?? []);
    });
    const reference = { kind: 'source', source, name } as const;
    const columns = documentedColumns(table);
    return table && { project: this, section: 'sources', reference, columns, settings: [] };
  }

  /** Of two files with one name, which is enabled cannot be told. */
  private nodeOfFile(stem: string): DbtNode | undefined {
    const [member, namesake] = this.indexed().byName.get(stem) ?? [];
    return member && !namesake ? this.nodeOf(member, stem) : undefined;
  }

  private nodeOf(member: Member, stem: string): DbtNode | undefined {
    return this.once(`${member.path} ${stem}`, () => this.describe(member, stem));
  }

  /** Nodes are compared by identity. */
  private once(key: string, make: () => DbtNode | undefined): DbtNode | undefined {
    if (!this.nodes.has(key)) this.nodes.set(key, make());
    return this.nodes.get(key);
  }

  private describe({ section, path, folders }: Member, stem: string): DbtNode {
    const versioned = section === 'models' ? this.versionDefinedIn(stem) : undefined;
    const owner = versioned?.model ?? this.described(section, stem);
    const name = owner?.at('name').text ?? stem;
    const version = versioned?.version.at('v').text;
    const steps = [this.name, ...folders, name, ...(version === undefined ? [] : [`v${version}`])];
    const settings = [
      ...settingsAlong(this.settings.at(section), steps),
      ...[owner, versioned?.version].flatMap((it) => it?.at('config').entries ?? []),
    ];
    const reference = { kind: 'ref', package: this.name, name, version } as const;
    const columns = documentedColumns(owner, versioned?.version);
    return { project: this, section, reference, path, columns, settings };
  }

  private versionDefinedIn(stem: string): { model: YamlNode; version: YamlNode } | undefined {
    const names = new Set([stem, stem.replace(/_v(?!.*_v).+$/, '')]);
    const files = [...names].flatMap((name) => this.yamlNaming(name));
    return files
      .flatMap((file) => file.at('models').items)
      .flatMap((model) => model.at('versions').items.map((version) => ({ model, version })))
      .find(({ model, version }) => this.fileOfVersion(model, version) === stem);
  }

  /** The latest version may also lie in a file with the model's plain name. */
  private fileOfVersion(model: YamlNode, version: YamlNode): string {
    const [name = '', v] = [model.at('name').text, version.at('v').text];
    const usual = version.at('defined_in').text?.replace(/\.sql$/, '') ?? `${name}_v${v}`;
    return this.indexed().byName.has(usual) || v !== latestVersion(model) ? usual : name;
  }

  private described(section: Section, name: string): YamlNode | undefined {
    return this.yamlNaming(name).flatMap((file) => file.at(section).named(name) ?? [])[0];
  }

  private yamlNaming(name: string): YamlNode[] {
    const paths = this.indexed().yamlByName.get(name) ?? [];
    return paths.map((path) => new YamlNode(this.files.yaml(path)));
  }

  private indexed(): ProjectIndex {
    return (this.index ??= indexOf(this.files, this.settings));
  }
}

interface ProjectIndex {
  readonly byName: ReadonlyMap<string, readonly Member[]>;
  readonly byPath: ReadonlyMap<string, Member>;
  /** The properties files in which a name seems to stand. Parsing them all would take seconds. */
  readonly yamlByName: ReadonlyMap<string, readonly string[]>;
}

function indexOf(files: ProjectFiles, settings: YamlNode): ProjectIndex {
  const byName = new Map<string, Member[]>();
  const byPath = new Map<string, Member>();
  const yamlByName = new Map<string, string[]>();
  const namesIn = (path: string, pattern: RegExp): Set<string> =>
    new Set([...(files.text(path) ?? '').matchAll(pattern)].map(([, name = '']) => stemOf(name)));
  for (const section of Object.keys(SECTIONS) as Section[]) {
    for (const root of foldersOf(section, settings)) {
      for (const path of files.list(root)) {
        const folders = path
          .slice(root.length)
          .split('/')
          .slice(root === '' ? 0 : 1, -1);
        const member = { section, path, folders };
        if (/\.ya?ml$/.test(path)) {
          for (const name of namesIn(path, NAME_IN_YAML)) append(yamlByName, name, path);
        } else if ((section === 'seeds' ? /\.csv$/ : /\.(?:sql|py)$/).test(path)) {
          byPath.set(path, member);
          const names = section === 'snapshots' ? namesIn(path, SNAPSHOT_TAG) : [stemOf(path)];
          for (const name of names) append(byName, name, member);
        }
      }
    }
  }
  return { byName, byPath, yamlByName };
}

/** With no dbt_project.yml, every file may be a model. */
function foldersOf(section: Section, settings: YamlNode): string[] {
  if (!settings.isMapping) return section === 'models' ? [''] : [];
  return foldersAt(settings, SECTIONS[section], section);
}

function foldersAt(settings: YamlNode, key: string, usual: string): string[] {
  const given = settings.at(key).items.flatMap((it) => normalised(it.text) ?? []);
  return given.length > 0 ? given : [usual];
}

function normalised(folder: string | undefined): string | undefined {
  return folder?.replaceAll('\\', '/').replace(/^\.(?:\/|$)|\/+$/g, '');
}

function stemOf(path: string): string {
  return path.replace(/^.*\/|\.(?:sql|py|csv)$/g, '');
}

/** Unless it is stated, the greatest: as a number if all are numbers, and else as text. */
function latestVersion(model: YamlNode): string | undefined {
  const all = model.at('versions').items.flatMap((it) => it.at('v').text ?? []);
  const sorted = all.some((it) => Number.isNaN(+it)) ? all.sort() : all.sort((a, b) => +a - +b);
  return model.at('latest_version').text ?? sorted.at(-1);
}
