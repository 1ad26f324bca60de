// IGNORE NULLS through a running count of the values that are not NULL. Rows with the same count
// form a run that holds one such value, so a window over the count finds it in linear time.
import {
  ascending,
  call,
  caseWhen,
  copy,
  integer,
  isNotNull,
  test,
  windowCall,
  windowSpec,
} from '#ir/build';
import { exactValue, mayBeNull } from '#ir/inspect';
import type { Expression, Frame, FrameBound, WindowCall, WindowSpec } from '#ir/target-tree';
import { arrayType, BIGINT } from '#ir/types';
import type { Target } from '#target';
import { describeInName } from '../blocks/expressions.js';
import type { Helpers } from '../blocks/helpers.js';
import { eachWindowCall, rewriteOf } from '../rewrite.js';
import { EARLIER_ROWS } from './frames.js';

const START: FrameBound = { kind: 'unboundedPreceding' };
const HERE: FrameBound = { kind: 'currentRow' };
const END: FrameBound = { kind: 'unboundedFollowing' };
const SO_FAR: Frame = { unit: 'rows', start: START, end: HERE };

export const ignoreNulls = rewriteOf('ignoreNulls', {
  summary: 'Counts the values that are not NULL, and finds the wanted one by that count.',
  ...eachWindowCall(
    (node) => node.ignoreNulls === true,
    (node, helpers, { target }) => skipNulls(node, helpers, target),
  ),
});

export function skipNulls(window: WindowCall, helpers: Helpers, target?: Target): Expression {
  const [value, position, fallback] = window.args;
  const n = exactValue(position) ?? 1n;
  if (value === undefined || !mayBeNull(value) || n === 0n)
    return copy(window, { ignoreNulls: false });
  const runs = new Runs(window, value, helpers, target?.syntax.maxRejectsSomeTypes === true);
  const found = (target?.syntax.maxTakesArrays && latestNumber(window, value, n)) || runs.find(n);
  const result = fallback === undefined ? found : call('coalesce', [found, fallback], window.type);
  return copy(result, { span: window.span });
}

/**
 * Where the keys and the value fit in one array of numbers, the greatest such array so far ends in
 * the latest value. That saves the second sort.
 */
function latestNumber(window: WindowCall, value: Expression, n: bigint): Expression | undefined {
  const { name, over } = window;
  const frame =
    name === 'lag' && n === 1n ? EARLIER_ROWS : name === 'last' ? over.frame : undefined;
  const keys = over.orderBy.map((key) => key.expression);
  const fits =
    ['integer', 'decimal'].includes(value.type.kind) &&
    keys.length > 0 &&
    over.orderBy.every((key) => !key.descending) &&
    keys.every((key) => key.type.kind === 'integer' && !mayBeNull(key));
  if (!fits || frame?.start.kind !== START.kind) return undefined;
  const type = value.type.kind === 'integer' ? BIGINT : value.type;
  const pair = call('array', [...keys, value], arrayType(type));
  const spec = breakingTies({ ...over, frame, name: undefined }, value);
  const latest = windowCall('max', [pair], spec, pair.type);
  const filtered = copy(latest, { filter: isNotNull(value) });
  return copy(call('element', [filtered, integer(keys.length + 1)], type), { lenient: true });
}

/** Orders tied rows so that the greatest array is also the one that the frame would end on. */
function breakingTies(over: WindowSpec, value: Expression): WindowSpec {
  const { unit, end } = over.frame;
  if (unit === 'rows') return { ...over, orderBy: [...over.orderBy, ascending(value)] };
  if (end.kind !== HERE.kind) return over;
  // With the greatest first, ROWS gives all peers the same value, and need not look ahead for them.
  const greatestFirst = { ...ascending(value), descending: true, nullsFirst: false };
  return { ...over, orderBy: [...over.orderBy, greatestFirst], frame: SO_FAR };
}

class Runs {
  constructor(
    private readonly window: WindowCall,
    private readonly value: Expression,
    private readonly helpers: Helpers,
    private readonly maxNeedsKnownType: boolean,
  ) {}

  find(n: bigint): Expression {
    const { name, over } = this.window;
    const { unit, start, end } = over.frame;
    if (name === 'lag') return this.inRun(EARLIER_ROWS, { kind: 'preceding', offset: integer(n) });
    if (name === 'lead') return this.inRun(SO_FAR, { kind: 'following', offset: integer(n) });
    if (name === 'last') {
      const filled = this.inOwnRun({ unit, start: START, end: HERE });
      const isForwardFill = start.kind === START.kind && end.kind === HERE.kind;
      return isForwardFill ? filled : this.atEdge('last', filled, 1n);
    }
    if (start.kind === START.kind) {
      const nth = caseWhen(test('equal', this.count(SO_FAR), integer(n)), this.value);
      return this.onlyValue(nth, over);
    }
    if (n > 1n) return this.atEdge('first', this.nthFromHere(n), n);
    const filled = this.inOwnRun({ unit, start: HERE, end: END });
    const isBackFill = start.kind === HERE.kind && end.kind === END.kind;
    return isBackFill ? filled : this.atEdge('first', filled, 1n);
  }

  /** The one value in a frame that is not NULL. */
  private onlyValue(value: Expression, over: WindowSpec): Expression {
    const { type } = this.value;
    if (type.kind !== 'unknown' || !this.maxNeedsKnownType)
      return windowCall('max', [value], over, type);
    const values = windowCall('collectWithNulls', [value], over, arrayType(type));
    const first = call('element', [copy(values, { filter: isNotNull(value) }), integer(1)], type);
    return copy(first, { lenient: true });
  }

  private count(frame: Frame): Expression {
    const over = { ...this.window.over, frame, name: undefined };
    const counted = windowCall('count', [this.value], over, BIGINT);
    return this.helpers.add(`${describeInName(this.value)}_run`, counted, 'runs');
  }

  private inOwnRun(counted: Frame): Expression {
    const over = windowSpec([...this.window.over.partitionBy, this.count(counted)]);
    return this.onlyValue(this.value, over);
  }

  private inRun(counted: Frame, bound: FrameBound): Expression {
    const frame: Frame = { unit: 'range', start: bound, end: bound };
    const over = windowSpec(this.window.over.partitionBy, [ascending(this.count(counted))], frame);
    return this.onlyValue(this.value, over);
  }

  private nthFromHere(n: bigint): Expression {
    const { partitionBy, orderBy, frame } = this.window.over;
    const ahead = this.inRun(EARLIER_ROWS, { kind: 'following', offset: integer(n - 1n) });
    if (frame.unit === 'rows') return ahead;
    // A RANGE frame may start on any of a set of peers, so all take the value of the first.
    const peers = [...partitionBy, ...orderBy.map((key) => key.expression)];
    const over = windowSpec(peers, [ascending(this.count(EARLIER_ROWS))]);
    return windowCall('first', [this.filledColumn(ahead)], over, this.value.type);
  }

  /** A filled value at one end of the frame is the answer, if the frame has enough values. */
  private atEdge(edge: 'first' | 'last', filled: Expression, needed: bigint): Expression {
    const { over } = this.window;
    const found = windowCall(edge, [this.filledColumn(filled)], over, this.value.type);
    if (edge === 'last' && over.frame.start.kind === START.kind) return found;
    const available = windowCall('count', [this.value], over, BIGINT);
    return caseWhen(test('greaterOrEqual', available, integer(needed)), found);
  }

  private filledColumn(filled: Expression): Expression {
    return this.helpers.add(`${describeInName(this.value)}_filled`, filled, 'filled');
  }
}
