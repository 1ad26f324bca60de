// Tries dataset after dataset until the translation goes wrong, and then shrinks that one.
import type { TiedNode } from '#interpret/index';
import type { Datasets, Sample } from './datasets.js';
import type { Lead } from './leads/differences.js';
import { Follower } from './leads/follow.js';
import type { Mutant } from './mutants/index.js';
import { Survivors, type Score } from './mutants/survivors.js';
import type { Dataset } from './rows.js';
import { shrink } from './shrink.js';
import { QUICK, THOROUGH, type Trial, type Verdict } from './trial.js';

export interface Fault {
  readonly data: Dataset;
  readonly verdict: Extract<Verdict, { kind: 'differs' | 'engine-fails' | 'other-columns' }>;
}

export interface SearchOutcome {
  compared: number;
  exercised: number;
  /** Datasets on which the source left so much open that no column could be compared. */
  incomparable: number;
  /** Where the order among ties was seen to change the result. */
  readonly ties: Set<TiedNode>;
  fault?: Fault;
  /** Where no fault was found: how many mutants would have been. */
  score?: Score;
}

/** The share of the rounds that come before any mutant is made. Most faults show in those. */
const OPENING = 0.25;
/** The share that goes to the places where someone's translation is unlike transom's. */
const FOR_LEADS = 0.4;
/** Of each plan, for each mutant that survives at such a place. */
const VARIATIONS_NEAR_LEADS = 5;
/** How many of the opening datasets every mutant is run on before data is aimed at it. */
const FIRST_LOOK = 4;

/**
 * A difference that ties turn out to explain has cost a whole shrinking. After this many, datasets
 * with too many ties to try are passed over.
 */
const MOST_FALSE_SUSPICIONS = 2;

/** Each one that is found takes runs of its own. */
export const MOST_TIE_WARNINGS = 10;

export async function search(
  trial: Trial,
  datasets: Datasets,
  onRound: (round: number, rounds: number) => void,
  findLeads?: () => readonly Lead[],
): Promise<SearchOutcome> {
  const run = new Search(trial, datasets, onRound);
  await (datasets.isFixed ? run.onGivenTables() : run.onGeneratedTables(findLeads));
  return run.outcome;
}

class Search {
  readonly outcome: SearchOutcome = { compared: 0, exercised: 0, incomparable: 0, ties: new Set() };
  private round = 0;
  private falseSuspicions = 0;
  /** The datasets that were compared before there were any mutants. */
  private readonly early: Sample[] = [];
  private readonly exercising: Sample[] = [];
  private survivors: Survivors | undefined;

  constructor(
    private readonly trial: Trial,
    private readonly datasets: Datasets,
    private readonly onRound: (round: number, rounds: number) => void,
  ) {}

  async onGivenTables(): Promise<void> {
    const { datasets, trial, outcome } = this;
    const first = await this.tryOut(datasets.first());
    // Where the user's rows have too many ties to try, small parts of them have few enough.
    const needsExcerpts = first?.kind === 'open' || first?.kind === 'differs';
    if (needsExcerpts && trial.reference.volatile === undefined) {
      await this.upTo(datasets.work.rounds, (round) => datasets.excerpt(round));
    }
    if (outcome.fault === undefined && datasets.givenRows > 0) this.finish(this.startMutants());
  }

  async onGeneratedTables(findLeads?: () => readonly Lead[]): Promise<void> {
    const { datasets, outcome } = this;
    const { work } = datasets;
    const generated = (round: number): Sample | undefined => datasets.generated(round);
    await this.tryOut(datasets.first());
    await this.upTo(Math.ceil(work.rounds * OPENING), generated);
    await this.tryEach(datasets.atSessionEnds());
    if (outcome.fault !== undefined) return;

    work.reserve(0.75);
    const survivors = this.startMutants();
    survivors.catchUp(FIRST_LOOK);
    await this.tryEach(survivors.hunt(datasets));
    await this.tryEach(survivors.persist(datasets));
    if (findLeads && !this.hasEnded) await this.follow(findLeads(), survivors);
    // Mutants do not stand for every mistake, so the rounds that are left are spent too.
    await this.upTo(work.rounds, (round) => datasets.further(round, this.exercising));
    this.finish(survivors);
  }

  private async follow(leads: readonly Lead[], survivors: Survivors): Promise<void> {
    const { datasets, exercising } = this;
    if (leads.length === 0 || exercising.length === 0) return;
    const { work } = datasets;
    work.reserve(0.15);
    const follower = new Follower(leads, this.trial.reference.query, datasets, survivors);
    const last = Math.min(this.round + Math.ceil(work.rounds * FOR_LEADS), work.mostRounds);
    await this.upTo(last, () => follower.next(exercising));
    survivors.adopt(follower.withNewNumbers(this.trial.reference.statement));
    const isNearLead = ({ span }: Mutant): boolean => follower.passes(span);
    await this.tryEach(survivors.persist(datasets, isNearLead, VARIATIONS_NEAR_LEADS));
  }

  private get hasEnded(): boolean {
    return this.outcome.fault !== undefined || this.datasets.work.isFull;
  }

  private startMutants(): Survivors {
    const { trial, datasets } = this;
    const survivors = new Survivors(trial.reference, trial.comparer, datasets);
    for (const sample of this.early) survivors.add(sample);
    return (this.survivors = survivors);
  }

  private finish(survivors: Survivors): void {
    if (this.outcome.fault !== undefined || this.outcome.exercised === 0) return;
    this.datasets.work.reserve(0.15);
    survivors.catchUp();
    this.outcome.score = survivors.score;
  }

  private async upTo(last: number, draw: (round: number) => Sample | undefined): Promise<void> {
    while (this.round < last && !this.hasEnded) {
      await this.tryRound(draw(this.round));
    }
  }

  private async tryEach(samples: Iterable<Sample>): Promise<void> {
    const isOver = (): boolean => this.hasEnded || this.round >= this.datasets.work.mostRounds;
    if (isOver()) return;
    for (const sample of samples) {
      if (isOver()) return;
      await this.tryRound(sample);
      if (this.outcome.fault !== undefined) return;
    }
  }

  private async tryRound(sample: Sample | undefined): Promise<void> {
    this.onRound(this.round++, Math.max(this.round, this.datasets.work.rounds));
    await this.tryOut(sample);
  }

  private async tryOut(sample: Sample | undefined): Promise<Verdict | undefined> {
    if (sample === undefined) return undefined;
    const { trial, datasets, outcome } = this;
    const { data, answer, exercises } = sample;
    if (this.falseSuspicions >= MOST_FALSE_SUSPICIONS && answer.ways > QUICK.ways) return undefined;
    const verdict = await trial.judge(data, QUICK, answer);
    datasets.work.countCompared(answer.table);
    if (verdict.kind === 'source-fails') {
      datasets.skipped++;
      datasets.failure ??= verdict.diagnostic;
      return verdict;
    }
    if (verdict.kind !== 'agrees' && verdict.kind !== 'open') {
      outcome.fault = await confirm(trial, { data, verdict });
      this.falseSuspicions += Number(outcome.fault === undefined);
    }
    if (outcome.fault === undefined) this.noteTies(sample);
    const isCompared = verdict.kind !== 'open' || verdict.comparedColumns > 0;
    if (!isCompared || (verdict.kind === 'differs' && !outcome.fault)) outcome.incomparable++;
    else {
      outcome.compared++;
      outcome.exercised += Number(exercises);
      if (exercises) this.exercising.push(sample);
      if (this.survivors) this.survivors.add(sample);
      else this.early.push(sample);
    }
    return verdict;
  }

  private noteTies({ data, answer }: Sample): void {
    const { ties } = this.outcome;
    const room = MOST_TIE_WARNINGS - ties.size;
    const unknown = room > 0 ? [...answer.tiedNodes].filter((tied) => !ties.has(tied)) : [];
    for (const tied of this.trial.tiesThatMatter(unknown, room, data, answer)) ties.add(tied);
  }
}

/**
 * On a large table, only some orders among ties can be tried, so a difference there is a suspicion.
 * It becomes a fault once the table is shrunk and no order of the ties that remain explains it.
 */
async function confirm(trial: Trial, suspected: Fault): Promise<Fault | undefined> {
  const { verdict } = suspected;
  if (verdict.kind === 'engine-fails' && verdict.error.stage !== 'query') return suspected;
  const isAlike = (other: Verdict): other is Fault['verdict'] =>
    other.kind === verdict.kind && (other.kind !== 'engine-fails' || other.error.stage === 'query');
  const data = await shrink(suspected.data, async (less) =>
    isAlike(await trial.judge(less, QUICK)),
  );
  // An engine may give other rows each time, so it has a few chances to repeat itself.
  for (let attempt = 0; attempt < 3; attempt++) {
    const final = await trial.judge(data, THOROUGH);
    if (isAlike(final)) return { data, verdict: final };
    if (trial.isOpen(data)) return undefined;
  }
  return trial.isOpen(suspected.data) ? undefined : suspected;
}
