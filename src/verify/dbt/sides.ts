// What rendering needs to know of the source's dbt and of the target's.
import { ModelCatalog } from '#dbt/model-catalog';
import { TARGETS } from '#dialects/index';
import { findDialect } from '#document/read-source';
import type { Target } from '#target';
import { translateFragment } from '#translate/jinja/fragments';
import { RenderError } from '../jinja/limits.js';
import type { Plan } from '../plan.js';
import type { Side } from './context.js';
import { COMPILED_HELP } from './functions.js';

export function sourceSide(plan: Plan): Side {
  return sideOf(findDialect(TARGETS, plan.from), plan.schema, (sql) => sql);
}

/** A translation that lies in no project of its own has the source's macros and settings. */
export function targetSide(plan: Plan): Side {
  const { from, target, againstSchema, schema } = plan;
  const hasProject = againstSchema instanceof ModelCatalog && againstSchema.file.projects[0]?.name;
  return sideOf(target, hasProject ? againstSchema : schema, (sql) => {
    const [text] = translateFragment(sql, 'value', { from, to: target }).texts ?? [];
    if (text !== undefined) return text;
    throw new RenderError(`verify has no SQL for this macro on ${target.title}`, COMPILED_HELP);
  });
}

function sideOf({ name, dbt, names }: Target, schema: Plan['schema'], spell: Side['spell']): Side {
  const { file, model } = schema instanceof ModelCatalog ? schema : ({} as Partial<ModelCatalog>);
  return {
    adapters: [name, ...(dbt?.buildsOn === undefined ? [] : [dbt.buildsOn])],
    projects: file?.projects ?? [],
    settings: model?.settings ?? [],
    isInProject: model?.isInProject === true,
    quote: names.quote,
    spell,
  };
}
