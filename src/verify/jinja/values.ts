// Python's values, as Jinja has them. A template can reach these and nothing of JavaScript's.
import { RenderError, requireShort, reserve, spend } from './limits.js';

/** An int is a bigint, and a float is a number. */
export type Value =
  string | bigint | number | boolean | null | Value[] | Dict | Callable | Instance | Missing;
export type Dict = Map<Value, Value>;
export type Named = ReadonlyMap<string, Value>;
export type Callable = (args: readonly Value[], named: Named) => Value;

/** An object with attributes. */
export class Instance {
  constructor(
    readonly text: string,
    readonly attribute: (name: string) => Value | undefined,
    readonly call?: Callable,
  ) {}
}

/** Jinja's undefined, which prints as nothing and fails in most other uses. */
export class Missing {
  constructor(
    readonly name: string,
    /** Set where the real thing has a value that cannot be had, so that no use of it is right. */
    readonly reason?: RenderError,
  ) {}

  get error(): RenderError {
    return this.reason ?? new RenderError(`${this.name} is not defined`, undefined, this.name);
  }
}

/** An undefined name that prints as its own tag, and so stays in the SQL as a placeholder. */
export class Unfilled extends Missing {}

export const NO_NAMES: Named = new Map();
const tuples = new WeakSet<Value[]>();

export function tuple(items: readonly Value[]): Value[] {
  const made = [...items];
  tuples.add(made);
  return made;
}

export function instance(text: string, members: Record<string, Value>, call?: Callable): Instance {
  const attributes = new Map(Object.entries(members));
  return new Instance(text, (name) => attributes.get(name), call);
}

/** A function whose arguments may be given by position or by these names. */
export function withParameters(
  names: readonly string[],
  body: (...args: (Value | undefined)[]) => Value,
): Callable {
  return (args, named) =>
    body(...names.map((name, index) => (index < args.length ? args[index] : named.get(name))));
}

export function call(callee: Value, args: readonly Value[], named = NO_NAMES): Value {
  if (callee instanceof Missing) throw callee.error;
  const callable = callee instanceof Instance ? callee.call : callee;
  if (typeof callable === 'function') return callable(args, named);
  throw new RenderError(`${repr(callee)} cannot be called`);
}

export function isTrue(value: Value | undefined): boolean {
  if (value instanceof Missing) return false;
  if (value instanceof Map) return value.size > 0;
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

export function isNumber(value: Value | undefined): value is bigint | number | boolean {
  return typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean';
}

export function integer(value: Value | undefined): number {
  if (typeof value === 'bigint' || typeof value === 'boolean') return Number(value);
  throw wrongValue(value, 'a whole number');
}

export function wrongValue(value: Value | undefined, wanted: string): RenderError {
  if (value instanceof Missing) return value.error;
  return new RenderError(`${repr(value ?? null).slice(0, 100)} is not ${wanted}`);
}

/** What a loop over it gives, in a new list. */
export function itemsOf(value: Value | undefined): Value[] {
  if (value instanceof Missing) return [];
  const isIterable = typeof value === 'string' || Array.isArray(value);
  const items = value instanceof Map ? [...value.keys()] : isIterable ? [...value] : undefined;
  if (items === undefined) throw wrongValue(value, 'a list');
  spend(items.length);
  return items;
}

export function joined(parts: readonly string[], separator: string): string {
  reserve(parts.reduce((sum, part) => sum + part.length + separator.length, 0));
  return parts.join(separator);
}

/** Python's `str`. */
export function textOf(value: Value | undefined): string {
  if (typeof value === 'string') return value;
  if (value instanceof Unfilled) return `{{ ${value.name} }}`;
  if (value === undefined || value instanceof Missing) return '';
  return value instanceof Instance ? value.text : repr(value);
}

export function repr(value: Value): string {
  spend();
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return floatText(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'function') return '<function>';
  if (value === null) return 'None';
  if (value instanceof Missing) return 'Undefined';
  if (value instanceof Instance) return value.text;
  if (value instanceof Map) {
    const entries = [...value].map(([key, item]) => `${repr(key)}: ${repr(item)}`);
    return `{${joined(entries, ', ')}}`;
  }
  const items = joined(value.map(repr), ', ');
  return tuples.has(value) ? `(${items}${value.length === 1 ? ',' : ''})` : `[${items}]`;
}

function quoted(text: string): string {
  reserve(text.length);
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\\n\r\t]/g, (it) => JSON.stringify(it).slice(1, -1));
  requireShort(escaped.length);
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'inf').toLowerCase();
  const size = Math.abs(value);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) {
    return value.toExponential().replace(/e([-+])(\d)$/, 'e$10$2');
  }
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

export function equal(a: Value | undefined, b: Value | undefined): boolean {
  spend();
  if (isNumber(a) && isNumber(b)) return a <= b && a >= b;
  if (Array.isArray(a) && Array.isArray(b)) {
    const isAlike = a.length === b.length && tuples.has(a) === tuples.has(b);
    return isAlike && a.every((item, index) => equal(item, b[index]));
  }
  if (a instanceof Map && b instanceof Map) {
    return a.size === b.size && [...a].every(([key, item]) => equal(item, b.get(key)));
  }
  if (a instanceof Instance && b instanceof Instance) return a.text === b.text;
  if (typeof a === 'string') reserve(a.length);
  return a === b || (a instanceof Missing && b instanceof Missing);
}

export function compare(a: Value | undefined, b: Value | undefined): number {
  spend();
  if (Array.isArray(a) && Array.isArray(b)) {
    const at = a.findIndex((item, index) => index < b.length && !equal(item, b[index]));
    return at < 0 ? a.length - b.length : compare(a[at], b[at]);
  }
  if (typeof a === 'string' && typeof b === 'string') {
    reserve(a.length);
    return a < b ? -1 : Number(a > b);
  }
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : Number(a > b);
  throw wrongValue(a instanceof Missing ? a : b, `comparable with ${repr(a ?? null)}`);
}

/** Data from JSON or YAML. */
export function fromData(data: unknown): Value {
  spend();
  if (typeof data === 'number') return Number.isSafeInteger(data) ? BigInt(data) : data;
  if (typeof data === 'string' || typeof data === 'boolean' || typeof data === 'bigint')
    return data;
  if (Array.isArray(data)) return data.map(fromData);
  if (typeof data !== 'object' || data === null) return null;
  return new Map(Object.entries(data).map(([key, item]) => [key, fromData(item)]));
}

export function toJson(value: Value | undefined): string {
  spend();
  if (Array.isArray(value)) return `[${joined(value.map(toJson), ', ')}]`;
  if (value instanceof Map) {
    const entries = [...value].map(([key, item]) => `${toJson(textOf(key))}: ${toJson(item)}`);
    return `{${joined(entries, ', ')}}`;
  }
  if (typeof value === 'bigint' || typeof value === 'number') return repr(value);
  if (typeof value === 'string') reserve(value.length);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') {
    return JSON.stringify(value);
  }
  throw wrongValue(value, 'JSON');
}
