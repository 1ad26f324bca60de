// Boils the arguments of a call down to one number, with functions that every target has.
import { call, caseWhen, cast, copy, integer, literal, make, nullLiteral } from '#ir/build';
import { test, text } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { BIGINT, DATE, DOUBLE, INT, STRING } from '#ir/types';

/** A prime. A seed is below it, so no product of a seed overflows. */
export const SEEDS = 999_983;
/** Changes no seed, but is too large for an INT, so that every engine computes in 64 bits. */
const WIDE_ZERO = SEEDS * 10_000;
const OF_NULL = 7919;
const LARGEST_NUMBER = 1e12;

export function long(value: number | bigint): Expression {
  return literal(BigInt(value), BIGINT);
}

export function times(value: Expression, factor: number): Expression {
  return call('multiply', [value, long(factor)], BIGINT);
}

export function plus(...terms: Expression[]): Expression {
  return terms.length === 1 && terms[0] ? terms[0] : call('add', terms, BIGINT);
}

export function modulo(value: Expression, divisor: number): Expression {
  return call('remainder', [value, long(divisor)], BIGINT);
}

/** A number for a name, so that two functions, or two parts of one result, differ. */
export function saltOf(name: string): number {
  return Array.from(name).reduce((sum, it) => (sum * 131 + (it.codePointAt(0) ?? 0)) % SEEDS, 17);
}

export class Seeds {
  /** Without MD5, only the length of a text and a few of its characters count. */
  constructor(private readonly hasMd5: boolean) {}

  /** Each place has its own weight, so that swapped arguments give another seed. */
  of(args: readonly Expression[], salt: number): Expression {
    const terms = args.map((arg, at) => {
      const known = call('coalesce', [this.digest(arg), long(OF_NULL)], BIGINT);
      return times(plus(known, long(1)), saltOf(`argument ${at} of a call`));
    });
    return modulo(plus(...terms, long(salt + WIDE_ZERO)), SEEDS);
  }

  /** What a row adds to an aggregate, which as usual passes over a NULL first argument. */
  ofRow(args: readonly Expression[], salt: number): Expression {
    const seed = this.of(args, salt);
    return args[0] ? caseWhen(test('not', test('isNull', args[0])), seed) : seed;
  }

  /** NULL, or a small number that is not negative. */
  private digest(value: Expression): Expression {
    const { type } = value;
    switch (type.kind) {
      case 'null':
        return nullLiteral(BIGINT);
      case 'boolean':
        return caseWhen(value, long(1), caseWhen(test('not', value), long(2)));
      case 'integer':
        return small(value);
      case 'decimal':
      case 'float':
        return small(sixteenths(value));
      case 'date':
        return small(call('daysBetween', [value, literal(0n, DATE)], INT));
      case 'timestamp':
        return small(copy(call('toEpoch', [value], BIGINT), { field: 'second' }));
      case 'string':
        return this.ofText(value);
      case 'binary':
        return this.ofText(call('toHex', [value], STRING));
      case 'array': {
        const first = copy(call('element', [value, integer(1)], type.element), { lenient: true });
        return this.of([call('size', [value], INT), first], 0);
      }
      case 'map':
        // Engines keep the entries in different orders.
        return small(call('size', [value], INT));
      case 'struct': {
        const { span } = value;
        const fields = type.fields.map((field) => make.field({ operand: value, ...field, span }));
        return this.of(fields, 0);
      }
      default:
        return caseWhen(test('not', test('isNull', value)), long(1));
    }
  }

  private ofText(value: Expression): Expression {
    const part = (whole: Expression, start: number, length: number): Expression =>
      call('substring', [whole, integer(start), integer(length)], STRING);
    if (this.hasMd5) {
      const digits = [...'abcdef'].reduce<Expression>(
        (hex, letter, at) => call('replace', [hex, text(letter), text(`${at + 1}`)], STRING),
        part(call('md5', [value], STRING), 1, 6),
      );
      return cast(digits, BIGINT);
    }
    const characters = [value, part(value, 2, 1), call('right', [value, integer(1)], STRING)];
    const numbers = characters.map((it) => call('codePoint', [it], INT));
    const terms = [call('length', [value], INT), ...numbers];
    return modulo(plus(...terms.map((it, at) => times(cast(it, BIGINT), 37 ** at))), SEEDS);
  }
}

function small(whole: Expression): Expression {
  return plus(modulo(cast(whole, BIGINT), SEEDS), long(SEEDS));
}

/** The steps lie away from round numbers, so that a float's last digits make no difference. */
function sixteenths(value: Expression): Expression {
  const double = (number: number): Expression => literal(number, DOUBLE);
  const above = call('strictGreatest', [cast(value, DOUBLE), double(-LARGEST_NUMBER)], DOUBLE);
  const within = call('strictLeast', [above, double(LARGEST_NUMBER)], DOUBLE);
  const scaled = call('multiply', [within, double(16)], DOUBLE);
  return call('floor', [call('add', [scaled, double(0.3701)], DOUBLE)], BIGINT);
}
