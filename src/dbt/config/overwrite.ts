// The strategies that replace old rows by where they lie: in a partition, a period or a condition.
import { isInstant, UNKNOWN } from '#ir/types';
import type { JinjaExpression } from '#syntax/jinja/expression';
import { listed } from '#text';
import { assume, noteChange, refuse, type Adaptation } from './adaptation.js';
import {
  addedSql,
  asExpression,
  embeddedSql,
  joinedValue,
  joinSql,
  locate,
  warnOfUnseen,
  type EmbeddedSql,
} from './embedded-sql.js';
import { adaptColumns, assumeNotNull, columnNamed, columnsOf, keyBy } from './keys.js';
import { constantOf, writtenValue, type Setting } from './settings.js';
import { dropIgnored, has, predicatesOf, STRATEGY, use, useAppend } from './strategy.js';

const PREDICATES = ['predicates', 'incremental_predicates'];

export function adaptOverwrite(model: Adaptation): void {
  const { settings, target } = model;
  const partitions = settings.get('partition_by') ?? settings.get('liquid_clustered_by');
  if (partitions === undefined) return overwriteTable(model);
  if (partitions.name !== 'partition_by' && !target.settings.includes(partitions.name)) {
    assume(model, partitions, {
      message: 'Assumed that the source replaces only the rows that agree in these columns.',
      help: 'It does from Databricks Runtime 17.1 on. Before, it replaces the whole table.',
    });
  }
  if (target.overwrites === 'partitions') {
    if (target.settings.includes(partitions.name)) return;
    settings.set('partition_by', writtenValue(partitions), partitions);
  } else if (target.overwrites === 'periods') {
    overwriteDays(model, partitions);
  } else {
    overwriteByKey(model, partitions);
  }
}

function overwriteByKey(model: Adaptation, partitions: Setting): void {
  const { settings, target } = model;
  if (partitions.value.kind === 'dict' || isComputed(partitions)) {
    const help = 'Select each partition value as a column, and partition by those.';
    return refuse(model, partitions, 'replace partitions that are not plain columns', help);
  }
  use(model, 'delete+insert');
  dropIgnored(model, ...PREDICATES);
  const matchesNulls = keyBy(model, partitions);
  const peril = target.overwrites === 'table' ? 'would empty the whole table' : 'does not exist';
  const message = `On ${target.name}, insert_overwrite ${peril}. The model now deletes the rows of the partitions that it writes, by unique_key, and inserts.`;
  noteChange(model, settings.get(STRATEGY), message);
  if (!matchesNulls) assumeNotNull(model, partitions);
}

/** Such as Iceberg's `days(ts)`. A variable is taken to hold names. */
function isComputed(partitions: Setting): boolean {
  const { value } = partitions;
  const items = value.kind === 'list' ? value.items : [value];
  return items.some((it) => it.kind === 'string' && !columnsOf({ ...partitions, value: it }));
}

/** Only with a DATE is a day the same as a value, so that no other rows go with it. */
function overwriteDays(model: Adaptation, partitions: Setting): void {
  const [name, another] = columnsOf(partitions) ?? [];
  const kind = columnNamed(model, name ?? '')?.type.kind ?? 'unknown';
  if (name === undefined || another !== undefined || (kind !== 'date' && kind !== 'unknown')) {
    const help = 'Partition by one DATE column, or merge by a unique_key.';
    return refuse(
      model,
      partitions,
      'replace partitions other than those of one DATE column',
      help,
    );
  }
  partitionByTime(model, name, partitions);
  assumeNotNull(model, partitions);
}

/** Writes `partition_by` as a dict. A wrong guess at the type fails when the table is made. */
export function partitionByTime(
  model: Adaptation,
  name: string,
  cause: Setting,
  granularity?: string,
): void {
  const { settings, target } = model;
  const declared = columnNamed(model, name)?.type ?? UNKNOWN;
  const { kind } = declared;
  const isDate = kind === 'date' || (kind === 'unknown' && granularity === undefined);
  const zoned = kind === 'unknown' || isInstant(declared) ? target.instantType : undefined;
  const type = isDate ? 'date' : (zoned ?? target.timestampType ?? 'timestamp');
  const fields = [
    ['field', settings.quote(name)],
    ['data_type', settings.quote(type)],
    ...(granularity === undefined ? [] : [['granularity', granularity]]),
  ];
  const dict = fields.map(([key = '', value]) => `${settings.quote(key)}: ${value}`).join(', ');
  settings.set('partition_by', `{${dict}}`);
  noteChange(model, cause, `partition_by is now in the form that ${target.name} takes.`);
  if (kind !== 'unknown') return;
  const help = 'Declare the tables that it comes from, or CAST it in the model.';
  assume(model, cause, {
    message: `Assumed that ${name} is a ${isDate ? 'DATE' : 'TIMESTAMP'}.`,
    help,
  });
}

/** With no partitions, each run leaves just the rows that it selects. */
function overwriteTable(model: Adaptation): void {
  const { settings, target, facts } = model;
  const strategy = settings.get(STRATEGY);
  if (!facts.isInProject && target.overwrites !== 'partitions') {
    assume(model, strategy, {
      message:
        'Assumed that the model inherits no partition_by, so that each run replaces all rows.',
      help: 'Translate it where it lies in its dbt project, whose settings are then read.',
    });
  }
  if (target.overwrites === 'table' || target.overwrites === 'partitions') return;
  if (facts.readsItself || constantOf(settings.get('materialized')) !== 'incremental') {
    const help = "Merge by a unique_key, or make it materialized='table' without {{ this }}.";
    return refuse(model, strategy, 'replace all the rows of an incremental model', help);
  }
  settings.set('materialized', settings.quote('table'));
  settings.remove(STRATEGY);
  noteChange(model, strategy, 'The model is now a table: each run replaced all of its rows.');
  if (!facts.asksIfIncremental) return;
  assume(model, strategy, {
    message: 'Assumed that is_incremental() changes no rows here. For a table it is always false.',
    help: 'The source kept only what its last run selected. If that was meant, filter always.',
  });
}

/** Gives the hook that deletes what the source's one statement would replace. */
export function adaptReplaceWhere(model: Adaptation): string | undefined {
  const { settings, target, facts } = model;
  const predicates = predicatesOf(model);
  useAppend(model);
  if (predicates === undefined) return undefined;
  const hook = facts.readsItself ? undefined : deletion(model, predicates);
  if (hook === undefined) {
    const what = facts.readsItself ? 'in a model that reads {{ this }}' : 'with these predicates';
    const help = 'Use insert_overwrite with partition_by, or merge by a unique_key.';
    refuse(model, settings.get(STRATEGY), `do replace_where ${what}`, help);
    return undefined;
  }
  for (const name of PREDICATES) if (settings.get(name)) settings.unset(name);
  const message = 'replace_where became a pre_hook that deletes those rows, and an append.';
  noteChange(model, settings.get(STRATEGY), message);
  if (!target.hooksRollBack) {
    assume(model, predicates, {
      message: `Assumed that the model does not fail: ${target.name} does not undo the hook's DELETE.`,
      help: 'After a failure, run the model again for the same rows.',
    });
  }
  return asExpression(`{% if is_incremental() %}${hook}{% endif %}`);
}

function deletion(model: Adaptation, predicates: Setting): string | undefined {
  const { value } = predicates;
  const items = value.kind === 'list' ? value.items : [value];
  const unseen = (item: JinjaExpression): EmbeddedSql => {
    warnOfUnseen(model, predicates, item);
    const written = `(${writtenValue(predicates, item)})`;
    const asText = `(${written} if ${written} is string else ${written} | join(' AND '))`;
    return joinedValue(item === value ? asText : written, item.span.start);
  };
  const conditions = items.map((it) => embeddedSql(it, predicates) ?? unseen(it));
  const words = (index: number): string =>
    index === 0 ? 'DELETE FROM {{ this }} WHERE ' : ' AND ';
  const statement = joinSql(
    conditions.flatMap((it, index) => [addedSql(words(index), value.span.start), it]),
  );
  const fragment = model.translate(statement.sql, 'statements');
  for (const it of locate(model, predicates, statement, fragment)) model.diagnostics.add(it);
  return fragment.texts?.length === 1 ? fragment.texts[0] : undefined;
}

export function adaptMicrobatch(model: Adaptation): void {
  const { settings, source, target } = model;
  const strategy = settings.get(STRATEGY);
  const time = constantOf(settings.get('event_time'));
  const size = settings.get('batch_size');
  const predicates = predicatesOf(model);
  if (predicates !== undefined && source.batches === 'time') {
    const help = 'Each batch would replace all the rows of its period. Split the model instead.';
    return refuse(model, predicates, 'replace only some of the rows of a batch', help);
  }
  dropIgnored(model, ...PREDICATES);
  if (target.batches === 'time') {
    dropIgnored(model, 'unique_key');
  } else if (target.batches === 'key' && settings.get('unique_key')) {
    adaptColumns(model, 'unique_key');
    return assume(model, strategy, {
      message: `Assumed that no row vanishes from a batch, and that its unique_key is one: ${target.name} merges each batch.`,
      help: 'Delete the rows of the batch in a pre_hook, if some may vanish.',
    });
  } else if (target.overwrites === 'periods' && strategy && time !== undefined && size) {
    partitionByTime(model, time, strategy, writtenValue(size));
  } else if (target.overwrites !== 'partitions' || !settings.get('partition_by')) {
    const needs = { key: ['a unique_key'], overwrite: ['partition_by', 'event_time'], time: [] };
    const missing =
      target.batches && listed(needs[target.batches].filter((it) => !settings.get(it)));
    const what = has(model, 'microbatch') ? `run batches without ${missing}` : 'run batches';
    return refuse(model, strategy, what, 'Add that, or use another incremental_strategy.');
  }
  if (target.batches === source.batches) return;
  assume(model, strategy, {
    message: 'Assumed that each batch is one partition, and never comes out empty.',
    help: 'One of the two adapters replaces a period, and the other only the partitions that get rows.',
  });
}
