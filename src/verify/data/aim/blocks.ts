// One row of a SELECT, with the other rows of its group and of its windows.
import { at, cached } from '#interpret/value';
import { exactValue, groupingKeys, outputColumns } from '#ir/inspect';
import type { Aggregate, Column, Expression, Select, WindowCall } from '#ir/source-tree';
import { ownExpressions } from '#ir/traverse';
import { BOOLEAN } from '#ir/types';
import { choiceKey, SIZE, within, type Place, type ResultRow } from './draft.js';
import { termOf, type Scope } from './expressions.js';
import { relationRow } from './relations.js';
import { besides } from './siblings.js';
import {
  all,
  allAlike,
  blaming,
  Constant,
  isNull,
  not,
  OverMembers,
  termsUnder,
  unlike,
  type Term,
} from './terms.js';

const LONGEST_LIMIT = 100;
const LONGEST_REACH = 40;
/** A group is compared with this many before it. The keys of further ones are drawn to differ. */
const MOST_COMPARED = 4;
/** A group grows on request only while all its rows together have about this many terms. */
const MOST_TERMS_OF_GROUP = 6000;

/** A row at some stage of a block. */
interface Stage {
  readonly scope: Scope;
  readonly conditions: readonly Term[];
}

/** A row and those beside it, the row itself first. */
interface Company {
  readonly stages: readonly Stage[];
  /** The keys of the choices of its size and of the table that varies. */
  readonly choices: readonly [size: string, ...others: string[]];
}

export function selectRow(select: Select, place: Place): ResultRow {
  const { draft } = place;
  const isTarget = draft.steersAt(select);
  const sources = new Set<string>();
  const own = grouped(select, { ...place, sources });
  let peers: Company | undefined;
  const overRows = (call: Aggregate | WindowCall): Term => {
    if (call.kind === 'aggregate') return termOf(call, own.scope);
    peers ??= company(own, within(place, 'peers'), sources, select, (at) => {
      const peer = grouped(select, { ...at, path: place.path });
      return { ...peer, scope: withItems(select, peer.scope) };
    });
    return windowTerm(call, [{ ...own, scope }, ...peers.stages.slice(1)], peers);
  };
  const scope = withItems(select, {
    ...own.scope,
    overRows: (call) => (call.kind === 'window' ? overRows(call) : aggregateOf(call, own.scope)),
  });
  const outputs = outputColumns(select);
  const output = (position: number): Term => columnOf(at(outputs, position), scope);
  const conditions = [...own.conditions, ...conditionsOf(select.qualify, scope)];
  for (const source of sources) place.sources.add(source);
  if (isTarget) addRivals(select, place, sources, scope);
  else if (select.orderBy.some(({ expression }) => draft.setting.leadsToTarget(expression))) {
    addRivals(select, place, sources, scope);
  }
  return { output, conditions };
}

function aggregateOf(call: Aggregate, { overRows }: Scope): Term {
  return overRows?.(call) ?? new Constant(null, call.type);
}

function columnOf(column: Column, scope: Scope): Term {
  return scope.column(column) ?? scope.place.outer?.(column) ?? new Constant(null, column.type);
}

function conditionsOf(condition: Expression | undefined, scope: Scope): Term[] {
  return condition ? [termOf(condition, scope)] : [];
}

/** Lets expressions read the block's own select items. */
function withItems({ items }: Select, input: Scope): Scope {
  const terms = new Map<Column, Term | undefined>();
  const find = (column: Column): Term | undefined => {
    const item = items.find((it) => it.kind === 'expression' && it.column === column);
    return item?.kind === 'expression' ? termOf(item.expression, scope) : input.column(column);
  };
  const scope: Scope = { ...input, column: (it) => cached(terms, it, () => find(it)) };
  return scope;
}

/** After FROM and WHERE. */
function filtered({ from, where }: Select, place: Place): Stage {
  const row = relationRow(from, within(place, 'from'));
  const scope = { place, column: row.column };
  return { scope, conditions: [...row.conditions, ...conditionsOf(where, scope)] };
}

/** After GROUP BY and HAVING. */
function grouped(select: Select, place: Place): Stage {
  const { draft } = place;
  const first = filtered(select, place);
  if (select.groupBy === undefined) return first;
  const keyExpressions = groupingKeys(select.groupBy);
  const keysOf = ({ scope }: Stage): Term[] => keyExpressions.map((it) => termOf(it, scope));
  const keys = keysOf(first);
  const group = company(first, within(place, 'group'), place.sources, select, (at) => {
    const member = filtered(select, { ...at, path: place.path });
    return { ...member, conditions: [...member.conditions, ...allAlike(keysOf(member), keys)] };
  });
  // Two groups that have the same keys are one, and would not count as two.
  const earlier = draft.once(`${place.path} groups`, (): Term[][] => []);
  if (keys.length > 0) {
    const differs = (other: readonly Term[]): Term =>
      blaming(not(all(allAlike(keys, other))), ...draft.variations.keys());
    draft.add('aimed', earlier.slice(-MOST_COMPARED).map(differs));
    earlier.push(keys);
  }
  const overRows = (call: Aggregate | WindowCall): Term => {
    if (call.name === 'grouping') return new Constant(0, call.type);
    if (call.kind === 'window') return new Constant(null, call.type);
    const presence = group.stages.map(({ conditions }) => all(conditions));
    return overMembers(call, group.stages, presence, group);
  };
  const scope = { ...first.scope, overRows };
  const having = conditionsOf(select.having, scope);
  if (keys.length > 0) return { scope, conditions: [...first.conditions, ...having] };
  // A total is there over no rows too, but then it shows nothing.
  draft.add('wished', first.conditions);
  return { scope, conditions: having };
}

function company(
  first: Stage,
  owner: Place,
  sources: ReadonlySet<string>,
  select: Select,
  make: (place: Place) => Stage,
): Company {
  const { draft } = owner;
  const { dice, target } = draft.setting;
  const sizeKey = choiceKey(owner, SIZE);
  const size = draft.choices.get(sizeKey, () => {
    const call = ownExpressions(select, 'aggregate', 'window').find((it) => it === target);
    if (call !== undefined && owner.variations.length === 0) {
      return dice.pick([2, 3, 3, 4]) + (call.kind === 'window' ? reachOf(call) : 0);
    }
    return draft.isCrowded || owner.variations.length > 1 ? 1 : dice.pick([1, 1, 2, 2, 3]);
  });
  const stages = [first];
  let varies = sizeKey;
  for (let nth = 1; nth < (sources.size === 0 ? 1 : size); nth++) {
    const beside = besides(owner, sources, nth);
    const stage = make(beside.place);
    draft.add('wished', stage.conditions);
    draft.variations.get(beside.key)?.conditions.push(...stage.conditions);
    stages.push(stage);
    varies = beside.key;
  }
  return { stages, choices: [sizeKey, varies] };
}

/** How many rows away a window function looks, so that a partition can be longer than that. */
function reachOf({ args, over: { frame } }: WindowCall): number {
  const bounds = frame.unit === 'rows' ? [frame.start, frame.end] : [];
  const counts = [...args, ...bounds.flatMap((bound) => ('offset' in bound ? [bound.offset] : []))];
  const reaches = counts.map((it) =>
    it.type.kind === 'integer' ? Number(exactValue(it) ?? 0n) : 0,
  );
  return Math.max(0, ...reaches.filter((count) => count <= LONGEST_REACH));
}

function windowTerm(call: WindowCall, stages: readonly Stage[], peers: Company): Term {
  const [own, ...others] = stages.map(({ scope }) =>
    call.over.partitionBy.map((key) => termOf(key, scope)),
  );
  const { draft } = at(stages, 0).scope.place;
  for (const keys of others) draft.add('wished', allAlike(keys, own ?? []));
  const presence = stages.map(({ conditions }, index) =>
    index === 0 ? new Constant(true, BOOLEAN) : all(conditions),
  );
  return overMembers(call, stages, presence, peers);
}

function overMembers(
  call: Aggregate | WindowCall,
  stages: readonly Stage[],
  presence: readonly Term[],
  { choices }: Company,
): Term {
  const { draft } = at(stages, 0).scope.place;
  const { inputs, apply } = draft.setting.operations.overMembers(call);
  const members = stages.map(({ scope }, index) => ({
    isPresent: at(presence, index),
    inputs: inputs.map((input) => termOf(input, scope)),
  }));
  const resize = (count: number): void => {
    const { conditions } = at(stages, 0);
    const termsOfRow = 5 + termsUnder([...conditions, ...at(members, 0).inputs]).size;
    const isAffordable = count <= 8 || count * termsOfRow <= MOST_TERMS_OF_GROUP;
    if (isAffordable) draft.choices.ask(choices[0], Math.max(1, count));
  };
  return blaming(new OverMembers(call, members, apply, resize), ...choices);
}

/** Rows that show what DISTINCT, GROUP BY, ORDER BY and LIMIT do: twins, and ones that nearly are. */
function addRivals(select: Select, place: Place, sources: ReadonlySet<string>, own: Scope): void {
  const { draft } = place;
  if (!draft.isFirstAt(select.items)) return;
  const { turn } = draft.setting;
  const { groupBy = [], orderBy, distinct, limit, offset } = select;
  const shown = (scope: Scope): Term[] => {
    if (distinct) return outputColumns(select).map((column) => columnOf(column, scope));
    const keys = [...groupingKeys(groupBy), ...orderBy.map(({ expression }) => expression)];
    return keys.map((key) => termOf(key, scope));
  };
  const kept = Number((exactValue(limit) ?? 0n) + (exactValue(offset) ?? 0n));
  const count = kept <= LONGEST_LIMIT && turn % 2 === 0 ? Math.max(1, kept) : 1;
  const mine = shown(own);
  for (let nth = 1; nth <= count; nth++) {
    const beside = besides(within(place, 'rivals'), sources, nth, place).place;
    const rival = grouped(select, beside);
    const theirs = shown(withItems(select, rival.scope));
    draft.add('aimed', rival.conditions);
    if (count > 1 || mine.length === 0) continue;
    // All but one are the same. Where that is past the last, the rows are twins.
    const differing = (turn + (distinct ? mine.length : 0)) % (mine.length + 1);
    const goals = allAlike(mine, theirs);
    const [first, second] = [mine[differing], theirs[differing]];
    if (first && second) goals[differing] = turn % 5 === 3 ? isNull(second) : unlike(first, second);
    draft.add('aimed', goals);
  }
}
