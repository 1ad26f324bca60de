// Parameters where they are text for certain: `getArgument('x')`, and all that IDENTIFIER reads.
import type { Span } from '#text';
import type { Placeholder } from '../tree/index.js';
import { constantText } from './identifier-clauses.js';
import { endsStatement, makeToken, placeholderToken, type Token } from './token.js';
import type { Variables } from './variables.js';

interface Found extends Pick<Placeholder, 'style' | 'name'> {
  /** In tokens. */
  readonly length: number;
}

/** Puts a string in the place of each parameter that has a value. */
export class ParameterBinder {
  /** The session variables that hold a known text, by upper-case name. */
  private readonly declared = new Map<string, string>();

  constructor(
    private readonly source: string,
    private readonly variables: Variables,
  ) {}

  bind(tokens: readonly Token[], onBound: (span: Span, value: string) => void): Token[] {
    const bound: Token[] = [];
    /** How many parentheses are open, counting from those of an IDENTIFIER. */
    let depth = 0;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      if (token.key === '(' && (depth > 0 || tokens[index - 1]?.key === 'IDENTIFIER')) depth++;
      if (token.key === ')' && depth > 0) depth--;
      const found =
        argumentAt(tokens, index) ?? (depth > 0 ? this.textAt(tokens, index) : undefined);
      const replacement = found && this.tokenFor(found, tokens, index);
      if (found === undefined || replacement === undefined) {
        bound.push(token);
        continue;
      }
      if (replacement.kind === 'string') onBound(replacement, replacement.value);
      bound.push(replacement);
      index += found.length - 1;
    }
    this.followAssignments(bound);
    return bound;
  }

  /** `:name`, or a session variable. */
  private textAt(tokens: readonly Token[], index: number): Found | undefined {
    const [before, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
    if (token?.key === ':' && next?.kind === 'word')
      return { style: 'colon', name: next.value, length: 2 };
    const isAlone =
      ![':', '.'].includes(before?.key ?? '') && !['(', '.'].includes(next?.key ?? '');
    if (token?.kind !== 'word' || !isAlone) return undefined;
    return { style: 'identifier', name: token.value, length: 1 };
  }

  private tokenFor(
    { style, name, length }: Found,
    tokens: readonly Token[],
    index: number,
  ): Token | undefined {
    const span = { start: tokens[index]?.start ?? 0, end: tokens[index + length - 1]?.end ?? 0 };
    const text = this.source.slice(span.start, span.end);
    const placeholder: Placeholder = { kind: 'placeholder', style, name, text, span };
    const declared = style === 'identifier' ? this.declared.get(name.toUpperCase()) : undefined;
    const given = declared ?? this.variables.valueOf(placeholder);
    if (given === undefined)
      return style === 'argument' ? placeholderToken(placeholder) : undefined;
    const value = style === 'colon' ? given.replace(/^'(.*)'$/s, '$1') : given;
    return makeToken('string', '', value, span.start, span.end);
  }

  /** Learns from `DECLARE x = text` and `SET VAR x = text`, and forgets what else may assign. */
  private followAssignments(tokens: readonly Token[]): void {
    if (!tokens.some(({ key }) => ASSIGNING.has(key))) return;
    const equals = tokens.findIndex(({ key }) => key === '=' || key === 'DEFAULT');
    const head = tokens
      .slice(0, Math.max(equals, 0))
      .map(({ key }) => key)
      .join(' ');
    const name = ASSIGNMENT.exec(head)?.[1];
    const value = name === undefined ? undefined : this.textOf(tokens.slice(equals + 1));
    if (name !== undefined && value !== undefined) this.declared.set(name, value);
    else for (const { key } of tokens) this.declared.delete(key);
  }

  private textOf(tokens: readonly Token[]): string | undefined {
    const operands: Token[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const found = this.textAt(tokens, index);
      operands.push((found && this.tokenFor(found, tokens, index)) ?? (tokens[index] as Token));
      index += (found?.length ?? 1) - 1;
    }
    return constantText(operands.filter((token) => !endsStatement(token)));
  }
}

const ASSIGNING = new Set(['DECLARE', 'VAR', 'VARIABLE', 'IMMEDIATE']);
const ASSIGNMENT =
  /^(?:DECLARE(?: OR REPLACE)?(?: VARIABLE| VAR)?|SET VAR(?:IABLE)?) (\w+)(?: STRING)?$/;

/** `getArgument('name')`, or the older `getArgument('name', 'default')`. */
function argumentAt(tokens: readonly Token[], index: number): Found | undefined {
  if (tokens[index]?.key !== 'GETARGUMENT' || tokens[index - 1]?.key === '.') return undefined;
  const rest = tokens.slice(index + 1, index + 6);
  const shape = rest.map(({ kind, key }) => (kind === 'string' ? "'" : key || ' ')).join('');
  const call = /^\('(?:,')?\)/.exec(shape)?.[0];
  if (call === undefined) return undefined;
  return { style: 'argument', name: rest[1]?.value ?? '', length: call.length + 1 };
}

/** The `?`s that a driver binds, in order. In MATCH_RECOGNIZE's PATTERN, one is a quantifier. */
export function positionalMarks(tokens: readonly Token[]): Set<Token> {
  const marks = new Set<Token>();
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.key === '(' && (depth > 0 || tokens[index - 1]?.key === 'PATTERN')) depth++;
    else if (token.key === ')' && depth > 0) depth--;
    else if (token.key === '?' && depth === 0) marks.add(token);
  }
  return marks;
}

export function mayBind({ key }: Token): boolean {
  return key === 'IDENTIFIER' || key === 'GETARGUMENT' || ASSIGNING.has(key);
}
