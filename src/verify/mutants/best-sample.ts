// The one dataset that a self-checking query holds.
import type { Comparer } from '#tables/compare';
import type { Datasets, Sample } from '../datasets.js';
import { fits } from '../emit-check.js';
import type { Reference } from '../reference.js';
import { countRows } from '../rows.js';
import { anyDiffers } from '../trial.js';
import { Survivors, type Score, type Tracked } from './survivors.js';

const SIZES = [16, 24, 10, 6];
const ORDERS_OF_TIES = 60;
/** How many plain datasets that leave nothing open are weighed, before aimed rows are added. */
const CANDIDATES = 8;
const TURNS = 8;
/** Past this many rows a check is hard to read, and slow to compile on some engines. */
const ENOUGH_ROWS = 120;

interface Choice {
  readonly sample: Sample;
  readonly told: readonly Tracked[];
}

/** It leaves nothing open, and tells as many mutants apart as could be managed. */
export function bestSample(
  datasets: Datasets,
  reference: Reference,
  comparer: Comparer,
): { sample?: Sample; score?: Score } {
  const isSettled = ({ data, answer }: Sample): boolean =>
    (answer.ways === 1 && reference.volatile === undefined) ||
    !anyDiffers(reference.someAnswers(data, ORDERS_OF_TIES), answer);
  const candidates = datasets.isFixed
    ? [datasets.first()].flatMap((it) => (it && isSettled(it) ? it : []))
    : plainSamples(datasets, isSettled);
  const exercising = candidates.filter(({ exercises }) => exercises);
  if (exercising.length === 0) return { sample: candidates[0] };

  datasets.work.reserve(1);
  const survivors = new Survivors(reference, comparer, datasets);
  let best = exercising
    .map((sample): Choice => ({ sample, told: survivors.toldBy(sample) }))
    .reduce((a, b) => (b.told.length > a.told.length ? b : a));
  datasets.work.reserve(2);
  if (!datasets.isFixed) best = withAimedRows(best, survivors, datasets, isSettled);
  survivors.add(best.sample);
  survivors.catchUp();
  const { score } = survivors;
  return { sample: best.sample, score: score.tried > 0 ? score : undefined };
}

function plainSamples(datasets: Datasets, isSettled: (sample: Sample) => boolean): Sample[] {
  const samples: Sample[] = [];
  for (let round = 0; round < datasets.work.rounds; round++) {
    const size = round % 5 === 4 ? undefined : SIZES[round % SIZES.length];
    const sample = datasets.generated(round, size);
    if (sample && fits(sample) && isSettled(sample)) samples.push(sample);
    if (samples.filter(({ exercises }) => exercises).length >= CANDIDATES) break;
  }
  return samples;
}

/** Adds the rows that are aimed at a survivor, wherever the whole then tells more mutants apart. */
function withAimedRows(
  start: Choice,
  survivors: Survivors,
  datasets: Datasets,
  isSettled: (sample: Sample) => boolean,
): Choice {
  let best = start;
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [target, mutants] of survivors.byTarget()) {
      if (datasets.work.isSpent) return best;
      const wanted = mutants.filter((it) => !best.told.includes(it));
      const aimed = wanted.length > 0 ? datasets.aimed(target, turn) : undefined;
      if (aimed === undefined || survivors.toldBy(aimed, wanted).length === 0) continue;
      const sample = datasets.together(best.sample.data, aimed.data);
      if (!sample?.exercises || !fits(sample)) continue;
      if (countRows(sample.data) > ENOUGH_ROWS + datasets.givenRows) continue;
      if (survivors.toldBy(sample, wanted).length === 0 || !isSettled(sample)) continue;
      const told = survivors.toldBy(sample);
      if (told.length > best.told.length) best = { sample, told };
    }
  }
  return best;
}
