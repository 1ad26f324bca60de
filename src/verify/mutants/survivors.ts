// Keeps track of the mutants that no compared dataset has told from the source, and looks for
// datasets that would. All of it happens in the interpreter, within a fixed amount of work.
import { cached } from '#interpret/value';
import type { Comparer } from '#tables/compare';
import type { Span } from '#text';
import { Dice } from '../data/dice.js';
import type { Target } from '../data/generate.js';
import type { Datasets, Sample } from '../datasets.js';
import { SourceFailure, type Reference } from '../reference.js';
import { countRows } from '../rows.js';
import type { Work } from '../work.js';
import { mutantsOf, type Mutant } from './index.js';
import { Witness } from './telling.js';

export interface Score {
  readonly tried: number;
  readonly toldApart: number;
  /** Left out of the sample, for a statement or for tables too large to try all. */
  readonly untried: number;
  readonly survivors: readonly { readonly mistake: string; readonly span: Span }[];
}

export interface Tracked extends Mutant {
  reference?: Reference;
  /** The datasets that it has been run on, and whether each told it apart. */
  readonly met: WeakMap<Witness, boolean>;
  hasRun: boolean;
  failures: number;
}

/** What a mutant takes on average, which settles how many there is room for. */
const RUNS_FOR_EACH = 10;
/** One that fails this often and has never run makes no sense, and is given up. */
const MOST_FAILURES = 8;
/** A mutant that produces rows without end costs as much as this many runs. */
const RUNAWAY = 50;

/** Each target gets so many turns at most, each of a planned dataset and variations for each mutant. */
const TURNS = 14;
const VARIATIONS = { first: 4, later: 7, ofOftenEquivalent: 2 };
const PLANNING_SHARE = { each: 0.08, all: 1.5 };
/** With no more than these left, a dataset that was made for some is tried on all. */
const FEW_SURVIVORS = 40;

/**
 * After its first turns, the hunt ends once this share of the work has brought nothing, since the rest
 * are mostly equivalent. Until then it is prolonged, unless the statement is too large for all its mutants.
 */
const PATIENCE = 0.3;
/** Variations find what can be found for these, so they get fewer planned datasets. */
const OFTEN_EQUIVALENT = new Set([
  'null-passes',
  'null-default',
  'null-handling',
  'aggregate',
  'duplicates',
]);

/** Mutants that show only on or beside a boundary, and how many of a target's first cases lie there. */
const EDGE_CASES: Readonly<Record<string, number>> = { boundary: 2, constant: 6 };
const isAtEdge = ({ code }: Mutant): boolean => code in EDGE_CASES;
const PERSISTENCE = { turns: 18, share: 0.75 };

export class Survivors {
  /** For each condition: a dataset with a row that only this condition keeps out. */
  readonly nearMisses = new Map<Target | undefined, Sample>();
  private readonly alive = new Set<Tracked>();
  private readonly work: Work;
  private total: number;
  private readonly isSample: boolean;
  private readonly compared: Witness[] = [];
  private readonly witnesses = new WeakMap<Sample, Witness>();
  /** For each target: the datasets whose rows get to it, and the work that planning them took. */
  private readonly near = new Map<Target | undefined, Sample[]>();
  private readonly planning = new Map<Target | undefined, number>();
  private toldApart = 0;
  private senseless = 0;
  /** The work that had been spent when a mutant was last told apart. */
  private lastSuccess = 0;

  constructor(
    private readonly source: Reference,
    private readonly comparer: Comparer,
    { work, seed, givenRows, isFixed }: Datasets,
  ) {
    this.work = work;
    const all = mutantsOf(source);
    const room = Math.floor(work.runsLeft(givenRows) / (isFixed ? 1 : RUNS_FOR_EACH));
    const chosen = all.length <= room ? all : new Dice(seed).shuffled(all).slice(0, room);
    this.total = all.length - chosen.length;
    this.adopt(chosen);
    this.isSample = chosen.length < all.length;
  }

  get score(): Score {
    const survivors = [...this.alive]
      .filter(({ hasRun }) => hasRun)
      .map(({ code, span }) => ({ mistake: code, span }))
      .sort((a, b) => a.span.start - b.span.start);
    const { toldApart } = this;
    const tried = toldApart + survivors.length;
    const failing = [...this.alive].filter((it) => !it.hasRun && it.failures > 0).length;
    return { tried, toldApart, untried: this.total - this.senseless - failing - tried, survivors };
  }

  adopt(mutants: readonly Mutant[]): void {
    for (const it of mutants)
      this.alive.add({ ...it, met: new WeakMap(), hasRun: false, failures: 0 });
    this.total += mutants.length;
  }

  /** Takes note of a dataset on which the translation was seen to be right. */
  add(sample: Sample): void {
    this.compared.push(this.witness(sample));
  }

  /** Runs the survivors on the noted datasets that they have not met, those with most rows first. */
  catchUp(most = Infinity): void {
    const promise = ({ sample }: Witness): number =>
      (Number(sample.exercises) * Math.min(sample.answer.table.rowCount, 8)) /
      (sample.answer.ways > 1 ? 2 : 1);
    for (const witness of this.compared
      .toSorted((a, b) => promise(b) - promise(a))
      .slice(0, most)) {
      for (const mutant of this.alive) {
        if (this.work.isSpent && !mutant.met.has(witness)) continue;
        if (this.isTold(mutant, witness)) this.strike(mutant, witness.sample);
      }
    }
  }

  /**
   * Gives datasets that tell some survivor apart. One counts once it has been passed to `add`, which
   * must happen before the next is asked for.
   */
  *hunt(datasets: Datasets): Generator<Sample> {
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [target, mutants] of this.byTarget()) {
        if (turn > 2 && this.work.spent - this.lastSuccess > this.work.budget * PATIENCE) return;
        if (!this.isSample) this.work.prolong(PATIENCE);
        const isWanted = (mutant: Tracked): boolean => this.alive.has(mutant) && !this.work.isSpent;
        const deservesPlan = (it: Tracked): boolean =>
          isWanted(it) && (turn % 3 === 2 || !OFTEN_EQUIVALENT.has(it.code));
        if (turn > 0 && mutants.some(deservesPlan)) {
          yield* this.offer(this.planned(datasets, target, turn - 1), mutants.filter(isWanted));
        }
        for (const mutant of mutants) {
          const later = OFTEN_EQUIVALENT.has(mutant.code) ? 'ofOftenEquivalent' : 'later';
          const count = VARIATIONS[turn < 2 ? 'first' : later];
          for (let nth = 0; nth < count && isWanted(mutant); nth++) {
            yield* this.offer(this.varied(datasets, mutant, turn + nth), [mutant]);
          }
        }
      }
    }
  }

  /**
   * Plans again and again for some survivors, since behind sums and nested groups most plans fail.
   * By default those are the boundaries that no row has stood on, which are seldom equivalent.
   */
  *persist(datasets: Datasets, isWanted = isAtEdge, variations = 0): Generator<Sample> {
    if (!this.isSample) this.work.reserve(PERSISTENCE.share);
    for (let turn = 0; turn < PERSISTENCE.turns; turn++) {
      for (const [target, mutants] of this.byTarget()) {
        const wanted = mutants.filter((it) => isWanted(it) && this.alive.has(it));
        if (wanted.length === 0 || this.work.isSpent) continue;
        const cases = Math.max(...wanted.map(({ code }) => EDGE_CASES[code] ?? Infinity));
        const sample = datasets.aimed(target, turn % cases);
        yield* this.offer(sample, wanted);
        if (variations > 0 && sample?.exercises) cached(this.near, target, () => []).push(sample);
        for (const mutant of wanted) {
          for (let nth = 0; nth < variations && this.alive.has(mutant); nth++) {
            yield* this.offer(this.varied(datasets, mutant, turn + nth), [mutant]);
          }
        }
      }
    }
  }

  private *offer(sample: Sample | undefined, mutants: readonly Tracked[]): Generator<Sample> {
    if (sample === undefined || this.toldBy(sample, mutants).length === 0) return;
    yield sample;
    if (this.compared.at(-1)?.sample !== sample) return;
    const isRelated = ({ target }: Tracked): boolean => target === mutants[0]?.target;
    const others = [...this.alive].filter(
      (it) => this.alive.size <= FEW_SURVIVORS || isRelated(it),
    );
    for (const mutant of this.toldBy(sample, others)) this.strike(mutant, sample);
  }

  /** Mostly of a dataset whose rows are known to get to the mutant's target. */
  private varied(datasets: Datasets, { target, focus }: Tracked, nth: number): Sample | undefined {
    const near = this.near.get(target) ?? [];
    const exercising = this.compared.map(({ sample }) => sample).filter((it) => it.exercises);
    const bases = exercising.length === 0 || (near.length > 0 && nth % 3 !== 2) ? near : exercising;
    return bases.length > 0 ? datasets.varied(bases, focus) : undefined;
  }

  /** Planning is dear, and a target that is hard to plan for must not use up the others' share. */
  private planned(
    datasets: Datasets,
    target: Target | undefined,
    turn: number,
  ): Sample | undefined {
    const { budget, spent: before } = this.work;
    const own = this.planning.get(target) ?? 0;
    const inAll = [...this.planning.values()].reduce((sum, it) => sum + it, 0);
    if (own > budget * PLANNING_SHARE.each || inAll > budget * PLANNING_SHARE.all) return undefined;
    const sample = datasets.aimed(target, turn);
    this.planning.set(target, own + this.work.spent - before);
    if (sample?.exercises) cached(this.near, target, () => []).push(sample);
    return sample;
  }

  /** The survivors, or some of them, that the dataset tells apart. They stay survivors. */
  toldBy(sample: Sample, among: Iterable<Tracked> = this.alive): Tracked[] {
    const witness = this.witness(sample);
    return [...among].filter((it) => this.isTold(it, witness));
  }

  byTarget(): Map<Target | undefined, Tracked[]> {
    const groups = new Map<Target | undefined, Tracked[]>();
    for (const mutant of this.alive) cached(groups, mutant.target, () => []).push(mutant);
    return groups;
  }

  private witness(sample: Sample): Witness {
    const rows = countRows(sample.data);
    const witness =
      this.witnesses.get(sample) ??
      new Witness(sample, this.source, this.comparer, ({ table, mostRows }) =>
        this.work.spend(rows + Math.max(table.rowCount, mostRows)),
      );
    this.witnesses.set(sample, witness);
    return witness;
  }

  /** A mutant that fails is not told apart, since the engine might not fail where the source would. */
  private isTold(mutant: Tracked, witness: Witness): boolean {
    const known = mutant.met.get(witness);
    if (known !== undefined) return known;
    mutant.met.set(witness, false);
    try {
      mutant.reference ??= this.source.withStatement(mutant.statement());
      const isTold = witness.tellsApart(mutant.reference);
      mutant.hasRun = true;
      mutant.met.set(witness, isTold);
      return isTold;
    } catch (error) {
      // Any other error than the source's own says that the changed tree is not a sound one.
      const code = error instanceof SourceFailure ? error.diagnostic.code : undefined;
      const isRunaway = code === 'too-many-rows' || code === 'recursion-limit';
      this.work.spend(countRows(witness.sample.data), isRunaway ? RUNAWAY : 1);
      const isHopeless = ++mutant.failures >= MOST_FAILURES && !mutant.hasRun;
      if ((code === undefined || isRunaway || isHopeless) && this.alive.delete(mutant))
        this.senseless++;
      return false;
    }
  }

  private strike(mutant: Tracked, sample: Sample): void {
    if (this.alive.delete(mutant)) this.toldApart++;
    this.lastSuccess = this.work.spent;
    if (mutant.code === 'dropped-condition') this.nearMisses.set(mutant.target, sample);
    const near = cached(this.near, mutant.target, () => []);
    if (!near.includes(sample)) near.push(sample);
  }
}
