// Datasets for the places where a translation differs from what is known to be right.
import type { Exact } from '#interpret/index';
import { literal } from '#ir/build';
import type { Expression, Query, Statement } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import { isNumeric } from '#ir/types';
import type { Span } from '#text';
import { Dice } from '../data/dice.js';
import type { Target } from '../data/generate.js';
import type { Focus } from '../data/vary.js';
import { valuesWritten } from '../data/written-values.js';
import type { Datasets, Sample } from '../datasets.js';
import type { Mutant } from '../mutants/index.js';
import type { Survivors, Tracked } from '../mutants/survivors.js';
import { foldName } from '../sql/tokens.js';
import type { Lead } from './differences.js';

/** One dataset in so many is planned afresh, and the others are variations. */
const PLANNED_EVERY = 4;
/** Of so many variations, the first that tells a nearby mutant apart goes to the engine. */
const CANDIDATES = 4;
const MOST_MUTANTS = 6;
/** A new literal is tried as it is, then a tick above and below, and then again on other rows. */
const NTH_VALUES = [0, 1, 2, 0, 0];
const MOST_FILLINGS = 60;
const MOST_NEW_NUMBERS = 12;

interface Trail {
  readonly lead: Lead;
  /** The parts of the source that read its columns. */
  readonly targets: readonly Expression[];
  /** Datasets whose rows get to those. */
  readonly near: Sample[];
  turn: number;
}

interface Filling extends Focus {
  /** The dataset to fill, where not any will do. */
  readonly base?: Sample;
}

export class Follower {
  private readonly trails: readonly Trail[];
  private readonly dice: Dice;
  private readonly told = new Set<Tracked>();
  private readonly fillings: Filling[];
  private drawn = 0;
  private followed = 0;

  constructor(
    leads: readonly Lead[],
    query: Query,
    private readonly datasets: Datasets,
    private readonly survivors: Survivors,
  ) {
    this.dice = new Dice(datasets.seed);
    const parts = nodesOf(query, 'call', 'aggregate', 'window', 'case')
      .filter(decides)
      .map((part) => ({ part, names: namesIn(part) }));
    const trails = leads.map((lead): Trail => {
      const shares = parts.map(({ names }) => lead.names.filter((it) => names.has(it)).length);
      const most = shares.reduce((a, b) => Math.max(a, b), 1);
      const targets = parts.filter((_, at) => shares[at] === most).map(({ part }) => part);
      return { lead, targets, near: [], turn: 0 };
    });
    this.trails = this.dice.shuffled(trails);
    const pairs = trails.flatMap(({ lead: { names, literals, areNew }, targets }) =>
      (areNew ? literals : []).flatMap((literal) =>
        names.map((name) => ({ lead: { names: [name], literals: [literal] }, targets })),
      ),
    );
    const [first = [], ...later] = NTH_VALUES.map((nthValue) =>
      pairs.map(({ lead }): Filling => ({ lead, nthValue })),
    );
    // An added OR shows only on a row that fails the rest of its condition.
    const ofNearMisses = pairs.flatMap(({ lead, targets }) =>
      targets.flatMap((target): Filling[] => {
        const base = survivors.nearMisses.get(target);
        return base ? [{ lead, nthValue: 0, base }] : [];
      }),
    );
    this.fillings = [...first, ...ofNearMisses, ...later.flat()].slice(0, MOST_FILLINGS);
  }

  next(exercising: readonly Sample[]): Sample | undefined {
    const filled = this.drawn++ % 3 < 2 ? this.filled(exercising) : undefined;
    return filled ?? this.onNextTrail(exercising);
  }

  /** Whether some lead concerns this part of the source. */
  passes({ start, end }: Span): boolean {
    return this.trails.some(({ targets }) =>
      targets.some(({ span }) => span.start < end && start < span.end),
    );
  }

  /** The source with a number that only the translation has, in the place of one that stands there. */
  withNewNumbers(statement: Statement): Mutant[] {
    const mutants = this.trails.flatMap(({ lead, targets }) =>
      (lead.areNew ? lead.literals : []).flatMap((written) =>
        targets.flatMap((target) => withNumber(statement, target, written)),
      ),
    );
    return mutants.slice(0, MOST_NEW_NUMBERS);
  }

  /** Rows that got through, with a literal that only the translation has in a column beside it. */
  private filled(exercising: readonly Sample[]): Sample | undefined {
    for (let focus = this.fillings.shift(); focus; focus = this.fillings.shift()) {
      const base = focus.base ?? this.dice.pick(exercising);
      const sample = this.datasets.varied([base], focus);
      if (!sample || sample.data === base.data) continue;
      // Later variations of these rows may fail the rest of the condition too.
      const [literal = ''] = focus.lead?.literals ?? [];
      for (const { lead, near } of this.trails) {
        if (sample.exercises && !focus.nthValue && lead.literals.includes(literal))
          near.push(sample);
      }
      return sample;
    }
    return undefined;
  }

  private onNextTrail(exercising: readonly Sample[]): Sample | undefined {
    const { trails, datasets, survivors, dice } = this;
    const trail = trails[this.followed++ % trails.length] as Trail;
    const { lead, targets, near } = trail;
    if (++trail.turn % PLANNED_EVERY === 0 && targets.length > 0 && !datasets.work.isSpent) {
      const sample = datasets.aimed(dice.pick(targets), dice.between(0, 23));
      if (sample?.exercises) near.push(sample);
      if (sample) return sample;
    }
    const isNear = (target: Target | undefined): boolean => targets.some((it) => it === target);
    const nearby = [...survivors.byTarget()].flatMap(([at, all]) => (isNear(at) ? all : []));
    const mutants = dice.shuffled(nearby.filter((it) => !this.told.has(it))).slice(0, MOST_MUTANTS);
    const vary = (): Sample | undefined => {
      const bases = near.length > 0 && dice.chance(0.5) ? near : exercising;
      // A further key of a window shows only where what it sorts by differs too.
      const part = targets.length > 0 && dice.chance(0.35) ? dice.pick(targets) : undefined;
      return datasets.varied(bases, { lead, part });
    };
    for (let nth = 1; nth < CANDIDATES && mutants.length > 0 && !datasets.work.isSpent; nth++) {
      const sample = vary();
      const told = sample ? survivors.toldBy(sample, mutants) : [];
      if (told.length === 0) continue;
      for (const mutant of told) this.told.add(mutant);
      return sample;
    }
    return vary();
  }
}

function withNumber(statement: Statement, target: Expression, written: string): Mutant[] {
  const numbers = nodesOf(target, 'literal').filter(({ type }) => isNumeric(type));
  return numbers.flatMap((old) =>
    valuesWritten(written, old.type).map((value): Mutant => {
      const changed = literal(
        old.type.kind === 'float' ? Number(value) : BigInt(value as Exact),
        old.type,
      );
      return {
        code: 'constant',
        span: target.span,
        target,
        // Where a number is compared with a count or a share, only more rows help.
        focus: { part: target, wants: 'repeat' },
        statement: () => transformStatement(statement, (node) => (node === old ? changed : node)),
      };
    }),
  );
}

function decides(part: Expression): boolean {
  if (part.kind !== 'call') return true;
  return part.type.kind === 'boolean' && !['and', 'or', 'not'].includes(part.name);
}

export function namesIn(part: Expression | Query): Set<string> {
  return new Set(nodesOf(part, 'column').map(({ column }) => foldName(column.name)));
}
