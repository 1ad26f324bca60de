// Tries each statement of a pipeline in its turn, and then the whole, and shrinks the seed of a fault.
import type { Table, TiedNode } from '#interpret/index';
import { nodesOf } from '#ir/traverse';
import type { Diagnostic } from '#text';
import { countRows, type Dataset } from '../rows.js';
import { shrink } from '../shrink.js';
import { anyDiffers, THOROUGH } from '../trial.js';
import { seedsOf, sliceFor, type Action } from './action.js';
import type { Pipeline } from './pipeline.js';
import type { Judged, Player } from './play.js';
import { programOf, type Program } from './program.js';

import { givenSeed, seedsFor } from './seed-search.js';
import type { Unit } from './units.js';

export interface Fault {
  /** The last of them goes wrong. */
  readonly actions: readonly Action[];
  readonly data: Dataset;
  readonly judged: Judged;
  /** The seed before it was shrunk. */
  readonly found: Dataset;
}

/** What became of one statement. */
export class Tally {
  compared = 0;
  exercised = 0;
  skipped = 0;
  /** Datasets on which the source left so much open that no column could be compared. */
  incomparable = 0;
  /** Why the source first failed. */
  failure: Diagnostic | undefined;
  readonly ties = new Set<TiedNode>();
  readonly givenTables = new Set<string>();
  fault: Fault | undefined;
  action: Action | undefined;
}

const WHOLE_RUNS_PER_ROUND = 0.05;
/** For so many mismatches, the whole project is run to see which later tables they spoil. */
const MOST_FAULTS_FOLLOWED = 10;

export class PipelineSearch {
  readonly tallies = new Map<Unit, Tally>();
  /** By key, the tables that differ at the end of a whole run. */
  readonly differing = new Set<string>();
  program: Program;
  private readonly leftOut: Set<Unit>;
  /** For each statement, some seeds on which it had work to do. */
  private readonly workingSeeds = new Map<Unit, Dataset[]>();

  constructor(
    private readonly pipeline: Pipeline,
    private readonly player: Player,
    private readonly onRound: (unit: Unit, round: number) => void,
  ) {
    this.leftOut = new Set(pipeline.obstacles.keys());
    this.program = programOf(pipeline, this.leftOut);
  }

  async run(): Promise<void> {
    const tried = new Set<string>();
    for (let action = this.nextAction(tried); action; action = this.nextAction(tried)) {
      await this.tryAction(action);
    }
    const runs = Math.ceil(this.pipeline.plan.rounds * WHOLE_RUNS_PER_ROUND);
    const faults = [...this.tallies.values()].flatMap(({ fault }) => fault ?? []);
    const wrong = faults.filter(
      ({ actions }) => !this.leftOut.has((actions.at(-1) as Action).unit),
    );
    for (const { found } of wrong.slice(0, MOST_FAULTS_FOLLOWED)) await this.runWhole(0, found);
    for (let run = 0; run < runs; run++) await this.runWhole(run);
  }

  /** The program is made anew whenever a statement has to be left out, so actions go by their work. */
  private nextAction(tried: Set<string>): Action | undefined {
    const seen = new Map<string, number>();
    for (const action of this.program.actions) {
      const { unit, role, changes } = action;
      const work = `${unit.position} ${role} ${changes.join()}`;
      seen.set(work, (seen.get(work) ?? 0) + 1);
      const id = `${work} ${seen.get(work)}`;
      if (tried.has(id)) continue;
      tried.add(id);
      if (action.check && !this.tallyOf(unit).fault) return action;
    }
    return undefined;
  }

  private async tryAction(action: Action): Promise<void> {
    const { program } = this;
    const { unit, check } = action;
    const slice = sliceFor(action, program.actions);
    const seeds = seedsOf(slice);
    const tally = this.tallyOf(unit);
    for (const { given } of seeds) if (given) tally.givenTables.add(given.name);
    const noRows = givenSeed(seeds.map((seed) => ({ ...seed, given: undefined })));
    // Rows that come from constants are the same on every seed, and are work all the same.
    const isConstant = check?.goals.some((goal) => nodesOf(goal, 'table').length === 0);
    const idle =
      seeds.length > 0 && !isConstant
        ? this.player.rehearse(slice, noRows).tables.get(action)
        : undefined;
    let round = 0;
    for (const data of check ? seedsFor(check, seeds, this.pipeline.plan) : []) {
      this.onRound(unit, round++);
      if (data === undefined) continue;
      const outcomes = await this.player.play(slice, data);
      await this.noteFaults(outcomes, slice, data);
      if (this.program !== program && !this.leftOut.has(unit)) return this.tryAgain(action);
      if (tally.fault !== undefined || this.program !== program) return;
      if (action.role === 'own') this.count(action, outcomes, idle, data);
    }
    // It never ran, so what it would have filled needs seed rows.
    const neverRuns = tally.compared + tally.incomparable === 0 && tally.failure !== undefined;
    if (action.role === 'own' && neverRuns) this.leaveOut(unit);
  }

  /** Something that the action builds on has been left out. */
  private async tryAgain({ unit, role }: Action): Promise<void> {
    const again = this.program.actions.find(
      (it) => it.unit === unit && it.role === role && it.check,
    );
    if (again !== undefined) await this.tryAction(again);
  }

  private count(
    action: Action,
    outcomes: ReadonlyMap<Action, Judged>,
    idle: Table | undefined,
    data: Dataset,
  ): void {
    const tally = this.tallyOf(action.unit);
    const judged = outcomes.get(action);
    tally.action = action;
    if (judged === undefined || judged.verdict.kind === 'source-fails') {
      const failsEarlier = [...outcomes.values()].some((it) => it.verdict.kind === 'source-fails');
      tally.skipped += Number(failsEarlier);
      if (judged?.verdict.kind === 'source-fails') tally.failure ??= judged.verdict.diagnostic;
      return;
    }
    const { verdict, ties } = judged;
    for (const tied of ties?.() ?? []) tally.ties.add(tied);
    if (verdict.kind !== 'agrees' && (verdict.kind !== 'open' || verdict.comparedColumns === 0)) {
      tally.incomparable++;
      return;
    }
    tally.compared++;
    if (!doesWork(judged, idle)) return;
    tally.exercised++;
    this.workingSeeds.set(action.unit, [
      ...(this.workingSeeds.get(action.unit) ?? []).slice(-3),
      data,
    ]);
  }

  private async noteFaults(
    outcomes: ReadonlyMap<Action, Judged>,
    actions: readonly Action[],
    data: Dataset,
  ): Promise<void> {
    for (const [action, judged] of outcomes) {
      const tally = this.tallyOf(action.unit);
      const { kind } = judged.verdict;
      const stopsOthers = kind === 'engine-fails' || kind === 'other-columns';
      if (!stopsOthers && (kind !== 'differs' || tally.fault)) continue;
      tally.fault ??= await this.confirm(sliceFor(action, actions), data, judged);
      if (stopsOthers) return this.leaveOut(action.unit);
    }
  }

  /** A difference is only a suspicion until every order among the ties of a small seed has been tried. */
  private async confirm(
    actions: readonly Action[],
    all: Dataset,
    suspected: Judged,
  ): Promise<Fault | undefined> {
    const action = actions.at(-1) as Action;
    const keys = new Set(seedsOf(actions).map(({ key }) => key));
    const found = new Map([...all].filter(([key]) => keys.has(key)));
    const { verdict } = suspected;
    const asFound = { actions, data: found, judged: suspected, found };
    if (verdict.kind === 'engine-fails' && verdict.error.stage !== 'query') return asFound;
    const judge = async (data: Dataset, effort?: typeof THOROUGH): Promise<Judged | undefined> => {
      const judged = (await this.player.play(actions, data, effort)).get(action);
      return judged?.verdict.kind === verdict.kind ? judged : undefined;
    };
    const data = await shrink(found, async (less) => (await judge(less)) !== undefined);
    const judged = await judge(data, THOROUGH);
    if (judged !== undefined) return { actions, data, judged, found };
    const isOpen = (suspected.answer?.ways ?? 1) > 1 || action.check?.reference.volatile;
    return isOpen && verdict.kind === 'differs' ? undefined : asFound;
  }

  /** One run of everything, on seeds that have taken rows to as many of the last tables as can be. */
  private async runWhole(run: number, first?: Dataset): Promise<void> {
    const { actions } = this.program;
    const data = new Map(givenSeed(seedsOf(actions)));
    const taken = new Set<string>();
    const others = actions.toReversed().flatMap(({ unit }) => {
      const seeds = this.workingSeeds.get(unit) ?? [];
      return seeds[run % seeds.length] ?? [];
    });
    for (const part of first ? [first, ...others] : others) {
      for (const [key, table] of part) {
        const fits = data.get(key)?.columns.length === table.columns.length;
        if (fits && !taken.has(key)) data.set(key, table);
        taken.add(key);
      }
    }
    const last = actions.at(-1);
    if (last === undefined || (run > 0 && countRows(data) === 0)) return;
    this.onRound(last.unit, run);
    const outcomes = await this.player.play(actions, data);
    await this.noteFaults(outcomes, actions, data);
    if (first === undefined) return;
    for (const key of await this.player.differingAtEnd(actions, data)) this.differing.add(key);
  }

  private leaveOut(unit: Unit): void {
    if (this.leftOut.has(unit)) return;
    this.leftOut.add(unit);
    this.program = programOf(this.pipeline, this.leftOut);
  }

  tallyOf(unit: Unit): Tally {
    const tally = this.tallies.get(unit) ?? new Tally();
    this.tallies.set(unit, tally);
    return tally;
  }
}

/** `idle` is what it gives on an empty seed: a total over no rows proves as little as none. */
function doesWork({ answer }: Judged, idle: Table | undefined): boolean {
  if (answer === undefined || answer.exercises?.() === false) return false;
  if (answer.table.rowCount === 0) return answer.exercises !== undefined;
  return idle === undefined || anyDiffers([answer], { ...answer, table: idle, runs: undefined });
}
