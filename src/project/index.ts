import { TARGETS } from '#dialects/index';
import { catalogOf, findDialect } from '#document/read-source';
import type * as api from '#library/types/project';
import { hostOf } from '#regions/index';
import type { TranslateOptions } from '#translate/draft';
import { translationOf } from '#translate/index';
import { Project } from './project.js';
import { SharedDefinitions } from './shared-definitions.js';

export function translateProject(
  sources: readonly api.ProjectFile[],
  options: TranslateOptions,
): api.ProjectTranslation {
  const target = findDialect(TARGETS, options.to);
  const schema = catalogOf(options).child();
  const texts = new Map(sources.map(({ path, text }) => [path.replaceAll('\\', '/'), text]));
  const optionsFor = (path: string): TranslateOptions => ({
    ...options,
    host: hostOf(path),
    schema,
    surroundings: { path, read: (other) => texts.get(other) },
  });
  if (sources.length > 1) {
    const definitions = new SharedDefinitions();
    for (const { path, text } of sources) definitions.add(text, optionsFor(path));
    definitions.declareIn(schema, options);
  }
  const project = new Project();
  const files = sources.map(({ path, text }) => {
    const own = optionsFor(path);
    return { path, ...translationOf(project.add(path, text, own), own) };
  });
  const grades = new Set(files.map(({ status }) => status));
  const status = (['refused', 'assumed'] as const).find((it) => grades.has(it)) ?? 'exact';
  const mayWrite = options.partial === true || status !== 'refused';
  const written = mayWrite ? project.script(target, options.keywordCase) : undefined;
  const script = options.partial || written?.refused.length === 0 ? written?.sql : undefined;
  return { script, status, files, ...project.deployment };
}
