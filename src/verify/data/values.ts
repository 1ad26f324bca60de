// The values of one round, for columns of every type.
import { narrowing } from '#interpret/exact';
import { displayText, exact, type Value } from '#interpret/index';
import { cached, distinctValues } from '#interpret/value';
import { call, copy, literal } from '#ir/build';
import { floorQuotient } from '#ir/calendar';
import { powerOfTen } from '#ir/decimal';
import { MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { isInstant, isNumeric, isTemporal, STRING, TIMESTAMP, type SqlType } from '#ir/types';
import type { Dice } from './dice.js';
import { constantValue } from './evaluate.js';
import { numberWalk, timeWalk, type Walk } from './points.js';
import { meantType, ONE, type Hints, type Slot } from './slot.js';
import { momentWalk } from './zone-points.js';

/** Only ASCII letters have a case here, since some engines know no other. */
const TEXTS = [
  'a',
  'b',
  'A',
  'ab',
  'Ann',
  'bob',
  'two words',
  '',
  ' a',
  'a ',
  "o'x",
  '10',
  '9',
  '日本',
];
const LARGE = { narrow: 1_000_000_000n * ONE, wide: 5_000_000_000n * ONE };

type Kind = Pick<Slot, 'type' | 'hints' | 'disguise' | 'counts'>;

type Sequence = { readonly next: () => unknown; readonly seen: unknown[] };

/** Columns with the same hints read from the same sequence of points, and so share values. */
export class Values {
  private readonly sequences = new Map<Hints, Map<string, Sequence>>();
  private readonly isLarge: boolean;

  constructor(
    private readonly dice: Dice,
    private readonly zone: Zone,
  ) {
    this.isLarge = dice.chance(0.1);
  }

  /** The column's nth value. It is never NULL, and may equal an earlier one. */
  nth(slot: Kind, index: number): Value {
    const { disguise } = slot;
    if (disguise?.kind === 'json') return this.json(disguise.paths, slot.hints);
    const type = meantType(slot);
    const value = this.plain({ ...slot, type }, index);
    switch (disguise?.kind) {
      case 'cast':
        // Now and then, text that does not convert: a lenient cast must give NULL for it.
        return this.dice.chance(0.03) && disguise.isLenient ? 'n/a' : displayText(value, type);
      case 'pattern': {
        const time = literal(BigInt(value as number), TIMESTAMP);
        const { pattern } = disguise;
        return constantValue(copy(call('formatTime', [time], STRING), { pattern }), 0n) ?? '';
      }
      case 'epoch':
        return numberOf(floorQuotient(BigInt(value as number), disguise.unit) * ONE, slot.type);
      default:
        return value;
    }
  }

  private plain(slot: Kind, index: number): Value {
    const { type, hints } = slot;
    const { dice } = this;
    if (isTemporal(type)) {
      const tick = this.timeTick(slot);
      const time = this.time(slot, index, tick);
      const ticks = floorQuotient(time, tick);
      return exact(type.kind === 'date' ? ticks : ticks * tick);
    }
    if (isNumeric(type)) {
      const start = (): Walk => numberWalk(hints, numberTick(type), dice, this.largeFor(slot));
      return numberOf(this.shared(hints, 'number', index, start), type);
    }
    const part = (partType: SqlType): Value =>
      dice.chance(0.15) ? null : this.plain({ type: partType, hints }, dice.between(0, 3));
    const some = <T>(make: () => T): T[] => Array.from({ length: dice.between(0, 3) }, make);
    switch (type.kind) {
      case 'boolean':
        return dice.chance(0.5);
      case 'binary':
        return dice.pick(['', '00', '61', '6162', '7f']);
      case 'variant':
        return dice.pick(['null', '1', '"a"', '[]', '[1,2]', '{}', '{"a":1}']);
      case 'interval':
        return dice.between(-3, 14) * (type.unit === 'month' ? 1 : 1_800_000_000);
      case 'array':
        return some(() => part(type.element));
      case 'struct':
        return type.fields.map((field) => part(field.type));
      case 'map': {
        const keys = distinctValues(some(() => part(type.key))).filter((key) => key !== null);
        return keys.map((key) => [key, part(type.value)]);
      }
      default:
        return this.shared(hints, 'text', index, () => () => this.text(hints));
    }
  }

  private time({ type, hints, disguise }: Kind, index: number, tick: bigint): bigint {
    const { dice, zone } = this;
    if (zone === 0) return this.shared(hints, 'time', index, () => timeWalk(hints, tick, dice));
    const moment = this.shared(hints, 'time', index, () => momentWalk(hints, tick, zone, dice));
    // Text has no offset, so it holds a local time whatever it is read as.
    const isAbsolute = disguise ? disguise.kind === 'epoch' : isInstant(type);
    return isAbsolute ? moment.instant : moment.shown;
  }

  private shared<T>(hints: Hints, kind: string, index: number, start: () => () => T): T {
    const kinds = cached(this.sequences, hints, () => new Map<string, Sequence>());
    const sequence = cached(kinds, kind, () => ({ next: start(), seen: [] }));
    while (sequence.seen.length <= index) sequence.seen.push(sequence.next());
    return sequence.seen[index] as T;
  }

  private timeTick({ type, disguise }: Kind): bigint {
    if (type.kind !== 'timestamp') return MICROSECONDS.day;
    if (disguise?.kind === 'epoch' && disguise.unit >= 1000n) return disguise.unit;
    if (disguise?.kind === 'pattern') return MICROSECONDS.second;
    return powerOfTen(6 - Math.min(6, type.precision));
  }

  private largeFor({ type, counts, disguise }: Kind): bigint | undefined {
    if (!this.isLarge || counts || disguise || type.kind !== 'integer') return undefined;
    return type.bits === 64 ? LARGE.wide : LARGE.narrow;
  }

  private text({ texts }: Hints): string {
    const { dice } = this;
    if (texts.size === 0 || dice.chance(0.25)) {
      return dice.pick(TEXTS) + (dice.chance(0.15) ? dice.between(1, 99) : '');
    }
    const text = dice.pick([...texts]);
    const inCase = (change: (letters: string) => string): string =>
      text.replace(/[a-z]+/gi, change);
    if (dice.chance(0.75)) return text;
    const lower = inCase((it) => it.toLowerCase());
    return dice.pick([lower, lower, inCase((it) => it.toUpperCase()), `${text}x`, `x${text}`]);
  }

  private json(paths: readonly (readonly (string | number)[])[], hints: Hints): string {
    const { dice } = this;
    const build = (rests: readonly (readonly (string | number)[])[]): unknown => {
      const steps = [...new Set(rests.flatMap((rest) => rest.slice(0, 1)))];
      if (steps.length === 0) {
        return dice.pick([this.text(hints), dice.between(-3, 20), dice.between(0, 5), null]);
      }
      const under = (step: string | number): unknown =>
        build(rests.filter((rest) => rest[0] === step).map((rest) => rest.slice(1)));
      if (typeof steps[0] === 'number') return [0, 1, 2].slice(0, dice.between(0, 3)).map(under);
      return Object.fromEntries(
        steps.filter(() => dice.chance(0.85)).map((step) => [step, under(step)]),
      );
    };
    return JSON.stringify(build(paths));
  }
}

/** Floats move in eighths, which add up exactly in any order. */
function numberTick(type: SqlType): bigint {
  if (type.kind === 'decimal') return powerOfTen(6 - Math.min(6, type.scale));
  return type.kind === 'float' ? ONE / 8n : ONE;
}

/** The nearest value of the type below, wrapped into its range. */
function numberOf(millionths: bigint, type: SqlType): Value {
  if (type.kind === 'decimal') {
    const digits = floorQuotient(millionths * powerOfTen(type.scale), ONE);
    return exact(digits % powerOfTen(type.precision));
  }
  if (type.kind === 'integer')
    return exact(BigInt.asIntN(type.bits, floorQuotient(millionths, ONE)));
  return narrowing(type)(Number(millionths) / 1e6);
}
