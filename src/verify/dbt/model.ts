// Renders a dbt model and its translation, once for each kind of run that it tells apart.
import { ModelCatalog, type DbtFile } from '#dbt/model-catalog';
import { asMap, catalogOf } from '#document/read-source';
import type { Assumption, VerifyDiagnostic, VerifyFinding } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import { locateAll, SourceText } from '#text';
import { translate } from '#translate/index';
import { RenderError } from '../jinja/limits.js';
import { render, type Rendered } from '../jinja/render.js';
import type { Plan } from '../plan.js';
import { Context, type Side, type Surroundings } from './context.js';
import { Relations } from './relations.js';
import { sourceSide, targetSide } from './sides.js';

export interface Run {
  /** Absent where all runs are alike. */
  readonly run: VerifyFinding['run'];
  /** Either is absent where `faults` say why. */
  readonly source?: Rendering;
  readonly translation?: Rendering;
  readonly faults: readonly VerifyDiagnostic[];
}

export interface Rendering extends Rendered {
  readonly context: Context;
}

export interface RenderedModel {
  /** The table that it fills. A test fills none. */
  readonly table?: string;
  /** The full run comes first. */
  readonly runs: readonly Run[];
  /** Has what the project knows of the tables, under their names in the rendered SQL. */
  readonly schema: Catalog;
  readonly reads: readonly string[];
  readonly assumptions: readonly Assumption[];
  /** What transom's own translation assumes. */
  readonly warnings: readonly VerifyDiagnostic[];
}

const USES_DBT = /\{[{%][^{}]*\b(?:(?:ref|source|config|is_incremental|var|env_var)\s*\(|this\b)/;
const HAS_TAGS = /\{[{%#]/;

/** Whether it is a model, a snapshot, a test, an analysis or a file of macros. */
export function isDbtModel(text: string, { host = 'sql', schema }: Plan): boolean {
  if (host !== 'sql') return false;
  const file = fileOf(schema);
  const isInProject = file?.projects[0]?.settings.isMapping === true;
  return USES_DBT.test(text) || (isInProject && (file.node !== undefined || HAS_TAGS.test(text)));
}

function fileOf(schema: Plan['schema']): DbtFile | undefined {
  return schema instanceof ModelCatalog ? schema.file : undefined;
}

export function renderModel(text: string, plan: Plan): RenderedModel {
  const file = fileOf(plan.schema);
  const relations = new Relations(catalogOf(plan), file);
  const assumed = new Map<string, string>();
  const assume = (name: string, value: string): void => void assumed.set(name, value);
  const shared = { relations, variables: asMap(plan.variables), now: plan.now, assume };
  const { template, diagnostics } = translationOf(text, plan);
  const refusals = diagnostics.filter(({ severity }) => severity === 'error');

  const sources = renderRuns(text, sourceSide(plan), shared);
  const translations = refusals.length > 0 ? [] : renderRuns(template, targetSide(plan), shared);
  const differ = [sources, translations].some((it) => it.length > 1);
  const runs = (differ ? (['full', 'incremental'] as const) : [undefined]).map(
    (run, index): Run => {
      const [source, translation] = [sources, translations].map((it) => it[index] ?? it[0]);
      if (source instanceof RenderError) return { run, faults: [located(source, text, file)] };
      if (!(translation instanceof RenderError))
        return { run, source, translation, faults: refusals };
      const fault: VerifyDiagnostic =
        plan.against === undefined
          ? located(translation, text, file, template)
          : { ...located(translation, template, file), inTranslation: true };
      return { run, source, faults: [fault] };
    },
  );
  for (const macro of runs.flatMap(({ translation }) => [...(translation?.context.called ?? [])])) {
    const isCopied = plan.against === undefined;
    if (isCopied)
      assume(`macro ${macro.name}`, `as in ${macro.path}, since transom translates no macro`);
  }
  return {
    table: file?.node && relations.ownName,
    runs,
    schema: relations.catalog,
    reads: [...relations.tables.keys()],
    assumptions: [...assumed].map(([name, value]) => ({ kind: 'template', name, value })),
    warnings: diagnostics.filter(({ severity }) => severity === 'warning'),
  };
}

/** What the user will give to the target's dbt. */
function translationOf(
  text: string,
  plan: Plan,
): { template: string; diagnostics: readonly VerifyDiagnostic[] } {
  if (plan.against !== undefined) return { template: plan.against, diagnostics: [] };
  const { sql = '', diagnostics } = translate(text, { ...plan, to: plan.target });
  return { template: sql, diagnostics };
}

/** The full run, and then the incremental one if that renders otherwise. */
function renderRuns(
  template: string,
  side: Side,
  shared: Surroundings,
): (Rendering | RenderError)[] {
  const attempt = (context: Context): Rendering | RenderError => {
    try {
      const { text, origins } = render(template, context.lookup);
      return { text, origins, context };
    } catch (error) {
      if (error instanceof RenderError) return error;
      throw error;
    }
  };
  const context = new Context(side, shared, false);
  const full = attempt(context);
  try {
    if (!context.asksIfIncremental || !context.isIncrementalModel) return [full];
  } catch (error) {
    if (error instanceof RenderError) return [Object.assign(error, { span: undefined })];
    throw error;
  }
  return [full, attempt(new Context(side, shared, true))];
}

/** A fault in transom's own translation, which is in no file, is put at the same tag of the model. */
function located(
  error: RenderError,
  text: string,
  file: DbtFile | undefined,
  translation?: string,
): VerifyDiagnostic {
  const { start = 0, end = 0 } = error.span ?? {};
  const at =
    translation === undefined ? start : Math.max(0, text.indexOf(translation.slice(start, end)));
  const span = { start: at, end: at + end - start };
  const what = translation === undefined ? 'This' : 'The translation of this';
  const where = error.within === undefined ? '' : ` That is in the macro ${error.within}.`;
  const message = `${what} cannot be rendered: ${error.message}.${where}`;
  const help = error.missing === undefined ? error.help : helpFor(error.missing, file);
  const fault = { code: 'not-rendered', severity: 'error', message, help, span } as const;
  return locateAll([fault], span, new SourceText(text))[0] as VerifyDiagnostic;
}

function helpFor(name: string, file: DbtFile | undefined): string {
  const [project] = file?.projects ?? [];
  if (!project?.settings.isMapping)
    return 'Macros are found in the dbt project that the file lies in.';
  const wanted = ['packages.yml', 'dependencies.yml'].map((it) => project.files.text(it)).join();
  return wanted.replaceAll('-', '_').includes(`/${name}`)
    ? `The package ${name} is not installed. Run \`dbt deps\`.`
    : 'If it belongs to a package, run `dbt deps`.';
}
