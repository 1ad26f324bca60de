// A project that is ready to be run on both sides, and its statements that cannot be.
import type { Statement } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { describeType } from '#ir/types';
import { DiagnosticError, diagnosticFor } from '#text';
import type { Plan } from '../plan.js';
import { requireRunnable } from '../subject.js';
import { columnsRead, mentionsIn } from './mentions.js';
import type { PreparedFile } from './read-project.js';
import type { ProjectSource } from './scripts.js';
import { Translations, Untranslated } from './translations.js';
import { orderProject, type OrderedProject, type Unit } from './units.js';

export interface Pipeline extends OrderedProject {
  readonly plan: Plan;
  readonly translations: Translations;
  /** By the key of a table, the columns that any statement reads, in lower case. */
  readonly columnsRead: ReadonlyMap<string, ReadonlySet<string>>;
  readonly obstacles: ReadonlyMap<Unit, Untranslated>;
}

/** `callers` are notebooks with no SQL, whose calls tell the order of others. */
export function pipelineOf(
  files: readonly PreparedFile[],
  callers: readonly Pick<ProjectSource, 'path' | 'text'>[],
  plan: Plan,
): Pipeline {
  const project = orderProject(files, callers);
  const translations = new Translations(project, files, plan);
  const obstacles = new Map<Unit, Untranslated>();
  for (const unit of project.units) {
    const obstacle = obstacleTo(unit, translations);
    if (obstacle !== undefined) obstacles.set(unit, obstacle);
  }
  return { ...project, plan, translations, columnsRead: columnsRead(project.units), obstacles };
}

function obstacleTo(unit: Unit, translations: Translations): Untranslated | undefined {
  const { statement, lowered, target } = unit;
  if (statement === undefined) {
    return lowered.diagnostics.some(({ severity }) => severity === 'error')
      ? new Untranslated(lowered.diagnostics)
      : undefined;
  }
  try {
    if (statement.kind === 'omitted' && statement.needed) {
      const message = 'This changes rows or columns in a way that verify cannot run.';
      throw new DiagnosticError('not-runnable', statement.span, message, 'Check it by hand.');
    }
    if (target === undefined && statement.kind !== 'query') return undefined;
    partsOf(statement).forEach(requireRunnable);
    requireStorable(unit, statement, translations);
    return translations.translate(unit);
  } catch (error) {
    return new Untranslated([diagnosticFor(error, lowered.span)]);
  }
}

function requireStorable(unit: Unit, statement: Statement, { writer }: Translations): void {
  const read = columnsRead([unit]);
  for (const { name, columns, computed, span } of mentionsIn(statement)) {
    const isStored = (column: unknown): boolean => computed.every((it) => it.column !== column);
    const column = columns.find(
      (it) =>
        it.wildcard ||
        (read.get(name.key)?.has(it.name.toLowerCase()) &&
          isStored(it) &&
          it.type.kind !== 'null' &&
          !writer.canStore(it.type)),
    );
    if (column === undefined) continue;
    const table = name.parts.map(({ text }) => text).join('.');
    const isUnknown = column.type.kind === 'unknown';
    const message = isUnknown
      ? `The ${column.wildcard ? `columns of ${table} are` : `type of ${table}.${column.name} is`} not known.`
      : `${table}.${column.name} is ${describeType(column.type)}, which verify cannot put in ${writer.target.title}.`;
    const help = 'Declare the table, in a --schema file, with types that both sides have.';
    throw new DiagnosticError(isUnknown ? 'unknown-type' : 'unsupported-type', span, message, help);
  }
}
