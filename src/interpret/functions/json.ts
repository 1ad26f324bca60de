import type { Call, Expression } from '#ir/source-tree';
import { at, type Exact, type List, type Value } from '../value.js';
import { floatText, toText } from '../value-text.js';

export function jsonObjectWriter({ args }: Call): (...items: List) => string {
  return (...items) => {
    const written = items.map((item, index) => {
      const before = index === 0 ? '' : index % 2 === 0 ? ',' : ':';
      return before + asJson(item, at(args, index));
    });
    return `{${written.join('')}}`;
  };
}

function asJson(value: Value, source: Expression): string {
  const isObject = source.kind === 'call' && source.name === 'jsonObject';
  return typeof value === 'string' && !isObject
    ? JSON.stringify(value)
    : toText(value, source.type);
}

// The path is followed over tokens, since parsing would round long integers and reorder keys.
const TOKEN_PATTERN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}:,]|[^\s"[\]{}:,]+/g;

type Step = string | Exact;

export function jsonText(json: string, ...steps: Step[]): string | null {
  const tokens = tokensAt(json, steps);
  return unquoted(tokens.map(canonical).join('') || 'null');
}

export function jsonScalar(json: string, ...steps: Step[]): string | null {
  const tokens = tokensAt(json, steps);
  return tokens.length === 1 ? unquoted(at(tokens, 0)) : null;
}

function unquoted(json: string): string | null {
  return json === 'null' || json.startsWith('"') ? (JSON.parse(json) as string | null) : json;
}

/** The tokens of the value at the path, or none where there is no such value. */
function tokensAt(json: string, steps: readonly Step[]): string[] {
  if (!isJson(json)) return [];
  const tokens = json.match(TOKEN_PATTERN) ?? [];
  let start: number | undefined = 0;
  for (const step of steps) {
    start = findChild(tokens, start, step);
    if (start === undefined) return [];
  }
  return tokens.slice(start, endOfValue(tokens, start));
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

function canonical(token: string): string {
  if (token.startsWith('"')) return JSON.stringify(JSON.parse(token));
  return /^-?\d+[.eE]/.test(token) ? floatText(Number(token)) : token;
}

function endOfValue(tokens: readonly string[], start: number): number {
  let [end, depth] = [start, 0];
  do {
    const token = at(tokens, end++);
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
  } while (depth > 0);
  return end;
}

/** Where the value under a key or at an index starts, within the value that starts at `start`. */
function findChild(tokens: readonly string[], start: number, step: Step): number | undefined {
  const isKey = typeof step === 'string';
  if (tokens[start] !== (isKey ? '{' : '[')) return undefined;
  const end = endOfValue(tokens, start) - 1;
  for (let next = start + 1, index = 0; next < end; index++) {
    const value = isKey ? next + 2 : next;
    if (step === (isKey ? JSON.parse(at(tokens, next)) : index)) return value;
    next = endOfValue(tokens, value) + 1;
  }
  return undefined;
}
