// The names that a template sees, and those that Jinja gives every template.
import { dictOf, stepsBetween } from './members.js';
import { TUPLE } from './parse.js';
import { Instance, integer, Missing, tuple, Unfilled, type Dict, type Value } from './values.js';

export type Lookup = (name: string) => Value | undefined;

const CONSTANTS = new Map<string, Value>(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);

/** The one kind of object whose attributes a template can set. */
export class Namespace extends Instance {
  constructor(readonly members: Dict) {
    super('<Namespace>', (name) => members.get(name));
  }
}

const GLOBALS: Readonly<Record<string, Value>> = {
  [TUPLE]: tuple,
  dict: dictOf,
  namespace: (args, named) => new Namespace(dictOf(args, named)),
  range(args) {
    const [start = 0, stop = 0, step = 1] = (args.length === 1 ? [0n, ...args] : args).map(integer);
    return stepsBetween(start, stop, step).map(BigInt);
  },
  joiner([separator = ', ']) {
    let calls = 0;
    return () => (calls++ === 0 ? '' : separator);
  },
};

export class Scope {
  readonly variables = new Map<string, Value>();

  constructor(private readonly outer: Scope | Lookup) {}

  /** Numbers come as names too. */
  valueOf(name: string): Value {
    if (/^\d/.test(name)) {
      const digits = name.replaceAll('_', '');
      return /[.e]/i.test(digits) ? Number(digits) : BigInt(digits);
    }
    const value = CONSTANTS.has(name) ? CONSTANTS.get(name) : this.find(name);
    if (value instanceof Missing && value.reason) throw value.reason;
    return value === undefined ? new Missing(name) : value;
  }

  private find(name: string): Value | undefined {
    if (this.variables.has(name)) return this.variables.get(name);
    if (this.outer instanceof Scope) return this.outer.find(name);
    const value = this.outer(name);
    const isFree = value === undefined || value instanceof Unfilled;
    return isFree && Object.hasOwn(GLOBALS, name) ? GLOBALS[name] : value;
  }
}
