// The datasets that a query is tried on, one after another.
import type { Table } from '#interpret/index';
import { at, columnIndex, keyOfAll, type List } from '#interpret/value';
import { nodesOf } from '#ir/traverse';
import type { Diagnostic } from '#text';
import { Dice } from './data/dice.js';
import { Generator, type Recipe, type TableShape, type Target } from './data/generate.js';
import { Variations, type Focus } from './data/vary.js';
import type { Plan } from './plan.js';
import { ROW_LIMITS, SourceFailure, type Answer, type Reference } from './reference.js';
import { countRows, rowsOf, tableOf, type Dataset } from './rows.js';
import type { Subject } from './subject.js';
import { anyDiffers } from './trial.js';
import { Work } from './work.js';

export interface Sample {
  readonly data: Dataset;
  readonly answer: Answer;
  /** Rows got past the query's conditions. */
  readonly exercises: boolean;
}

/** Small ones first: they are quick, and every order of their ties can be tried. */
const SIZES = [3, 5, 2, 8, 4, 12, 1, 6, 20, 4, 9];
export const LARGEST = 400;
const TRIES = { usual: 5, untilExercised: 20 };
const GOOD_SHARE = 0.2;
/** Making tables costs about as much as this many runs of the statement. */
const RUNS_TO_GENERATE = 3;
/** Plans with no target get this share of the work. Past it, tables that worked are varied instead. */
const UNAIMED_SHARE = 0.3;
/** A row on a session's end, and one on each side of it, twice over. */
const SESSION_TURNS = 6;

export class Datasets {
  /** How many datasets the source query failed on, and why it first did. */
  skipped = 0;
  failure: Diagnostic | undefined;
  readonly work: Work;
  readonly seed: number;
  private readonly generator: Generator | undefined;
  private readonly onNoRows: Answer | undefined;
  private readonly dice: Dice;
  private readonly exercising: Sample[] = [];
  private unaimedWork = 0;
  private aimedTurns = 0;
  private variations: Variations | undefined;
  /** How often plain tables were drawn, and how often rows got through on them. */
  private readonly plain = { drawn: 0, exercising: 0 };

  constructor(
    private readonly subject: Pick<Subject, 'query' | 'inputs'>,
    private readonly reference: Reference,
    private readonly given: Dataset,
    settings: Pick<Plan, 'seed' | 'now' | 'rounds'> & { readonly choosesRounds?: boolean },
  ) {
    const { query, inputs } = subject;
    if (inputs.some(({ key }) => !given.has(key))) {
      this.generator = new Generator(query, inputs, settings.now, reference.zone);
    }
    this.work = new Work(reference.statement, settings.choosesRounds ? undefined : settings.rounds);
    this.seed = settings.seed;
    this.dice = new Dice(settings.seed);
    this.onNoRows = inputs.length === 0 ? undefined : this.sample(this.empty())?.answer;
    [this.skipped, this.failure] = [0, undefined];
  }

  /** Whether there is one dataset and no more, because every table is given. */
  get isFixed(): boolean {
    return this.generator === undefined;
  }

  /** Whether the statement counts more rows than are ever generated, as `count(*) > 1000` does. */
  get countsTooFar(): boolean {
    return this.generator?.rowCounts.some((count) => count >= LARGEST) ?? false;
  }

  get givenRows(): number {
    return countRows(this.given);
  }

  /** The given tables as they are, and all others empty. */
  first(): Sample | undefined {
    return this.sample(new Map([...this.empty(), ...this.given]));
  }

  /** Looks for tables on which the query returns something. `size` overrides the round's own. */
  generated(round: number, size?: number, mostTries = Infinity): Sample | undefined {
    const { generator, dice } = this;
    if (generator === undefined) return undefined;
    // Rows that must not come out can show a fault too.
    const usual = round % 8 === 3 ? 1 : TRIES.usual;
    const tries = this.work.isSpent ? 1 : this.hasExercised ? usual : TRIES.untilExercised;
    let best: Sample | undefined;
    for (let attempt = 0; attempt < Math.min(tries, mostTries) && !best?.exercises; attempt++) {
      if (attempt > 0 && this.work.isFull) break;
      const recipe = this.recipe(round, attempt, generator.rowCounts);
      // Plain tables have more ties, odd values and large groups, so they get the first chance.
      const isPlain = attempt % 3 === 0;
      const sample = isPlain
        ? this.drawn(generator.generate(size ? { ...recipe, size } : recipe, dice))
        : this.unaimed();
      this.plain.drawn += Number(isPlain);
      this.plain.exercising += Number(isPlain && sample?.exercises === true);
      best = sample ?? best;
    }
    if (best?.exercises) this.exercising.push(best);
    return best;
  }

  /** Tables for one part of the statement. Those on which the source fails are not counted as skipped. */
  aimed(target: Target | undefined, turn: number): Sample | undefined {
    return this.uncounted(() => this.planned(target, turn));
  }

  /** No mutant asks for these, since one with another gap already shows in each session's end. */
  *atSessionEnds(): Iterable<Sample> {
    const windows = nodesOf(this.subject.query, 'timeWindow');
    for (const window of windows.filter(({ shape }) => shape.kind === 'session')) {
      for (let turn = 0; turn < SESSION_TURNS && !this.work.isSpent; turn++) {
        const sample = this.aimed(window, turn);
        if (sample?.exercises) yield sample;
      }
    }
  }

  /** One of the datasets with a small change. */
  varied(samples: readonly Sample[], focus?: Focus): Sample | undefined {
    const { generator, subject, given, dice } = this;
    if (generator === undefined) return undefined;
    const own = subject.inputs.filter(({ key }) => !given.has(key));
    this.variations ??= new Variations(subject.query, own, generator.slots, dice);
    // In a smaller one, a change is likelier to hit a row that matters.
    const [one, other] = [dice.pick(samples).data, dice.pick(samples).data];
    const base = countRows(one) <= countRows(other) ? one : other;
    const data = this.variations.of(base, focus);
    this.work.spend(countRows(data));
    return this.uncounted(() => this.sample(data));
  }

  /** For the last rounds: plain tables where rows often get through them, and else variations. */
  further(round: number, exercising: readonly Sample[]): Sample | undefined {
    if (exercising.length === 0) return this.generated(round);
    const arePlainGood = this.plain.exercising >= this.plain.drawn * GOOD_SHARE;
    const plain = arePlainGood || round % 4 === 0 ? this.generated(round, undefined, 1) : undefined;
    if (plain?.exercises) return plain;
    return this.varied(exercising) ?? this.varied(exercising) ?? this.generated(round);
  }

  /** The rows of both, but for those of the second whose key the first has. */
  together(first: Dataset, second: Dataset): Sample | undefined {
    const tables = this.subject.inputs.map((input) => {
      const [one, other] = [first, second].map((data) => data.get(input.key)) as [Table, Table];
      return [input.key, this.given.has(input.key) ? one : appended(one, other, input)] as const;
    });
    return this.uncounted(() => this.sample(new Map(tables)));
  }

  /** A few neighbouring rows of each given table. */
  excerpt(round: number): Sample | undefined {
    const size = at(SIZES, round % SIZES.length);
    const parts = [...this.given].map(([key, table]) => {
      const start = this.dice.between(0, Math.max(0, table.rowCount - size));
      const data = table.data.map((values) => values.slice(start, start + size));
      return [key, { ...table, data, rowCount: Math.min(size, table.rowCount) }] as const;
    });
    return this.sample(new Map(parts));
  }

  private recipe(round: number, attempt: number, rowCounts: readonly number[]): Recipe {
    const avoidsTies = round % 3 === 1;
    const counts = rowCounts.filter((count) => count < LARGEST);
    if (counts.length > 0 && (round % 5 === 4 || attempt % 4 === 3)) {
      const size = this.dice.pick(counts) * this.dice.pick([1, 1, 2]) + this.dice.between(0, 3);
      const oneGroup = this.dice.chance(0.7);
      return { size: Math.min(size, LARGEST), avoidsTies: round % 2 === 0, oneGroup };
    }
    return { size: at(SIZES, round % SIZES.length) + 2 * attempt, avoidsTies };
  }

  private get hasExercised(): boolean {
    return this.exercising.length > 0;
  }

  private unaimed(): Sample | undefined {
    const { work } = this;
    if (this.hasExercised && this.unaimedWork > work.budget * UNAIMED_SHARE) {
      return this.varied(this.exercising);
    }
    const before = work.spent;
    const sample = this.planned(undefined, this.aimedTurns++);
    this.unaimedWork += work.spent - before;
    return sample;
  }

  private planned(target: Target | undefined, turn: number): Sample | undefined {
    const { generator, given, dice } = this;
    if (generator === undefined) return undefined;
    const before = generator.work;
    const data = generator.aimed({ target, turn, given }, dice);
    this.work.spendOnPlanning(generator.work - before);
    return this.drawn(data);
  }

  private drawn(data: Dataset): Sample | undefined {
    const whole = new Map([...data, ...this.given]);
    this.work.spend(countRows(whole), RUNS_TO_GENERATE);
    return this.sample(whole);
  }

  private uncounted(draw: () => Sample | undefined): Sample | undefined {
    const { skipped, failure } = this;
    const sample = draw();
    [this.skipped, this.failure] = [skipped, failure];
    return sample;
  }

  private empty(): Dataset {
    return new Map(this.subject.inputs.map(({ key, columns }) => [key, tableOf(columns, [])]));
  }

  private sample(data: Dataset): Sample | undefined {
    try {
      const answer = this.reference.answer(data);
      this.work.countProduced(answer.mostRows);
      if (answer.exercises) return { data, answer, exercises: answer.exercises() };
      // A total over no rows is a row too, and proves as little as none.
      // Where there is such a row, as in a test that a count is right, losing it shows something.
      const { onNoRows } = this;
      const exercises = onNoRows ? anyDiffers([answer], onNoRows) : answer.table.rowCount > 0;
      return { data, answer, exercises };
    } catch (error) {
      if (!(error instanceof SourceFailure)) throw error;
      const isTooLarge = error.diagnostic.code === 'too-many-rows';
      const again = isTooLarge ? this.withinLimit(data) : undefined;
      if (again !== undefined) return this.sample(again);
      if (!isTooLarge) this.generator?.avoid(error.diagnostic.span, this.dice);
      this.skipped++;
      this.failure ??= isTooLarge ? pastLimit(error.diagnostic) : error.diagnostic;
      if (isTooLarge) this.work.countProduced(this.reference.rowLimit);
      return undefined;
    }
  }

  /**
   * What to try after tables made too many rows: half of them, or else the same under a higher
   * limit. Nothing where the statement has done with the first limit so far.
   */
  private withinLimit(data: Dataset): Dataset | undefined {
    const { reference, given, hasExercised } = this;
    if (hasExercised && reference.rowLimit === ROW_LIMITS[0]) return undefined;
    const fewer = new Map([...data].map(([key, it]) => [key, given.has(key) ? it : halved(it)]));
    if (countRows(fewer) < countRows(data) && reference.rowLimit > ROW_LIMITS[0]) return fewer;
    const higher = ROW_LIMITS.find((limit) => limit > reference.rowLimit);
    if (higher === undefined || hasExercised) return undefined;
    reference.rowLimit = higher;
    return data;
  }
}

function halved(table: Table): Table {
  return tableOf(table.columns, rowsOf(table).slice(0, Math.ceil(table.rowCount / 2)));
}

function pastLimit(failure: Diagnostic): Diagnostic {
  const message = failure.message.replace(/\.$/, ', which is the limit of verify.');
  return { ...failure, message, help: 'Verify a form of it that makes fewer rows of each row.' };
}

/** With no PRIMARY KEY, a NOT NULL column whose name ends in `id` may be taken for one. */
function appended(one: Table, other: Table, { primaryKey }: TableShape): Table {
  const { columns } = one;
  const guessed = columns.filter(({ name, nullable }) => nullable === false && /id$/i.test(name));
  const keys = primaryKey ? [primaryKey] : guessed.map(({ name }) => [name]);
  let added = rowsOf(other);
  for (const key of keys) {
    const keyOf = (row: List): unknown =>
      keyOfAll(key.map((it) => row[columnIndex(columns, it)] ?? null));
    const taken = new Set(rowsOf(one).map(keyOf));
    added = added.filter((row) => !taken.has(keyOf(row)));
  }
  return tableOf(columns, [...rowsOf(one), ...added]);
}
