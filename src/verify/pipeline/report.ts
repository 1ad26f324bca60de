// The findings of a pipeline in the order of its run, and the state of each table at its end.
import { append } from '#ir/lists';
import { zoneName } from '#ir/time-zone';
import type { PipelineVerification, VerifyDiagnostic, VerifyStatus } from '#library/types/verify';
import { locateUnread } from '#regions/index';
import { locateAll, locateSpan, SourceText, type Diagnostic, type Range } from '#text';
import { seedsOf } from './action.js';
import { keysRead } from './mentions.js';
import { outcomeOf } from './outcomes.js';
import type { Pipeline } from './pipeline.js';
import type { PreparedFile } from './read-project.js';
import type { PipelineSearch } from './search.js';
import { changedBy, type Unit } from './units.js';

export type PipelineFinding = PipelineVerification['findings'][number];
type Report = Pick<PipelineVerification, 'findings' | 'diagnostics' | 'tables'>;

/** A table has the first of these that one of its statements has. */
const BY_WEIGHT: readonly VerifyStatus[] = [
  'mismatch',
  'engine-error',
  'not-checked',
  'unspecified',
  'agrees',
  'not-exercised',
];
const NO_DATASETS = { compared: 0, exercised: 0, skipped: 0 };

export function reportOf(
  files: readonly PreparedFile[],
  pipeline: Pipeline,
  search: PipelineSearch,
): Report {
  const dependents = dependentsIn(pipeline);
  const findings = [
    ...files.flatMap((file) => unrendered(file, dependents)),
    ...pipeline.units.flatMap((unit) => findingOf(unit, pipeline, search, dependents) ?? []),
  ];
  const diagnostics = files.flatMap((file) => {
    const given = pipeline.translations.given.get(file);
    const own = given ? inTranslation(given.diagnostics, file, given.source) : [];
    return [...locateUnread(file.document.host), ...own].map((it) => ({ ...it, path: file.path }));
  });
  return { findings, diagnostics, tables: tablesOf(findings, pipeline, search) };
}

type Dependents = (table: string | undefined) => string[];

/** By their titles, the tables whose rows come from a table, at any remove. */
function dependentsIn({ units, tables }: Pipeline): Dependents {
  const readers = new Map<string, string[]>();
  const titleOf = (key: string): string => tables.get(key)?.title ?? key;
  for (const unit of units) {
    const changed = changedBy(unit);
    for (const key of [...keysRead(unit.statement), ...unit.reads, ...changed.slice(0, -1)]) {
      for (const other of changed) append(readers, titleOf(key), titleOf(other));
    }
  }
  return (table = '') => {
    // A set is also iterated over what is added on the way.
    const found = new Set(readers.get(table));
    for (const title of found) for (const reader of readers.get(title) ?? []) found.add(reader);
    return [...found].filter((title) => title !== table);
  };
}

function findingOf(
  unit: Unit,
  pipeline: Pipeline,
  search: PipelineSearch,
  dependents: Dependents,
): PipelineFinding | undefined {
  const outcome = outcomeOf(unit, search, pipeline);
  if (outcome === undefined) return undefined;
  const { file, lowered, range, target } = unit;
  const { status, datasets, counterexample } = outcome;
  const given = pipeline.translations.given.get(file);
  const isWrong = status === 'mismatch' || status === 'engine-error';
  const remarks = outcome.diagnostics;
  const located =
    outcome.inTranslation && given
      ? inTranslation(remarks, file, given.source, range)
      : remarks
          .flatMap((it) => locateAll([it], lowered.span, file.document.source))
          .map((it) => ({ ...it, ...file.script.inFile(it) }));
  return {
    path: file.path,
    ...range,
    status,
    table: target?.title,
    affects: isWrong || status === 'not-checked' ? dependents(target?.title) : [],
    diagnostics: [...located, ...(isWrong ? file.script.warnings : [])],
    datasets,
    givenTables: [...search.tallyOf(unit).givenTables],
    ...(lowered.zone !== undefined && { timeZone: zoneName(lowered.zone) }),
    ...(counterexample && { counterexample }),
  };
}

/** transom's own translation of a dbt model is in no file, so its faults are put at the model. */
function inTranslation(
  diagnostics: readonly Diagnostic[],
  { script }: PreparedFile,
  source: SourceText,
  statement?: Range,
): VerifyDiagnostic[] {
  return locateAll(diagnostics, { start: 0, end: 0 }, source).map((it) => {
    const range = script.inFile(it, true);
    if (range !== undefined) return { ...it, ...range, inTranslation: true };
    return { ...it, ...(statement ?? { line: 1, column: 1, endLine: 1, endColumn: 1 }) };
  });
}

function unrendered({ path, script }: PreparedFile, dependents: Dependents): PipelineFinding[] {
  if (script.unrendered === undefined) return [];
  const { faults: diagnostics, table } = script.unrendered;
  const range = locateSpan({ start: 0, end: 0 }, new SourceText(''));
  const nothing = { datasets: NO_DATASETS, givenTables: [] };
  return [
    {
      path,
      ...range,
      status: 'not-checked',
      table,
      affects: dependents(table),
      diagnostics,
      ...nothing,
    },
  ];
}

function tablesOf(
  findings: readonly PipelineFinding[],
  { units, tables }: Pipeline,
  search: PipelineSearch,
): Report['tables'] {
  const seeded = new Set(seedsOf(search.program.actions).map(({ table }) => table.key));
  const own = new Map<string, PipelineFinding[]>();
  const upstream = new Map<string, PipelineFinding[]>();
  for (const finding of findings) {
    append(own, finding.table ?? '', finding);
    for (const title of finding.affects) append(upstream, title, finding);
  }
  const used = new Set(units.flatMap((unit) => [...keysRead(unit.statement), ...changedBy(unit)]));
  return [...used].flatMap((key) => {
    const name = tables.get(key)?.title ?? key;
    const [statements = [], earlier = []] = [own.get(name), upstream.get(name)];
    const isSeeded = seeded.has(key);
    const worst = BY_WEIGHT.flatMap((status) => statements.filter((it) => it.status === status))[0];
    const wrong = earlier.find(({ status }) => status === 'mismatch');
    const follows = worst?.status !== 'mismatch' && search.differing.has(key) ? wrong : undefined;
    const isAtFault = worst && BY_WEIGHT.indexOf(worst.status) <= BY_WEIGHT.indexOf('not-checked');
    const cause = follows ?? (isAtFault ? worst : earlier[0]);
    const status = follows?.status ?? worst?.status ?? (isSeeded ? 'seed' : 'unused');
    return {
      name,
      status,
      seeded: isSeeded,
      ...(cause && { cause: { path: cause.path, line: cause.line } }),
    };
  });
}
