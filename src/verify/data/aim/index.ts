// Builds rows together, across tables, so that they get through a query.
import type { Value } from '#interpret/index';
import { cached, keyOfAll, type List } from '#interpret/value';
import type { Query } from '#ir/source-tree';
import { anyNode, nodesOf, type Node } from '#ir/traverse';
import type { SqlType } from '#ir/types';
import type { Slot } from '../slot.js';
import { aimAtExpression } from './cases.js';
import {
  Choices,
  Draft,
  Unplannable,
  WEIGHT,
  type Goal,
  type Setting,
  type Target,
} from './draft.js';
import { keepKeys, type Keys } from './keys.js';
import { Mover } from './moves.js';
import { Operations } from './operations.js';
import { outputsOf, queryRow } from './queries.js';
import { solve } from './solve.js';
import { conjunctsOf, FAILS, isPresent, termsUnder, Test, type Cell, type Term } from './terms.js';

export type { Target };

/** By table: for each row, the values that the query reads. */
export type PlannedRows = ReadonlyMap<string, readonly ReadonlyMap<Slot, Value>[]>;

export interface Request extends Pick<Setting, 'given' | 'dice' | 'draw' | 'target' | 'turn'> {
  readonly sample: (type: SqlType) => Value;
}

const MOST_TRIES = 10;
/** Once the rows reach the result, the target's case gets this many more. It may be impossible. */
const MOST_TRIES_AT_CASE = 3;
const MOST_WORK = { ofTry: 12_000, inAll: 30_000 };

export class Planner {
  private readonly operations: Operations;
  private readonly ctes: Setting['ctes'];

  constructor(
    private readonly query: Query,
    private readonly slots: Setting['slots'],
    private readonly keys: Keys,
    now: bigint,
  ) {
    this.operations = new Operations(now);
    const ctes = nodesOf(query, 'select', 'setOperation').flatMap((it) => it.ctes);
    this.ctes = new Map(ctes.map((cte) => [cte.id, cte]));
  }

  /** The best rows of several tries. Undefined where the query has a part that cannot be planned. */
  plan(request: Request): PlannedRows | undefined {
    const { slots, ctes, operations } = this;
    const { dice, target } = request;
    const leadsToTarget = this.leadsTo(target);
    const setting = { ...request, slots, ctes, operations, leadsToTarget };
    const questions = questionsIn(this.query);
    const leading = questions.filter(leadsToTarget);
    const query = dice.pick(leading.length > 0 ? leading : questions);
    const choices = new Choices();
    const mover = new Mover(dice, request.sample);
    let best: { rows: PlannedRows; cost: number } | undefined;
    let triesAtCase = 0;
    for (let tries = 0; tries < MOST_TRIES && mover.work < MOST_WORK.inAll; tries++) {
      const draft = new Draft(setting, choices);
      const outcome = this.attempt(query, draft, mover);
      if (outcome === undefined) break;
      const serious = outcome.unmet.filter(({ weight }) => weight > WEIGHT.wished);
      const cost = serious.reduce(
        (sum, { weight }) => sum + weight,
        outcome.shows ? 0 : WEIGHT.aimed,
      );
      if (best === undefined || cost < best.cost) best = { rows: rowsIn(draft), cost };
      if (cost === 0 || (cost < WEIGHT.needed && ++triesAtCase > MOST_TRIES_AT_CASE)) break;
      const blamed = termsUnder(
        serious.length > 0 ? serious.map(({ term }) => term) : outcome.roots,
      );
      choices.revise(new Set([...blamed].flatMap((term) => term.choices)), dice);
    }
    return best?.rows;
  }

  private attempt(
    query: Query,
    draft: Draft,
    mover: Mover,
  ): { unmet: readonly Goal[]; roots: readonly Term[]; shows: boolean } | undefined {
    let [conditions, outputs]: (readonly Term[])[] = [];
    try {
      const row = queryRow(query, { draft, path: '', variations: [], sources: new Set() });
      [conditions, outputs] = [row.conditions, outputsOf(query, row)];
    } catch (error) {
      if (error instanceof Unplannable) return undefined;
      throw error;
    }
    const roots = [...conditions, ...outputs];
    draft.add('needed', conditions);
    const assumed = aimAtExpression(draft, roots);
    draft.add(
      'needed',
      outputs.map((output) => new Test('runs', output)),
    );
    draft.add('wished', outputs.map(isPresent));
    keepKeys(draft, this.keys);
    const goals = draft.goals.flatMap(({ term, weight }) =>
      conjunctsOf(term).map((part) => ({ term: part, weight })),
    );
    mover.work += termsUnder(roots).size >> 2;
    // No value of any cell would help, so only other choices can.
    const hopeless = goals.filter(
      ({ term, weight }) => weight === WEIGHT.needed && !term.isFree && term.value !== true,
    );
    const unmet = solve(goals, mover, hopeless.length > 0 ? 0 : mover.work + MOST_WORK.ofTry);
    if (hopeless.length > 0) return { unmet: [...hopeless, ...hopeless], roots, shows: false };
    return { unmet, roots, shows: assumed === undefined || decides(assumed, roots) };
  }

  private leadsTo(target: Target | undefined): (node: Node) => boolean {
    const known = new Map<Node, boolean>();
    const isOrReads = (node: Node): boolean => {
      if (node === target || (node.kind === 'join' && node.steps.some((it) => it === target)))
        return true;
      const cte = node.kind === 'cte' ? this.ctes.get(node.cteId) : undefined;
      return cte !== undefined && leads(cte.query);
    };
    const leads = (node: Node): boolean =>
      cached(known, node, () => {
        // A recursive CTE comes back to itself.
        known.set(node, false);
        return anyNode(node, isOrReads);
      });
    return (node) => target !== undefined && leads(node);
  }
}

/** A query that only asks whether others have rows, as that of a write does, is met by any of them. */
function questionsIn(query: Query): Query[] {
  if (query.kind !== 'select' || query.from !== undefined) return [query];
  const asked = query.items.flatMap((item) => {
    const expression = item.kind === 'expression' ? item.expression : undefined;
    return expression?.kind === 'subquery' && expression.test === 'exists'
      ? [expression.query]
      : [];
  });
  return asked.length === query.items.length && asked.length > 0 ? asked : [query];
}

/** Whether the other outcome of the assumed test would change the row, or lose it. */
function decides(assumed: Cell, roots: readonly Term[]): boolean {
  const outcome = (): unknown =>
    keyOfAll(roots.map(({ value }) => (value === FAILS ? null : value)) as List);
  const [before, value] = [outcome(), assumed.value];
  assumed.set(!value);
  const after = outcome();
  assumed.set(value as boolean);
  return before !== after;
}

function rowsIn({ tables }: Draft): PlannedRows {
  const valuesOf = (row: ReadonlyMap<Slot, Cell>): Map<Slot, Value> =>
    new Map(Array.from(row, ([slot, cell]) => [slot, cell.value as Value]));
  return new Map(Array.from(tables, ([key, rows]) => [key, Array.from(rows.values(), valuesOf)]));
}
