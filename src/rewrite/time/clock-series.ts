// Series of instants that step by a zone's days or months, where each becomes a row.
import { copy, reference } from '#ir/build';
import { changedColumn } from '#ir/column';
import { namedRelations } from '#ir/inspect';
import type { Column, Expression, Select, Unnest } from '#ir/target-tree';
import { nodesOf } from '#ir/traverse';
import { isInstant } from '#ir/types';
import type { RewritePass } from '#target';
import { replaceColumns } from '../blocks/columns.js';
import { replaceNode } from '../blocks/wrap.js';
import { sidesOfUsing } from '../clauses/using.js';
import { eachNode } from '../rewrite.js';
import { withoutInstants } from '../zoned/moves.js';

/** What a move to an instant is given, if the expression is such a move. */
type MovedTime = (move: Expression) => Expression | undefined;

const clockOfMove: MovedTime = (move) =>
  move.kind === 'call' && move.name === 'eitherToUtc' ? move.args[0] : undefined;

export const clockSeries: RewritePass = {
  name: 'clock-series',
  phase: 'rewrite',
  summary:
    "An exploded sequence of a zone's days or months is made on its clocks, and each row then becomes an instant.",
  ...eachNode(
    { select: (select: Select) => seriesIn(select, clockOfMove) !== undefined },
    (select) => withSeriesOfClocks(select, clockOfMove),
  ),
};

/** Moves each row of a series, so that the target can still make the rows without an array. */
export function withSeriesOfClocks(select: Select, movedTime: MovedTime): Select {
  const series = seriesIn(select, movedTime);
  const element = series?.unnest.columns.at(-1);
  if (series === undefined || element === undefined) return select;
  const { unnest, sequence, move, parameter } = series;
  const clock = changedColumn(element, { type: withoutInstants(element.type) });
  const clocks = copy(unnest, { collection: sequence, columns: unnest.columns.with(-1, clock) });
  const instant = replaceColumns(move, new Map([[parameter, reference(clock)]]));
  const moved = replaceColumns(replaceNode(select, unnest, clocks), new Map([[element, instant]]));
  return withSeriesOfClocks(moved, movedTime);
}

interface Series {
  readonly unnest: Unnest;
  readonly sequence: Expression;
  /** Makes an instant of the parameter. */
  readonly move: Expression;
  readonly parameter: Column;
}

function seriesIn(select: Select, movedTime: MovedTime): Series | undefined {
  for (const unnest of namedRelations(select.from)) {
    if (unnest.kind !== 'unnest' || isJoinedByName(unnest, select)) continue;
    const array = unnest.collection;
    const [sequence, each] =
      array.kind === 'call' && array.name === 'arrayTransform' ? array.args : [];
    if (sequence?.kind !== 'call' || sequence.name !== 'sequence' || each?.kind !== 'lambda')
      continue;
    const moved = movedTime(each.body);
    if (
      moved?.kind === 'column' &&
      moved.column === each.parameters[0] &&
      isInstant(each.body.type)
    )
      return { unnest, sequence, move: each.body, parameter: moved.column };
  }
  return undefined;
}

/** USING takes a column as it is, so that must hold the instants. */
function isJoinedByName({ columns }: Unnest, select: Select): boolean {
  return nodesOf(select, 'join')
    .flatMap(({ steps }) => sidesOfUsing(steps))
    .some((side) => columns.includes(side));
}
