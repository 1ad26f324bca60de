// Compares what the two sides' incremental strategies make of the same old and new rows.
import { TARGETS } from '#dialects/index';
import { findDialect } from '#document/read-source';
import { newColumn, type Column } from '#ir/column';
import { INT, type SqlType } from '#ir/types';
import type { Verification } from '#library/types/verify';
import { Catalog } from '#lower/catalog';
import { RenderError } from '../jinja/limits.js';
import type { Plan } from '../plan.js';
import { prepareScript } from '../setup/prepare.js';
import type { RenderedModel } from './model.js';
import { plainName, Strategy } from './strategy.js';

export interface Afterwards {
  /** What was compared, or why nothing was. */
  readonly message: string;
  readonly verification?: Verification;
}

/** Stands for all the columns that no setting names. */
const OTHER = 'other_columns';
const MOST_ROUNDS = 30;

/** Gives nothing for a model that is not incremental, or that appends on both sides. */
export async function compareTableAfterwards(
  model: RenderedModel,
  plan: Plan,
  verifyPlain: (sql: string, plan: Plan) => Promise<Verification>,
): Promise<Afterwards | undefined> {
  const { source, translation } = model.runs.at(-1) ?? {};
  const from = findDialect(TARGETS, plan.from);
  const { target } = plan;
  if (!source || !translation || !from.dbt || !target.dbt || !plan.openEngine) return undefined;
  const skipped = (why: string): Afterwards => ({
    message: `The table afterwards was not compared: ${why}.`,
  });
  try {
    if (source.context.setting('materialized') !== 'incremental') return undefined;
    const old = new Strategy(source.context, from.dbt);
    const fresh = new Strategy(translation.context, target.dbt);
    if (old.name === 'append' && fresh.name === 'append') return undefined;
    const obstacle = old.obstacle ?? fresh.obstacle;
    if (obstacle !== undefined) return skipped(obstacle);
    if (!old.key.every((it) => /^\w+$/.test(plainName(it))))
      return skipped('its key is no list of columns');

    const table = model.ownName;
    const newRows = `${table}__new_rows`;
    const columns = columnsFor(old, fresh, model, plan);
    const tables = { table, newRows, columns: columns.map(({ name }) => name) };
    const deletions = old.name === 'replace_where' ? fresh.deletions : [];
    const against = [...deletions, ...fresh.onTarget({ ...tables, quote: target.names.quote })];
    const verification = await verifyPlain(old.inSource({ ...tables, quote: from.names.quote }), {
      ...plan,
      schema: schemaOf(table, newRows, columns, old),
      tables: [],
      rounds: Math.min(plan.rounds, MOST_ROUNDS),
      choosesRounds: false,
      against: against.join('\n;\n'),
      againstHost: 'sql',
      onProgress: undefined,
    });
    const unique = old.name === 'merge' ? ', and no two new rows share it' : '';
    const assumed = old.key.length === 0 ? '' : ` The key holds no NULL${unique}.`;
    const message = `The table afterwards was compared too: the source's ${old.title} with the translation's ${fresh.title}.`;
    return { message: message + assumed, verification };
  } catch (error) {
    if (error instanceof RenderError) return skipped(error.message);
    throw error;
  }
}

/** Those that the settings name, with the project's types or else guessed ones, and one more. */
function columnsFor(old: Strategy, fresh: Strategy, model: RenderedModel, plan: Plan): Column[] {
  const { columns, conditions } = old.mentions;
  const { quote } = findDialect(TARGETS, plan.from).names;
  const names = [...columns, ...fresh.mentions.columns]
    .map(plainName)
    .filter((it) => /^\w+$/.test(it));
  const { old: oldAlias, fresh: newAlias } = old.aliases;
  const items = [...new Set([...names, OTHER])].map((name) => `${oldAlias}.${quote(name)}`);
  const joined = old.name === 'merge' ? `, ${model.ownName} AS ${newAlias}` : '';
  const where = ['TRUE', ...conditions].map((it) => `(${it})`).join(' AND ');
  const probe = `SELECT ${items.join(', ')} FROM ${model.ownName} AS ${oldAlias}${joined} WHERE ${where}`;
  const { catalog } = prepareScript(probe, {
    ...plan,
    schema: new Catalog(),
    tables: [],
    against: undefined,
  });
  const key = old.key.map(plainName);
  return (catalog.findTable(model.ownName)?.columns ?? []).map(
    ({ name: written, type: guessed }) => {
      const name = written.toLowerCase();
      const known = model.ownColumns().find((it) => it.name.toLowerCase() === name)?.type;
      const type: SqlType =
        name === OTHER ? INT : known && known.kind !== 'unknown' ? known : guessed;
      return newColumn(name, type, !key.includes(name));
    },
  );
}

function schemaOf(
  table: string,
  newRows: string,
  columns: readonly Column[],
  old: Strategy,
): Catalog {
  const catalog = new Catalog();
  const key = old.key.length > 0 ? old.key.map(plainName) : undefined;
  const declared = (name: string): Parameters<Catalog['declare']>[0] => ({
    path: name.split('.'),
    key: name.toLowerCase(),
    columns: columns.map((column) => ({ column })),
  });
  const isMerge = old.name === 'merge';
  catalog.declare({
    ...declared(table),
    ...(!isMerge && key && { partitionBy: key, overwritesByPartition: true }),
  });
  catalog.declare({ ...declared(newRows), primaryKey: isMerge ? key : undefined });
  return catalog;
}
