// Tries dataset after dataset until the translation goes wrong, and then shrinks that one.
import type { TiedNode } from '#interpret/index';
import type { Datasets, Sample } from './datasets.js';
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
}

export async function search(
  trial: Trial,
  datasets: Datasets,
  rounds: number,
  onRound: (round: number) => void,
): Promise<SearchOutcome> {
  const outcome: SearchOutcome = { compared: 0, exercised: 0, incomparable: 0, ties: new Set() };

  async function tryOut(sample: Sample | undefined): Promise<Verdict | undefined> {
    if (sample === undefined) return undefined;
    const { data, answer, exercises } = sample;
    const verdict = await trial.judge(data, QUICK, answer);
    if (verdict.kind === 'source-fails') {
      datasets.skipped++;
      datasets.failure ??= verdict.diagnostic;
      return verdict;
    }
    if (verdict.kind !== 'agrees' && verdict.kind !== 'open') {
      outcome.fault = await confirm(trial, { data, verdict });
    }
    for (const tied of outcome.fault ? [] : answer.tiedNodes) {
      if (!outcome.ties.has(tied) && trial.dependsOn(tied, data, answer)) outcome.ties.add(tied);
    }
    const isCompared = verdict.kind !== 'open' || verdict.comparedColumns > 0;
    if (!isCompared || (verdict.kind === 'differs' && !outcome.fault)) outcome.incomparable++;
    else {
      outcome.compared++;
      outcome.exercised += Number(exercises);
    }
    return verdict;
  }

  const first = await tryOut(datasets.first());
  // Where the user's rows have too many ties to try, small parts of them have few enough.
  const needsExcerpts = first?.kind === 'open' || first?.kind === 'differs';
  if (datasets.isFixed && !(needsExcerpts && trial.reference.volatile === undefined))
    return outcome;
  for (let round = 0; round < rounds && outcome.fault === undefined; round++) {
    onRound(round);
    await tryOut(datasets.isFixed ? datasets.excerpt(round) : datasets.generated(round));
  }
  return outcome;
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
