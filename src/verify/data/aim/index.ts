// Builds rows together, across tables, so that they get through a query.
import type { Value } from '#interpret/index';
import { cached } from '#interpret/value';
import type { Query } from '#ir/source-tree';
import { anyNode, nodesOf, type Node } from '#ir/traverse';
import type { SqlType } from '#ir/types';
import type { Slot } from '../slot.js';
import { attempt, resultRow } from './attempt.js';
import { Choices, Draft, WEIGHT, type Precedent, type Setting, type Target } from './draft.js';
import type { Keys } from './keys.js';
import { Mender } from './mend.js';
import { Mover } from './moves.js';
import { Operations } from './operations.js';
import { Precedents, valuesOf } from './precedents.js';
import { Experience } from './siblings.js';

export type { Target };

/** By table: for each row, the values that the query reads. */
export type PlannedRows = ReadonlyMap<string, readonly ReadonlyMap<Slot, Value>[]>;

/** Where values come from. */
export interface Supply extends Pick<Setting, 'dice' | 'draw'> {
  readonly sample: (type: SqlType) => Value;
}

export type Request = Supply & Pick<Setting, 'given' | 'target' | 'turn'>;

const MOST_TRIES = 10;
/** Once the rows reach the result, the target's case gets this many more. It may be impossible. */
const MOST_TRIES_AT_CASE = 2;
const MOST_WORK = 15_000;
/** A query through which this much work has got no row is taken to let none through. */
const MOST_FRUITLESS_WORK = 150_000;
/** Fresh rows vary more, so a plan builds on an earlier one only after failing for this long. */
const WORK_ALONE = 400;

export class Planner {
  /** The steps of all searches so far. */
  work = 0;
  private readonly operations: Operations;
  private readonly ctes: Setting['ctes'];
  private readonly experience = new Experience();
  private readonly precedents = new Precedents();
  private readonly ways = new Map<Target | undefined, Setting['leadsToTarget']>();
  /** For each query, the work that it took while no row got through. -Infinity once one has. */
  private readonly fruitless = new Map<Query, number>();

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

  /** The best rows of several tries. Undefined where the query cannot be planned, or is given up. */
  plan(request: Request): PlannedRows | undefined {
    const { dice } = request;
    const { setting, query } = this.settingFor(request);
    const fruitless = this.fruitless.get(query) ?? 0;
    if (fruitless > MOST_FRUITLESS_WORK) return undefined;
    let choices = new Choices();
    let precedent: Precedent | undefined;
    const mover = new Mover(dice, request.sample);
    let best: { rows: PlannedRows; cost: number } | undefined;
    let triesAtCase = 0;
    for (let tries = 0; tries < MOST_TRIES && mover.work < MOST_WORK; tries++) {
      const draft = new Draft(setting, choices, precedent);
      const outcome = attempt(query, draft, this.keys, mover);
      if (outcome === undefined) break;
      const { cost, blamed } = outcome;
      if (best === undefined || cost < best.cost) best = { rows: rowsIn(draft), cost };
      if (cost === 0) this.precedents.note(draft);
      if (cost === 0 || (cost < WEIGHT.needed && ++triesAtCase > MOST_TRIES_AT_CASE)) break;
      const isStuck =
        cost < WEIGHT.needed ? triesAtCase === MOST_TRIES_AT_CASE : mover.work > WORK_ALONE;
      const other = isStuck && !precedent ? this.precedents.pick(dice) : undefined;
      if (other) [precedent, choices] = [other, new Choices(other.groups)];
      else choices.revise(blamed, dice);
    }
    this.work += mover.work;
    const getsThrough = best !== undefined && best.cost < WEIGHT.needed;
    this.fruitless.set(query, getsThrough ? -Infinity : fruitless + mover.work);
    return best?.rows;
  }

  /** What keeps rows from failing at the expression, for one way by which they get there. */
  mendersFor(target: Target, supply: Supply): Mender[] {
    const { setting, query } = this.settingFor({ ...supply, target, turn: 0, given: new Map() });
    const draft = new Draft(setting, new Choices());
    if (resultRow(query, draft) === undefined) return [];
    return Mender.allFor(draft, new Mover(supply.dice, supply.sample));
  }

  private settingFor(request: Request): { setting: Setting; query: Query } {
    const { slots, ctes, operations, experience } = this;
    const leadsToTarget = cached(this.ways, request.target, () => this.leadsTo(request.target));
    const questions = questionsIn(this.query);
    const leading = questions.filter(leadsToTarget);
    const query = request.dice.pick(leading.length > 0 ? leading : questions);
    return { setting: { ...request, slots, ctes, operations, experience, leadsToTarget }, query };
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

function rowsIn({ tables }: Draft): PlannedRows {
  return new Map(Array.from(tables, ([key, rows]) => [key, Array.from(rows.values(), valuesOf)]));
}
