// Makes a value of any type from a seed, which is often one that the script tests it for.
import { boolean, call, cast, copy, literal, make, nullLiteral, test, text } from '#ir/build';
import { floorQuotient, parseTimestamp } from '#ir/calendar';
import type { Expression, Literal } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { DATE, DOUBLE, INT, isNumeric, scaleOf, STRING, type SqlType } from '#ir/types';
import { NO_SPAN } from '#text';
import type { Guess } from '../schema/guess.js';
import { long, modulo, plus, saltOf, SEEDS, times } from './seeds.js';

const MOST_CONSTANTS = 24;
const ELEMENTS = [1, 2, 3];
/** Of about nine results, one is NULL, four are constants of the script, and four are others. */
const SHARE = 4;

export class Results {
  constructor(
    private readonly seed: Expression,
    /** Times lie around it, since many filters ask for recent ones. */
    private readonly now: bigint,
  ) {}

  /** `uses` knows the constants that the value meets. `path` tells the parts of a value apart. */
  of(type: SqlType, uses: Guess, path = ''): Expression {
    if (type.kind === 'struct') {
      const fields = type.fields.map(({ name, type }) =>
        this.of(type, uses.field(name), `${path}.${name.toLowerCase()}`),
      );
      return call('struct', fields, type);
    }
    if (type.kind === 'array') {
      const elements = ELEMENTS.map((at) => this.of(type.element, uses.element, `${path}[${at}]`));
      return call('array', elements, type);
    }
    if (type.kind === 'map') {
      const asked = constantsOf(type.key, uses.entry.key);
      const keys = asked.length > 0 ? asked : [cast(text('1'), type.key)];
      const value = (at: number): Expression =>
        this.of(type.value, uses.entry.value, `${path}[${at}]`);
      const entries = keys.flatMap((key, at) => [key, value(at)]);
      return call('map', entries, type);
    }
    const constants = type.kind === 'boolean' ? [boolean(false)] : constantsOf(type, uses);
    const count = constants.length === 0 ? SHARE : Math.max(constants.length, SHARE);
    const chosen = Array.from({ length: count }, (_, at) => constants[at % constants.length] ?? []);
    const arms = [nullLiteral(type), ...chosen.flat()].map((then, at) => ({
      when: long(at),
      then,
    }));
    const operand = this.draw(`${path} kind`, count + SHARE + 1);
    return make.case({ operand, arms, otherwise: this.any(type, uses, path), type, span: NO_SPAN });
  }

  /** Whether a table function gives this one of its rows. */
  get keepsRow(): Expression {
    return test('greater', this.draw('row', 4), long(0));
  }

  private any(type: SqlType, uses: Guess, path: string): Expression {
    const around = (count: number, middle: bigint): Expression =>
      plus(this.draw(path, count), long(middle - BigInt(Math.floor(count / 2))));
    const today = floorQuotient(this.now, MICROSECONDS.day);
    const date = (): Expression => {
      const args = [literal(today, DATE), cast(around(61, 0n), INT)];
      return copy(call('addUnits', args, DATE), { field: 'day' });
    };
    switch (type.kind) {
      case 'boolean':
        return boolean(true);
      case 'date':
        return date();
      case 'timestamp': {
        const seconds = around(SEEDS, (today * MICROSECONDS.day) / MICROSECONDS.second);
        return copy(call('fromEpoch', [seconds], type), { field: 'second' });
      }
      case 'float':
        return cast(
          call('divide', [cast(around(997, 400n), DOUBLE), literal(4, DOUBLE)], DOUBLE),
          type,
        );
      case 'integer':
      case 'decimal':
        return cast(around(type.kind === 'integer' && type.bits > 8 ? 997 : 9, 4n), type);
      default: {
        // Digits, since the script may cast the text to a number.
        const shown = cast(uses.isReadAsTime ? date() : this.draw(path, 9973), STRING);
        return type.kind === 'string' ? shown : cast(shown, type);
      }
    }
  }

  /** From 0 up to `count`, and another for each purpose. */
  private draw(purpose: string, count: number): Expression {
    const mixed = plus(times(this.seed, saltOf(`${purpose} factor`)), long(saltOf(purpose)));
    return modulo(modulo(mixed, SEEDS), count);
  }
}

/** The constants that a value meets, in its own type, and the numbers and times next to them. */
function constantsOf(type: SqlType, { constants }: Guess): Expression[] {
  const values = new Set(constants.flatMap((constant) => valuesNear(constant, type)));
  return [...values].slice(0, MOST_CONSTANTS).map((value) => literal(value, type));
}

function valuesNear({ value, type: own }: Literal, type: SqlType): Literal['value'][] {
  const number = isNumeric(own) ? Number(value) / 10 ** scaleOf(own) : undefined;
  if (type.kind === 'string')
    return own.kind === 'string' ? [value] : number === undefined ? [] : [`${number}`];
  if (type.kind === 'float' || type.kind === 'integer') {
    const middle = number ?? (own.kind === 'string' ? Number(value) : NaN);
    const near = [middle, middle + 1, middle - 1].filter(Number.isFinite);
    if (type.kind === 'float') return near;
    const fits = (whole: bigint): boolean => BigInt.asIntN(type.bits, whole) === whole;
    return near.map((it) => BigInt(Math.trunc(it))).filter(fits);
  }
  const unit = (kind: string): bigint => (kind === 'date' ? MICROSECONDS.day : 1n);
  const isTime = ({ kind }: SqlType): boolean => kind === 'date' || kind === 'timestamp';
  const stored = isTime(own) ? (value as bigint) * unit(own.kind) : undefined;
  const time = own.kind === 'string' ? parseTimestamp(String(value)) : stored;
  if (!isTime(type) || time === undefined) return [];
  return [0n, 1n, -1n].map((days) =>
    floorQuotient(time + days * MICROSECONDS.day, unit(type.kind)),
  );
}
