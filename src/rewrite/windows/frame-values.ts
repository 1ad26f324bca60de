// The last resort for an aggregate that the target cannot run over a window: collect the frame's
// values into an array, and aggregate that.
import { copy, item, makeTarget, reference, select, unnest } from '#ir/build';
import { newColumn } from '#ir/column';
import type { Aggregate, Expression, WindowCall } from '#ir/target-tree';
import { arrayType } from '#ir/types';
import type { RewriteContext } from '#target';
import { describeInName } from '../blocks/expressions.js';
import type { Helpers } from '../blocks/helpers.js';

export function aggregateFrameValues(
  window: WindowCall,
  name: Aggregate['name'],
  helpers: Helpers,
  context: RewriteContext,
): Expression {
  const [value, ...settings] = window.args;
  if (value === undefined) return window;
  noteCostOfFrame(window, context);
  const { type, span, distinct } = window;
  const collected: WindowCall = copy(window, {
    name: 'collect',
    args: [value],
    distinct: false,
    type: arrayType(value.type),
  });
  const column = newColumn(context.freshName('frame_value'), value.type, false);
  const collection = helpers.add(`${describeInName(value)}_in_frame`, collected, 'frames');
  const values = unnest(collection, column);
  const args = [reference(column), ...settings];
  const result: Aggregate = makeTarget.aggregate({ name, args, distinct, type, span });
  const query = copy(select([{ ...item('', result), naming: 'invented' }], values), {
    groupBy: [],
  });
  return makeTarget.subquery({ test: 'scalar', operands: [], query, type, span });
}

export function noteCostOfFrame(window: WindowCall, context: RewriteContext): void {
  const message = `${context.target.title} reads the whole frame again for each row here.`;
  const help =
    'The time grows with the rows times the width of the frame, so keep the frame narrow.';
  context.note(window.span, 'quadratic-form', message, help);
}
