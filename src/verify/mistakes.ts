// The familiar ways of getting a translation wrong, each as a change to the source query. Where the
// changed query gives just what the engine gave, that is the likely cause. `mutants/` adds the
// ordinary slips to these, to measure what a search can see.
import {
  call,
  cast,
  copy,
  DEFAULT_FRAME,
  duration,
  integer,
  literal,
  make,
  WHOLE_PARTITION,
} from '#ir/build';
import { floorRemainder } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Expression, Frame, JoinType, SortKey } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { isFunctionCall, type Node } from '#ir/traverse';
import { BIGINT, BOOLEAN, DOUBLE, TIMESTAMP } from '#ir/types';
import { zoneMistakes } from './zone-mistakes.js';

/** The node as each form of a mistake would have it. */
type Change = (node: Node) => readonly Node[];

export interface Mistake {
  readonly code: string;
  readonly message: string;
  readonly apply: Change;
}

const { day: DAY } = MICROSECONDS;
/** 2000-01-01, the Monday after it, 2001-01-01, and the Sunday and Monday after 1970-01-01. */
const ORIGINS = [0n, 10_957n * DAY, 10_959n * DAY, 11_323n * DAY, 3n * DAY, 4n * DAY];

/** Each name of a pair is taken for the other. */
export function renaming(...pairs: readonly (readonly [string, string])[]): Change {
  return (node) => {
    if (!isFunctionCall(node)) return [];
    const found = pairs.filter((pair) => pair.some((name) => name === node.name));
    return found.map(([a, b]) => copy(node as Node, { name: node.name === a ? b : a }));
  };
}

function resorting(change: (key: SortKey) => SortKey): Change {
  const variants = (keys: readonly SortKey[] = []): SortKey[][] => [
    ...keys.map((key, index) => keys.with(index, change(key))),
    ...(keys.length > 1 ? [keys.map(change)] : []),
  ];
  return (node) => {
    if ('orderBy' in node) return variants(node.orderBy).map((orderBy) => copy(node, { orderBy }));
    if (node.kind !== 'window') return [];
    const { over } = node;
    return variants(over.orderBy).map((orderBy) => copy(node, { over: { ...over, orderBy } }));
  };
}

function reframing(change: (frame: Frame) => readonly Frame[]): Change {
  return (node) =>
    node.kind === 'window'
      ? change(node.over.frame).map((frame) => copy(node, { over: { ...node.over, frame } }))
      : [];
}

function nudgedBounds(frame: Frame): Frame[] {
  return (['start', 'end'] as const).flatMap((side) => {
    const bound = frame[side];
    if (!('offset' in bound)) return [];
    const size = exactValue(bound.offset) ?? -2n;
    return [size - 1n, size + 1n]
      .filter((other) => other >= 0n)
      .map((other) => ({
        ...frame,
        [side]: { ...bound, offset: literal(other, bound.offset.type) },
      }));
  });
}

/** A time before 1970 moved up to the next multiple of the size, as truncating division moves it. */
function truncatedTime(time: Expression, size: bigint): Expression {
  const isEarly = call('less', [time, literal(0n, TIMESTAMP)], BOOLEAN);
  const later = call('addInterval', [time, duration(size - 1n)], TIMESTAMP);
  const arms = [{ when: isEarly, then: later }];
  return make.case({ arms, otherwise: time, type: TIMESTAMP, span: time.span });
}

const OTHER_JOINS: Partial<Record<JoinType, readonly JoinType[]>> = {
  inner: ['left'],
  left: ['inner'],
  right: ['inner'],
  full: ['left', 'right', 'inner'],
};

const MISTAKES: readonly Mistake[] = [
  {
    code: 'null-order',
    message: 'NULLs sort at the other end. Say NULLS FIRST or NULLS LAST as the source has it.',
    apply: resorting((key) => ({ ...key, nullsFirst: !key.nullsFirst })),
  },
  {
    code: 'ignore-nulls',
    message: 'One side passes over NULLs and the other does not. Check IGNORE NULLS.',
    apply: (node) =>
      (node.kind === 'window' || node.kind === 'aggregate') &&
      /^(lag|lead|first|last|nthValue)$/.test(node.name)
        ? [copy(node, { ignoreNulls: !node.ignoreNulls })]
        : [],
  },
  {
    code: 'default-frame',
    message:
      "The frame differs. With ORDER BY and no frame, it is RANGE from the partition's start to the current row and its peers.",
    apply: reframing(({ span }) =>
      span === undefined ? [{ ...DEFAULT_FRAME, unit: 'rows' }, WHOLE_PARTITION] : [DEFAULT_FRAME],
    ),
  },
  {
    code: 'frame-unit',
    message:
      'ROWS and RANGE are mixed up. RANGE goes by value and takes in peers; ROWS counts rows.',
    apply: reframing((frame) => {
      const offsets = [frame.start, frame.end].flatMap((it) => ('offset' in it ? it.offset : []));
      if (frame.unit === 'rows') return offsets.length === 0 ? [{ ...frame, unit: 'range' }] : [];
      const areCounts = offsets.every(({ type }) => type.kind === 'integer');
      return areCounts ? [{ ...frame, unit: 'rows' }] : [];
    }),
  },
  {
    code: 'frame-bound',
    message: 'A bound of the frame is off by one. Both bounds are inside the frame.',
    apply: reframing(nudgedBounds),
  },
  {
    code: 'integer-division',
    message: 'One side divides whole numbers to a whole number, and the other keeps the fraction.',
    apply: (node) => {
      if (!isFunctionCall(node)) return [];
      if (node.name === 'divide' || node.name === 'average') {
        const truncated = call('truncate', [node, integer(0)], node.type);
        return node.type.kind === 'interval' ? [] : [truncated];
      }
      if (node.name === 'truncatedAverage') return [copy(node, { name: 'average', type: DOUBLE })];
      const args = node.args.map((argument) => cast(argument, DOUBLE));
      return node.name === 'quotient' ? [copy(node, { name: 'divide', args, type: DOUBLE })] : [];
    },
  },
  {
    code: 'before-1970',
    message: 'Division truncates toward zero, so a time before 1970 moves up. It must be floored.',
    apply: (node) => {
      if (node.kind === 'timeWindow' && node.shape.kind !== 'session') {
        const size = node.shape.kind === 'hop' ? node.shape.slide : node.shape.size;
        return [copy(node, { time: truncatedTime(node.time, size) })];
      }
      if (node.kind !== 'call' || node.name !== 'toEpoch' || node.field !== 'second') return [];
      const args = node.args.map((time) => truncatedTime(time, MICROSECONDS.second));
      return [copy(node, { args })];
    },
  },
  {
    code: 'bucket-origin',
    message:
      'The windows count from another origin. In the source it is 1970-01-01 00:00:00 plus the offset.',
    apply: (node) => {
      if (node.kind !== 'timeWindow' || node.shape.kind === 'session') return [];
      const { shape } = node;
      const offsets = [-shape.offset, ...ORIGINS, ...ORIGINS.map((it) => it + shape.offset)];
      const period = shape.kind === 'hop' ? shape.slide : shape.size;
      return [...new Set(offsets.map((offset) => floorRemainder(offset, period)))]
        .filter((offset) => (offset - shape.offset) % period !== 0n)
        .map((offset) => copy(node, { shape: { ...shape, offset } }));
    },
  },
  {
    code: 'session-gap',
    message:
      'A row exactly one gap after the last starts a new session. In the source it joins on.',
    apply: (node) => {
      if (node.kind !== 'timeWindow' || node.shape.kind !== 'session') return [];
      const gap = exactValue(node.shape.gap);
      if (gap === undefined) return [];
      return [copy(node, { shape: { ...node.shape, gap: duration(gap - 1n) } })];
    },
  },
  {
    code: 'time-difference',
    message:
      'One side counts the whole units between two times, and the other the starts of a unit.',
    apply: (node) => {
      if (node.kind !== 'call' || node.name !== 'unitsBetween') return [];
      const start = (time: Expression): Expression =>
        copy(call('truncateTime', [time], time.type), { field: node.field });
      return [copy(node, { args: node.args.map(start) })];
    },
  },
  {
    code: 'boundary',
    message: 'A comparison takes in the boundary on one side and leaves it out on the other.',
    apply: renaming(['less', 'lessOrEqual'], ['greater', 'greaterOrEqual']),
  },
  {
    code: 'rounding',
    message: 'The rounding differs: of halves, of negative numbers, or in a cast to an integer.',
    apply: (node) => {
      if (node.kind !== 'cast')
        return renaming(['round', 'roundEven'], ['round', 'truncate'])(node);
      const { operand, type } = node;
      if (type.kind !== 'integer' || !['float', 'decimal'].includes(operand.type.kind)) return [];
      return (['round', 'roundEven', 'floor'] as const).map((name) => {
        const rounded = call(name, [operand, integer(0)], name === 'floor' ? BIGINT : operand.type);
        return copy(node, { operand: rounded });
      });
    },
  },
  {
    code: 'remainder-sign',
    message: 'The remainder of a negative number has the other sign.',
    apply: renaming(['remainder', 'positiveRemainder']),
  },
  {
    code: 'ranking',
    message: 'Another ranking function is used, which numbers peers differently.',
    apply: renaming(
      ['rank', 'denseRank'],
      ['rank', 'rowNumber'],
      ['denseRank', 'rowNumber'],
      ['percentRank', 'cumeDist'],
    ),
  },
  {
    code: 'sample-or-population',
    message: 'One side has the statistic of a sample, and the other that of the population.',
    apply: renaming(
      ['stddevSample', 'stddevPopulation'],
      ['varianceSample', 'variancePopulation'],
      ['covarianceSample', 'covariancePopulation'],
    ),
  },
  {
    code: 'null-handling',
    message: 'A NULL argument is treated differently: one side passes over it, or finds it equal.',
    apply: (node) => {
      if (node.kind === 'call' && node.name === 'concat') {
        const args = [literal('', node.type), ...node.args];
        return [copy(node, { name: 'concatWithSeparator', args })];
      }
      return renaming(
        ['greatest', 'strictGreatest'],
        ['least', 'strictLeast'],
        ['equal', 'notDistinct'],
        ['collect', 'collectWithNulls'],
      )(node);
    },
  },
  {
    code: 'duplicates',
    message: 'One side keeps duplicates and the other removes them. Check DISTINCT and ALL.',
    apply: (node) => {
      if (node.kind === 'setOperation') return [copy(node, { all: !node.all })];
      return 'distinct' in node && node.distinct ? [copy(node, { distinct: false })] : [];
    },
  },
  {
    code: 'join-type',
    message: 'Rows with no match are kept on one side and lost on the other. Check the join.',
    apply: (node) =>
      (node.kind === 'join' ? node.steps : []).flatMap((step, index, steps) =>
        (OTHER_JOINS[step.type] ?? []).map((type) =>
          copy(node, { steps: steps.with(index, { ...step, type }) }),
        ),
      ),
  },
  {
    code: 'sort-direction',
    message: 'A sort key runs in the other direction.',
    apply: resorting((key) => ({ ...key, descending: !key.descending })),
  },
];

export function familiarMistakes(zone: Zone): Mistake[] {
  return [...zoneMistakes(zone), ...MISTAKES];
}
