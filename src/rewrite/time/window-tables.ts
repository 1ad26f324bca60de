// A time window as a table function, which reads one named table and adds three columns to it.
import { copy, duration, groupKey, item, reference } from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import { exposedName, isAmong, relationColumns, windowColumns } from '#ir/inspect';
import { endBeforeLastInstant } from '#ir/streaming/flow';
import type { Expression, NamedRelation, Select, SelectItem, TimeWindow } from '#ir/target-tree';
import { instantType, isInstant, type TimestampType } from '#ir/types';
import type { RewriteContext } from '#target';
import { reads, replaceColumns, starsOf, usedColumns } from '../blocks/columns.js';
import { expressionsIn, transformClauses } from '../blocks/expressions.js';
import { Step } from '../blocks/step.js';
import { groupsByWindow, isKeyOn } from './bounds.js';

const BOUND_NAMES = ['window_start', 'window_end', 'window_time'] as const;
const BOUND_TYPE: TimestampType = { kind: 'timestamp', precision: 3 };

/** Undefined where a star over undeclared columns would pick up columns that it should not. */
export function asWindowTable(
  given: Select,
  source: TimeWindow,
  context: RewriteContext,
): Select | undefined {
  const [named, window] = withBoundNames(copy(given, { from: undefined }), source);
  const prepared = withNamedInput(named, window, context);
  if (prepared === undefined) return undefined;
  const [select, table] = prepared;
  const all = relationColumns(table);
  const isWhole = (columns: readonly Column[]): boolean =>
    columns.length === all.length && columns.every((column, index) => column === all[index]);
  const partial = starsOf(select).filter(({ columns }) => !isWhole(columns));
  if (partial.some(({ columns }) => columns.some(({ wildcard }) => wildcard))) return undefined;
  const items = select.items.flatMap((each): SelectItem[] =>
    each.kind === 'star' && partial.includes(each)
      ? each.columns.map((column) => item(column.name, reference(column)))
      : [each],
  );
  return copy(select, {
    items,
    from: copy(table, { writtenAs: 'table', tableFunction: spellingOf(table) }),
  });
}

export function spellingOf({ shape }: TimeWindow): TimeWindow['tableFunction'] {
  const name = shape.kind.toUpperCase();
  if (shape.kind === 'session') return { name, lengths: [shape.gap] };
  const step = shape.kind === 'tumble' ? [] : [shape.kind === 'hop' ? shape.slide : shape.step];
  const offset = shape.offset === 0n ? [] : [shape.offset];
  return { name, lengths: [...step, shape.size, ...offset].map(duration) };
}

function withBoundNames(select: Select, source: TimeWindow): [Select, TimeWindow] {
  const bound = (old: Column | undefined, name: string, type = BOUND_TYPE): Column =>
    old?.name === name ? old : newColumn(name, type, old?.nullable ?? false);
  const start = bound(source.start, BOUND_NAMES[0]);
  const end = bound(source.end, BOUND_NAMES[1]);
  const lastType = isInstant(source.time.type) ? instantType(BOUND_TYPE) : BOUND_TYPE;
  const last = bound(source.last, BOUND_NAMES[2], lastType);
  const window = copy(source, { start, end, last });
  const renames = new Map([
    [source.start, reference(start)],
    [source.end, reference(end)],
  ]);
  return [withLastInstant(replaceColumns(select, renames), window, last), window];
}

/** A group's last instant stays an event time only as the function's own column, and as a key. */
function withLastInstant(select: Select, window: TimeWindow, last: Column): Select {
  if (!groupsByWindow(select, window)) return select;
  const changed = transformClauses(select, (node) => {
    const end = endBeforeLastInstant(node);
    return end?.kind === 'column' && end.column === window.end ? reference(last, node.span) : node;
  });
  const keys = select.groupBy ?? [];
  if (changed === select || keys.some((key) => isKeyOn(key, [last]))) return changed;
  const position = keys.findLastIndex((key) => isKeyOn(key, [window.start, window.end])) + 1;
  return copy(changed, { groupBy: keys.toSpliced(position, 0, groupKey(reference(last))) });
}

/** A cast that only adds digits moves no time to another window. */
export function withoutWidening(time: Expression): Expression {
  if (time.kind !== 'cast' || !time.implicit) return time;
  const [from, to] = [time.operand.type, time.type];
  const widens = from.kind === 'timestamp' && to.kind === 'timestamp';
  return widens && from.precision <= to.precision ? time.operand : time;
}

function clashes({ name }: Column): boolean {
  return BOUND_NAMES.some((bound) => bound === name);
}

/** Makes the input one table, with the time and the keys among its columns. */
function withNamedInput(
  select: Select,
  window: TimeWindow,
  context: RewriteContext,
): [Select, TimeWindow] | undefined {
  const { input, shape } = window;
  const time = withoutWidening(window.time);
  const session = shape.kind === 'session' ? shape : undefined;
  const available = relationColumns(input);
  const isReady =
    [time, ...(session?.partitionBy ?? [])].every(({ kind }) => kind === 'column') &&
    session?.filter === undefined &&
    !available.some(clashes);
  if (isReady && (input.kind === 'table' || input.kind === 'cte' || input.kind === 'derived')) {
    return [select, copy(window, { time, input: asArgument(input, select, context) })];
  }
  const step = new Step(context);
  if (available.some(clashes)) {
    const owned = new Set(available);
    const used = [...usedColumns(select, time)].filter((column) => isAmong(column, owned));
    if (used.some(({ wildcard }) => wildcard)) return undefined;
    for (const column of used) {
      const name = clashes(column) ? context.freshName(`input_${column.name}`) : column.name;
      step.moved.set(column, step.addItem(item(name, reference(column))));
    }
  } else {
    step.carry(input, select);
  }
  const timeName = time.kind === 'column' ? undefined : context.freshName('event_time');
  const lifted = step.lift(time, timeName);
  const partitionBy = session?.partitionBy.map((key) => step.lift(key)) ?? [];
  // A computed key must be read from its column, for a group to be seen as one session.
  const keyed = transformClauses(select, (node) =>
    node.kind === 'column' || node.kind === 'literal' ? node : (step.find(node) ?? node),
  );
  // The bounds of a join belong with it, or the join would lose its event time.
  const movesWhere =
    session === undefined &&
    window.writtenAs === 'expression' &&
    input.kind === 'join' &&
    !reads(select.where, windowColumns(window));
  const where = movesWhere ? select.where : session?.filter;
  const table = step.finish('window_input', { from: input, where });
  const outer = replaceColumns(movesWhere ? copy(keyed, { where: undefined }) : keyed, step.moved);
  const newShape = session ? { ...session, partitionBy, filter: undefined } : shape;
  const named = hasSubquery(outer) ? asArgument(table, outer, context) : table;
  return [outer, copy(window, { input: named, time: lifted, shape: newShape })];
}

function hasSubquery(select: Select): boolean {
  return expressionsIn(select).some(({ kind }) => kind === 'subquery');
}

/** A subquery becomes a CTE, and a table's own name no longer qualifies its columns. */
function asArgument(input: NamedRelation, select: Select, context: RewriteContext): NamedRelation {
  const needsName =
    starsOf(select).some(({ qualifier }) => qualifier !== undefined) ||
    hasSubquery(select) ||
    expressionsIn(select).some((it) => it.kind === 'column' && it.qualifier !== undefined);
  const name = (): string => exposedName(input) ?? context.freshName('windowed');
  const alias = input.alias ?? (needsName ? name() : undefined);
  if (input.kind !== 'derived') return copy(input, { alias });
  return copy(input, { alias, stepName: input.stepName ?? 'window_input' });
}
