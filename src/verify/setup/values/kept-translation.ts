// The translation under test is the one that the user will run: made with the placeholders in it.
import { partsOf } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import type { LoweredStatement } from '#lower/script';
import { emitStatement } from '#rewrite/emit';
import { gradeOf } from '#text';
import { loweredFor } from '#translate/own-dialect/own-engine';
import type { Plan } from '../../plan.js';
import { FILES_PREFIX, flattened } from '../../source-statements.js';
import type { ReadWithValues } from './index.js';

/** Each statement as `translate` reads it, or with its values where that cannot be run. */
export function statementsToTranslate({
  document,
  kept,
  plan,
}: ReadWithValues): LoweredStatement[] {
  const filled = flattened(loweredFor(plan.target, document).statements);
  const { madeUp } = plan;
  if (madeUp === undefined || document.source.text !== kept.source.text) return filled;
  const byStart = (statements: LoweredStatement[]): Map<number, LoweredStatement[]> => {
    const groups = new Map<number, LoweredStatement[]>();
    for (const it of statements)
      groups.set(it.span.start, [...(groups.get(it.span.start) ?? []), it]);
    return groups;
  };
  const own = byStart(flattened(loweredFor(plan.target, kept).statements));
  const groups = byStart(filled);
  return filled.map((lowered) => {
    // Its value goes into other statements, which may not be pasted into.
    if (lowered.statement?.kind === 'setVariable') return lowered;
    const [group = [], others = []] = [groups, own].map((it) => it.get(lowered.span.start));
    const other = others.length === group.length ? others[group.indexOf(lowered)] : undefined;
    const isAlike = other !== undefined && outline(other) === outline(lowered);
    return isAlike && madeUp.canBePastedInto(other.span) && isTranslated(other, plan)
      ? other
      : lowered;
  });
}

/** The kind of the statement, and the files that it reads, whose tables are named after their paths. */
function outline({ statement }: LoweredStatement): string {
  const tables = (statement ? partsOf(statement) : []).flatMap((part) => nodesOf(part, 'table'));
  const names = tables.map(({ name }) => name.parts[0]?.text ?? '');
  return [statement?.kind, ...names.filter((name) => name.startsWith(FILES_PREFIX))].join();
}

function isTranslated({ statement, diagnostics, zone }: LoweredStatement, plan: Plan): boolean {
  if (statement === undefined || gradeOf(diagnostics) === 'refused') return false;
  const { target, collation, approximateDecimals } = plan;
  const emitted = emitStatement(statement, target, { collation, approximateDecimals, zone });
  return gradeOf(emitted.diagnostics) !== 'refused';
}
