// TUMBLE, HOP, CUMULATE and SESSION as tables in FROM.
import { copy, make } from '#ir/build';
import { newColumn } from '#ir/column';
import type { WindowShape } from '#ir/source-tree';
import type * as syntax from '#syntax/tree/index';
import { lowerRowValue, newClause, type Clause } from '../clause.js';
import { nameOf, type Environment } from '../environment.js';
import { lowerRelation } from '../from/from.js';
import { asSubquery, isNamed, unknownRelation } from '../from/relations.js';
import type { Position, Source } from '../from/relations.js';
import { newRange, Scope } from '../names/scope.js';
import { builtInName, isPlainCall } from '../syntax-search.js';
import {
  boundType,
  FALLBACK_SHAPE,
  lastTimeType,
  lowerFixedShape,
  lowerGap,
  lowerTime,
  reportArguments,
  type ShapeKind,
} from './shapes.js';

/** The parameters of each function, in order. Only OFFSET is optional. */
const PARAMETERS: Readonly<Record<ShapeKind, readonly string[]>> = {
  tumble: ['DATA', 'TIMECOL', 'SIZE', 'OFFSET'],
  hop: ['DATA', 'TIMECOL', 'SLIDE', 'SIZE', 'OFFSET'],
  cumulate: ['DATA', 'TIMECOL', 'STEP', 'SIZE', 'OFFSET'],
  session: ['DATA', 'TIMECOL', 'GAP'],
};

type Arguments = ReadonlyMap<string, syntax.Expression>;

export function windowTableKind(call: syntax.Call, env: Environment): ShapeKind | undefined {
  const name = builtInName(call);
  const isWindow = env.source.time.windows === 'bounds' && Object.hasOwn(PARAMETERS, name);
  return isWindow ? (name as ShapeKind) : undefined;
}

export function lowerWindowTable(
  node: syntax.TableFunction,
  kind: ShapeKind,
  position: Position,
): Source {
  const { env, padded } = position;
  const args = matchArguments(node.call, PARAMETERS[kind]);
  const data = tableArgument(args?.get('DATA'));
  const timeColumn = descriptorColumn(args?.get('TIMECOL'));
  const hasStrayClause = data?.orderBy ?? (kind === 'session' ? undefined : data?.partitionBy);
  if (!args || !data || !timeColumn || hasStrayClause) {
    reportArguments(node.call, usageOf(kind), env);
    return unknownRelation(node, position);
  }

  const lowered = lowerRelation(data.relation, position);
  const source = isNamed(lowered.relation) ? lowered : asSubquery(lowered, undefined, position);
  const rows = newClause(env, source.scope);
  const time = lowerTime(timeColumn, rows);
  const shape = lowerShape(kind, args, data, rows) ?? FALLBACK_SHAPE;
  const start = newColumn('window_start', boundType(time, env), padded);
  const end = newColumn('window_end', boundType(time, env), padded);
  const last = newColumn('window_time', lastTimeType(time), padded);

  const alias = node.alias && nameOf(node.alias.name, env);
  const input =
    alias !== undefined && isNamed(source.relation)
      ? copy(source.relation, { alias })
      : source.relation;
  const { span } = node;
  const bounds = { start, end, last };
  const relation = make.timeWindow({ input, time, shape, ...bounds, writtenAs: 'table', span });
  const [inner] = source.scope.ranges;
  const path = alias === undefined ? (inner?.path ?? []) : [alias];
  const range = newRange(path, [...source.scope.columns, start, end, last], env, {
    pathColumn: inner?.pathColumn,
  });
  const result = { relation, scope: Scope.of(range) };
  return node.alias?.columns === undefined ? result : asSubquery(result, node.alias, position);
}

function usageOf(kind: ShapeKind): string {
  if (kind === 'session') return 'TABLE data [PARTITION BY key], DESCRIPTOR(time), gap';
  const lengths = PARAMETERS[kind].slice(2, -1).join(', ').toLowerCase();
  return `TABLE data, DESCRIPTOR(time), ${lengths} [, offset]`;
}

/** The arguments by parameter, or undefined if one is missing, repeated or unknown. */
function matchArguments(call: syntax.Call, parameters: readonly string[]): Arguments | undefined {
  const args = new Map<string, syntax.Expression>();
  for (const [index, argument] of call.args.entries()) {
    const isNamed = argument.kind === 'named-argument';
    const name = isNamed ? argument.name.text.toUpperCase() : parameters[index];
    if (name === undefined || !parameters.includes(name) || args.has(name)) return undefined;
    args.set(name, isNamed ? argument.value : argument);
  }
  const isComplete = parameters.every((name) => name === 'OFFSET' || args.has(name));
  return isComplete && isPlainCall(call) ? args : undefined;
}

function tableArgument(node: syntax.Expression | undefined): syntax.TableArgument | undefined {
  if (node?.kind !== 'subquery') return node?.kind === 'table-argument' ? node : undefined;
  const { query, span } = node;
  const relation = { kind: 'derived', query, lateral: false, span } as const;
  return { kind: 'table-argument', relation, span };
}

function descriptorColumn(node: syntax.Expression | undefined): syntax.Expression | undefined {
  if (node?.kind !== 'call' || builtInName(node) !== 'descriptor') return undefined;
  const [column, ...others] = node.args;
  const isName = column?.kind === 'column' || column?.kind === 'placeholder';
  return isName && others.length === 0 ? column : undefined;
}

function lowerShape(
  kind: ShapeKind,
  args: Arguments,
  data: syntax.TableArgument,
  rows: Clause,
): WindowShape | undefined {
  const size = args.get('SIZE') ?? args.get('GAP');
  if (size === undefined) return undefined;
  if (kind !== 'session') {
    const stride = args.get('SLIDE') ?? args.get('STEP');
    return lowerFixedShape(kind, { size, stride, offset: args.get('OFFSET') }, rows);
  }
  const partitionBy = (data.partitionBy?.keys ?? [])
    .flatMap(({ expression }) => (expression.kind === 'row' ? expression.items : [expression]))
    .map((key) => lowerRowValue(key, rows, 'PARTITION BY'));
  const gap = lowerGap(size, rows);
  return gap && { kind, gap, partitionBy };
}
