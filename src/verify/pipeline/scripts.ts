// Each file of a project as a plain script. A dbt model becomes the CREATE TABLE of its full run.
import type { Assumption, VerifyDiagnostic } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import type { Range } from '#text';
import { isDbtModel, renderModel, type RenderedModel, type Rendering } from '../dbt/model.js';
import { RenderedScript } from '../dbt/rendered-script.js';
import { hasSql } from '../dbt/verify-model.js';
import type { Plan } from '../plan.js';

export interface ProjectSource {
  readonly path: string;
  readonly text: string;
  /** With the file's own settings and translation. */
  readonly plan: Plan;
}

export interface Script extends ProjectSource {
  readonly assumptions: readonly Assumption[];
  /** From a place in `text`, or in its translation, to the user's file. Undefined where it is in none. */
  readonly inFile: (range: Range, inTranslation?: boolean) => Range | undefined;
  /** What transom's translation of a model assumes. */
  readonly warnings: readonly VerifyDiagnostic[];
  /** Why a model has no text, and the table that it would have filled. */
  readonly unrendered?: { readonly faults: readonly VerifyDiagnostic[]; readonly table?: string };
}

const FULL_RUNS_ONLY: Assumption = {
  kind: 'template',
  name: 'is_incremental()',
  value: 'false. Incremental runs are checked only without --pipeline.',
};

/** What dbt's project knows of the tables that no model here makes is added to `declared`. */
export function asScripts(sources: readonly ProjectSource[], declared: Catalog): Script[] {
  const models = sources.map(({ text, plan }) =>
    isDbtModel(text, plan) ? renderModel(text, plan) : undefined,
  );
  const made = new Set(models.map((it) => (it?.runs[0]?.source ? it.table : undefined)));
  for (const model of models) {
    for (const name of model?.reads.filter((it) => !made.has(it)) ?? []) {
      const key = model?.schema.findTable(name)?.key;
      const declaration = key === undefined ? undefined : model?.schema.findByKey(key);
      if (declaration && !declaration.view) declared.declare(declaration);
    }
  }
  return sources.map((source, index) => {
    const model = models[index];
    const plain = { ...source, assumptions: [], warnings: [], inFile: (range: Range) => range };
    return model ? { ...plain, ...ofModel(source, model) } : plain;
  });
}

function ofModel({ text, plan }: ProjectSource, model: RenderedModel): Partial<Script> {
  const { table, assumptions, warnings } = model;
  const { source, translation, faults = [] } = model.runs[0] ?? {};
  const nothing = { text: '', plan: { ...plan, against: undefined } };
  if (source && !hasSql(source.text)) return nothing;
  if (!source || !translation || faults.length > 0)
    return { ...nothing, unrendered: { faults, table } };
  // On a line of its own, so that the model's positions only move down by one.
  const head = table === undefined ? '\n' : `CREATE TABLE ${table} AS\n`;
  const locator = (template: string, rendering: Rendering): ((range: Range) => Range) => {
    const rendered = new RenderedScript(template, [rendering]);
    const start = {
      line: 1 + (/^\s*/.exec(rendering.text)?.[0].match(/\n/g)?.length ?? 0),
      column: 1,
    };
    return (range) =>
      rendered.inTemplate({
        ...range,
        ...(range.line > 1 ? { line: range.line - 1 } : start),
        endLine: Math.max(1, range.endLine - 1),
      });
  };
  const inModel = locator(text, source);
  const inAgainst = plan.against === undefined ? undefined : locator(plan.against, translation);
  return {
    text: head + source.text,
    plan: { ...plan, against: head + translation.text, againstHost: 'sql' },
    assumptions: model.runs.length > 1 ? [...assumptions, FULL_RUNS_ONLY] : assumptions,
    warnings,
    inFile: (range, inTranslation) => (inTranslation ? inAgainst?.(range) : inModel(range)),
  };
}
