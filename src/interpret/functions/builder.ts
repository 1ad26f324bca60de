import type { Call } from '#ir/source-tree';
import { NULL_TYPE, type SqlType } from '#ir/types';
import type { Evaluator, Runtime } from '../environment.js';
import { isForgivable, located } from '../failure.js';
import { at, type Value } from '../value.js';

/** Compiles one call of a catalogue function, given its compiled arguments. */
export type Builder = (call: Call, args: readonly Evaluator[], runtime: Runtime) => Evaluator;

/** A builder for each function in one part of the catalogue. */
export type Builders<Catalogue> = Readonly<Record<keyof Catalogue, Builder>>;

/** Each function declares the JavaScript types that lowering guarantees for its arguments. */
export type Operation = (...values: never[]) => Value;

type Applied = (...values: Value[]) => Value;

export function argumentType(call: Pick<Call, 'args'>, index: number): SqlType {
  return call.args[index]?.type ?? NULL_TYPE;
}

function outcomeOf(error: unknown, call: Call): null {
  if (call.lenient === true && isForgivable(error)) return null;
  throw located(error, call.span);
}

/** A function that sees NULL arguments. */
export function nullAware(operation: Operation): Builder {
  return (call, args) => (rows, row) => {
    const values = args.map((argument) => argument(rows, row));
    return applied(operation as Applied, values, call);
  };
}

/** A function that gives NULL for any NULL argument. `specialise` runs once, and may read types. */
export function typed(specialise: (call: Call, runtime: Runtime) => Operation): Builder {
  return (call, args, runtime) => {
    const apply = specialise(call, runtime) as Applied;
    if (args.length === 1 || args.length === 2) return withFewArguments(call, args, apply);
    return (rows, row) => {
      const values: Value[] = [];
      for (const argument of args) {
        const value = argument(rows, row);
        if (value === null) return null;
        values.push(value);
      }
      return applied(apply, values, call);
    };
  };
}

function applied(apply: Applied, values: readonly Value[], call: Call): Value {
  try {
    return apply(...values);
  } catch (error) {
    return outcomeOf(error, call);
  }
}

/** Nearly all calls are of this kind, and need no array for each row. */
function withFewArguments(call: Call, args: readonly Evaluator[], apply: Applied): Evaluator {
  const [first, second] = [at(args, 0), args[1]];
  return (rows, row) => {
    const a = first(rows, row);
    const b = a === null ? null : second?.(rows, row);
    if (b === null) return null;
    try {
      return b === undefined ? apply(a) : apply(a, b);
    } catch (error) {
      return outcomeOf(error, call);
    }
  };
}

/** A function that gives NULL for any NULL argument, and is the same for all types. */
export function plain(operation: Operation): Builder {
  return typed(() => operation);
}

/** Remembers the latest answer, for arguments such as patterns that seldom vary between rows. */
export function lastResult<T>(compute: (text: string) => T): (text: string) => T {
  let last: { readonly text: string; readonly result: T } | undefined;
  return (text) => {
    if (last?.text !== text) last = { text, result: compute(text) };
    return last.result;
  };
}
