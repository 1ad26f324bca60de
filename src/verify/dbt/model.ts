// Renders a dbt model and its translation, once for each kind of run that it tells apart.
import { ModelCatalog, type DbtFile } from '#dbt/model-catalog';
import { asMap, catalogOf } from '#document/read-source';
import type { Column } from '#ir/column';
import type { Assumption, VerifyDiagnostic, VerifyFinding } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import { translate } from '#translate/index';
import { RenderError } from '../jinja/limits.js';
import { render, type Rendered } from '../jinja/render.js';
import type { Plan } from '../plan.js';
import { Context, type Side, type Surroundings } from './context.js';
import { located } from './faults.js';
import { Relations } from './relations.js';
import { sourceSide, targetSide } from './sides.js';
import { plausibleValues, SOME_NUMBER, withFallback } from './variables.js';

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
  /** What `{{ this }}` is, and those of its columns that the project knows. */
  readonly ownName: string;
  readonly ownColumns: () => readonly Column[];
  /** The full run comes first. */
  readonly runs: readonly Run[];
  /** Has what the project knows of the tables, under their names in the rendered SQL. */
  readonly schema: Catalog;
  readonly reads: readonly string[];
  readonly assumptions: readonly Assumption[];
  /** What transom's own translation assumes. */
  readonly warnings: readonly VerifyDiagnostic[];
}

const USES_DBT = /\{[{%][^{}]*\b(?:(?:ref|source|config|is_incremental)\s*\(|this\b)/;
const USES_VARIABLE = /\{[{%][^{}]*\b(?:env_)?var\s*\(/;
const HAS_TAGS = /\{[{%#]/;

/** Whether it is a model, a snapshot, a test, an analysis or a file of macros. */
export function isDbtModel(text: string, { host = 'sql', schema }: Plan): boolean {
  if (host !== 'sql') return false;
  const file = fileOf(schema);
  const isInProject = file?.projects[0]?.settings.isMapping === true;
  if (isInProject && (file.node !== undefined || HAS_TAGS.test(text))) return true;
  // A script of several statements is no model, and its tags are plain placeholders.
  return USES_DBT.test(text) || (USES_VARIABLE.test(text) && !/;\s*\S/.test(text));
}

function fileOf(schema: Plan['schema']): DbtFile | undefined {
  return schema instanceof ModelCatalog ? schema.file : undefined;
}

export function renderModel(text: string, plan: Plan): RenderedModel {
  const file = fileOf(plan.schema);
  const relations = new Relations(catalogOf(plan), file);
  const assumed = new Map<string, string>();
  const assume = (name: string, value: string): void => void assumed.set(name, value);
  const madeUp = madeUpVariables(text, plan);
  const variables = withFallback(asMap(plan.variables), madeUp);
  const shared = { relations, variables, unfilled: new Map(), now: plan.now, assume };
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
  const called = runs.flatMap(({ translation }) => [...(translation?.context.called ?? [])]);
  for (const { name, path } of plan.against === undefined ? called : []) {
    assume(`macro ${name}`, `as in ${path} on the target too, since transom translates no macro`);
  }
  return {
    table: file?.node && relations.ownName,
    ownName: relations.ownName,
    ownColumns: () => relations.tables.get(relations.itself().text)?.columns ?? [],
    runs,
    schema: relations.catalog,
    reads: [...relations.tables.keys()],
    assumptions: [
      ...[...assumed].map(([name, value]) => ({ kind: 'template', name, value }) as const),
      ...[...madeUp].map(([name, value]) => ({ kind: 'variable', name, value }) as const),
    ],
    warnings: diagnostics.filter(({ severity }) => severity === 'warning'),
  };
}

/** A first rendering, with tags for the variables that have no value, shows how each is used. */
function madeUpVariables(
  text: string,
  plan: Plan,
  numbers = new Map<string, string>(),
): Map<string, string> {
  const relations = new Relations(catalogOf(plan), fileOf(plan.schema));
  const unfilled = new Map<string, string>();
  const variables = withFallback(asMap(plan.variables), numbers);
  const shared = { relations, variables, unfilled, now: plan.now, assume: () => undefined };
  const runs = renderRuns(text, sourceSide(plan), shared);
  if (unfilled.size === 0) return numbers;
  // A fault that shows a tag is most likely one of arithmetic with it.
  const faults = runs.map((it) => (it instanceof RenderError ? it.message : '')).join();
  const [computed] = [...unfilled].find(([, tag]) => faults.includes(tag)) ?? [];
  if (computed !== undefined)
    return madeUpVariables(text, plan, numbers.set(computed, SOME_NUMBER));
  const sql = runs.map((it) => (it instanceof RenderError ? '' : it.text)).join('\n;\n');
  return new Map([
    ...numbers,
    ...plausibleValues(unfilled, sql, { ...plan, schema: relations.catalog }),
  ]);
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
