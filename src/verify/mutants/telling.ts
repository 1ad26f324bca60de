// Whether a dataset tells a mutant from the source: a translation that behaved as the mutant does
// would be caught on it, however the ties fell and whatever numbers were drawn.
import type { Comparer, Result } from '#tables/compare';
import type { Sample } from '../datasets.js';
import { SourceFailure, type Answer, type Reference } from '../reference.js';
import { resultOf } from '../trial.js';

/** Up to here every order of the source's ties is tried, and past it a sample. */
const MOST_WAYS = 12;
const SAMPLES = 8;
const SAMPLES_OF_MUTANT = 3;

/** What the source allows on one dataset. */
interface Allowed {
  readonly results: readonly Result[];
  /** Set where those are only a sample: the columns that all of them agree on. */
  readonly shared?: readonly number[];
}

export class Witness {
  private allowed: Allowed | 'anything' | undefined;

  /** `onRun` hears of each answer that the interpreter gives. */
  constructor(
    readonly sample: Sample,
    private readonly source: Reference,
    private readonly comparer: Comparer,
    private readonly onRun: (answer: Answer) => void,
  ) {}

  /** Throws where the mutant fails. */
  tellsApart(mutant: Reference): boolean {
    const { data, answer: expected } = this.sample;
    const answer = mutant.answer(data);
    this.onRun(answer);
    const { rows } = resultOf(answer);
    if (this.comparer.same(resultOf(expected), rows) || this.allows(rows)) return false;
    if (answer.ways === 1 && mutant.volatile === undefined) return true;
    const others = this.results(mutant.someAnswers(data, SAMPLES_OF_MUTANT));
    return others.every((other) => !this.allows(other.rows));
  }

  private allows(rows: Result['rows']): boolean {
    this.allowed ??= this.findAllowed();
    if (this.allowed === 'anything') return true;
    const { results, shared } = this.allowed;
    return results.some((result) => this.comparer.same(result, rows, shared));
  }

  private findAllowed(): Allowed | 'anything' {
    const { source, comparer } = this;
    const { data, answer } = this.sample;
    const first = resultOf(answer);
    try {
      if (source.volatile === undefined && answer.ways <= MOST_WAYS) {
        if (answer.ways === 1) return { results: [first] };
        const results = this.results(source.everyAnswer(data), 2 * MOST_WAYS);
        if (results.length < 2 * MOST_WAYS) return { results };
      }
      const samples = this.results(source.someAnswers(data, SAMPLES));
      if (samples.every(({ rows }) => comparer.same(first, rows))) return { results: [first] };
      const shared = comparer.sharedColumns(first, samples);
      return shared?.length ? { results: [first], shared } : 'anything';
    } catch (error) {
      if (error instanceof SourceFailure) return 'anything';
      throw error;
    }
  }

  private results(answers: Iterable<Answer>, most = Infinity): Result[] {
    const results: Result[] = [];
    for (const answer of answers) {
      this.onRun(answer);
      if (results.push(resultOf(answer)) >= most) break;
    }
    return results;
  }
}
