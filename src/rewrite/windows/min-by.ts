// min_by and max_by over a window, by sorting the partition on the key.
import {
  call,
  caseWhen,
  cast,
  copy,
  integer,
  isNotNull,
  test,
  text,
  WHOLE_PARTITION,
  windowCall,
  windowSpec,
} from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import type { Expression, SortKey, WindowCall } from '#ir/target-tree';
import { BIGINT, INT, STRING } from '#ir/types';
import type { RewriteContext, RowsCall } from '#target';
import { NO_SPAN } from '#text';
import { describeInName } from '../blocks/expressions.js';
import type { Helpers } from '../blocks/helpers.js';
import { eachWindowCall, rewriteOf } from '../rewrite.js';
import { coversPartition } from './frames.js';

export const minByOverWindow = rewriteOf('minByOverWindow', {
  summary: 'Sorts the partition by the key, and picks the best row of each frame.',
  ...eachWindowCall(
    ({ name }) => name === 'minBy' || name === 'maxBy',
    (node, helpers, context) => copy(bestByKey(node, helpers, context), { span: node.span }),
  ),
});

function bestByKey(window: WindowCall, helpers: Helpers, context: RewriteContext): Expression {
  const [value, given] = window.args;
  if (value === undefined || given === undefined) return window;
  const { over, type } = window;
  const { bestFirst, ifKeyed } = orderByKey(window, given);
  const byKey = windowSpec(over.partitionBy, [bestFirst]);
  if (coversPartition(over)) return windowCall('first', [ifKeyed(value)], byKey, type);

  // The best row of a frame is the one with the lowest place in the whole partition.
  const noun = describeInName(given);
  const numbered = ifKeyed(windowCall('rowNumber', [], byKey, BIGINT));
  const place = helpers.add(`${noun}_place`, numbered, 'placed');
  if (!context.target.syntax.nthValueByRow) {
    if (type.kind === 'unknown') context.site(window, window.span).assumeType(value, 'text');
    return bestThroughText(window, value, place, helpers);
  }
  const lowest = windowCall('min', [place], over, BIGINT);
  const best = helpers.add(`best_${noun}_place`, lowest, 'best_places');
  const byPlace = { ...bestFirst, expression: place, descending: false };
  const partition = windowSpec(over.partitionBy, [byPlace], WHOLE_PARTITION);
  return windowCall('nthValue', [value, best], partition, type);
}

/** The order that puts the wanted row first, and a guard for the rows that do not take part. */
export function orderByKey(
  node: RowsCall,
  given: Expression,
): { bestFirst: SortKey; ifKeyed: (then: Expression) => Expression } {
  const key = node.filter === undefined ? given : caseWhen(node.filter, given);
  const descending = node.name === 'maxBy';
  return {
    bestFirst: { expression: key, descending, nullsFirst: false, span: NO_SPAN },
    ifKeyed: (then) => (mayBeNull(key) ? caseWhen(isNotNull(key), then) : then),
  };
}

const PLACE_DIGITS = 12;

/** Writes each value behind its place, so that the least text of a frame holds the wanted value. */
function bestThroughText(
  window: WindowCall,
  value: Expression,
  place: Expression,
  helpers: Helpers,
): Expression {
  const asText = (it: Expression): Expression =>
    it.type.kind === 'string' ? it : cast(it, STRING);
  const padded = call('padStart', [asText(place), integer(PLACE_DIGITS), text('0')], STRING);
  const prefixed = call('concat', [text('='), asText(value)], STRING);
  const marked = call('coalesce', [prefixed, text('')], STRING);
  const least = windowCall('min', [call('concat', [padded, marked], STRING)], window.over, STRING);
  const best = helpers.add(`best_${describeInName(value)}`, least, 'best_values');
  const hasValue = test('greater', call('length', [best], INT), integer(PLACE_DIGITS));
  const found = caseWhen(hasValue, call('substring', [best, integer(PLACE_DIGITS + 2)], STRING));
  return ['string', 'unknown'].includes(window.type.kind) ? found : cast(found, window.type);
}
