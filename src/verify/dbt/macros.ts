// The macros of a dbt project. Each is parsed when it is first called.
import type { DbtProject } from '#dbt/project/project';
import { SourceText } from '#text';
import { RenderError } from '../jinja/limits.js';
import { parseTemplate } from '../jinja/parse.js';
import { piecesOf } from '../jinja/pieces.js';
import type { Macro } from '../jinja/tree.js';

const DEFINITION = /\{%[-+]?\s*(macro|test)\s+(\w+)/g;

export class ProjectMacro {
  private parsed: Macro | undefined;

  constructor(
    readonly name: string,
    readonly project: DbtProject,
    readonly path: string,
    private readonly source: SourceText,
    private readonly offset: number,
  ) {}

  /** Nothing where it stands in a comment. */
  get tree(): Macro | undefined {
    try {
      return (this.parsed ??= this.parse());
    } catch (error) {
      if (error instanceof RenderError) error.within = this.describe(error.span?.start);
      throw error;
    }
  }

  describe(offset = this.offset): string {
    return `${this.name}, at ${this.path}:${this.source.lineAt(offset)}`;
  }

  private parse(): Macro | undefined {
    const { text } = this.source;
    const pieces = piecesOf(text).filter(({ start }) => start >= this.offset);
    if (pieces[0]?.start !== this.offset) return undefined;
    let depth = 0;
    const last = pieces.findIndex(({ word = '' }) => {
      depth += /^(?:macro|test)$/.test(word) ? 1 : -Number(/^end(?:macro|test)$/.test(word));
      return depth === 0;
    });
    const nodes = parseTemplate(text, last < 0 ? pieces : pieces.slice(0, last + 1));
    return nodes.find((node) => node.type === 'Macro');
  }
}

const indexes = new WeakMap<DbtProject, ReadonlyMap<string, readonly ProjectMacro[]>>();

export function findMacro(project: DbtProject, name: string): ProjectMacro | undefined {
  const index = indexes.get(project) ?? indexOf(project);
  indexes.set(project, index);
  return index.get(name)?.find(({ tree }) => tree !== undefined);
}

function indexOf(project: DbtProject): Map<string, ProjectMacro[]> {
  const index = new Map<string, ProjectMacro[]>();
  for (const path of project.macroPaths) {
    const source = new SourceText(project.files.text(path) ?? '');
    for (const { 1: kind, 2: written = '', index: offset } of source.text.matchAll(DEFINITION)) {
      const name = kind === 'test' ? `test_${written}` : written;
      const macro = new ProjectMacro(name, project, path, source, offset);
      index.set(name, [...(index.get(name) ?? []), macro]);
    }
  }
  return index;
}
