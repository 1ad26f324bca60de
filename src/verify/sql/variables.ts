// Fills the placeholders of someone's translation with the values that the source's own get.
import { asMap } from '#document/read-source';
import { placeholderOf } from '#syntax/lexer/templates';
import { Variables } from '#syntax/lexer/variables';
import { DiagnosticError, type Diagnostic } from '#text';
import { constantValue, orDiagnostic } from '../data/evaluate.js';
import type { Plan } from '../plan.js';
import { afterGroup, keywordAt, tokenize, type Token } from './tokens.js';
import { SqlWriter } from './writer.js';

const PLACEHOLDER = /\$\{[^{}]+\}|\{\{.*?\}\}|\$[A-Za-z_]\w*|\{[A-Za-z_][\w.]*\}/gs;
const SQL_VALUE = /^(?:-?\d+(?:\.\d+)?(?:e[+-]?\d+)?|true|false|null|'.*')$/is;

/** How drivers and engines spell one bound value. The scanner cuts each of these in pieces. */
const BOUND =
  /^(?::(\w+)|:'(\w+)'|@(\w+)|%\((\w+)\)s|get(?:variable|Argument)\('(\w+)'\)|\$(\d+))$/i;
const PASTED = /^(?:\$[A-Za-z_]\w*|\{[A-Za-z_][\w.]*\})$/;
const LONGEST_SPELLING = 5;

/** Gives no tokens for a translation that cannot be read. `source` is the text that it translates. */
export function filledTokens(
  sql: string,
  source: string,
  plan: Plan,
): { tokens?: Token[]; diagnostics: Diagnostic[] } {
  const tokens = orDiagnostic(() =>
    fill(tokenize(sql, plan.target.profile), new Values(plan), plan),
  );
  if (tokens instanceof DiagnosticError) return { diagnostics: [tokens.diagnostic] };
  return { tokens, diagnostics: unfilledPlaceholders(tokens, source) };
}

/** A misspelt placeholder gets no value, and the engine's own message would not name it. */
function unfilledPlaceholders(tokens: readonly Token[], source: string): Diagnostic[] {
  return tokens.flatMap(({ text, span }) =>
    (text.match(/\$\{[^{}]+\}/g) ?? [])
      .filter((written) => !source.includes(written))
      .map((written): Diagnostic => {
        const message = `${written} has no value, and the source has no such placeholder.`;
        const help = 'Check its name, or give it a value with --var.';
        return { code: 'unfilled-placeholder', severity: 'warning', message, help, span };
      }),
  );
}

function fill(tokens: readonly Token[], values: Values, plan: Plan): Token[] {
  const filled: Token[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index] as Token;
    const isClause = keywordAt(tokens, index) === 'IDENTIFIER' && tokens[index + 1]?.text === '(';
    const pieces = isClause
      ? tokens.slice(index, afterGroup(tokens, index + 1))
      : spellingAt(tokens, index);
    const written = pieces.map(({ text }) => text).join('');
    const text = isClause
      ? (computedName(pieces.slice(2, -1), values, plan) ?? written)
      : values.filled(written, token.kind === 'text');
    if (text === written) {
      filled.push(token);
      index++;
      continue;
    }
    const { space, span } = token;
    const parts = tokenize(text, plan.target.profile);
    filled.push(...parts.map((part, at) => ({ ...part, span, space: at ? part.space : space })));
    index += pieces.length;
  }
  return filled;
}

/** The name that the argument of IDENTIFIER comes to, if it has a variable and only joins texts. */
function computedName(argument: readonly Token[], values: Values, plan: Plan): string | undefined {
  const texts = fill(argument, values, plan)
    .filter(({ text }) => !/^(?:[|(),]|\|\||concat)$/i.test(text))
    .map(({ kind, text }) => (kind === 'word' ? values.bound(text) : text));
  const isConstant = argument.every(({ kind, text }) => kind === 'text' && !/[${]/.test(text));
  const name = texts.map((text) => /'(.*)'/s.exec(text ?? '')?.[1] ?? text ?? '?').join('');
  return !isConstant && /^[\w.]+$/.test(name) ? name : undefined;
}

/** The tokens of the placeholder that starts at the index, or else the one token there. */
function spellingAt(tokens: readonly Token[], index: number): Token[] {
  const [before, first] = [tokens[index - 1], tokens[index] as Token];
  // `x::int` and `a[i:n]` hold none.
  const follows =
    first.space === '' &&
    before !== undefined &&
    (before.kind !== 'symbol' || /[:\d]/.test(before.text));
  if (!/^(?:[$:@%{]|getvariable|getArgument)$/i.test(first.text) || (first.text === ':' && follows))
    return [first];
  let written = first.text;
  for (let end = index + 1; end < index + LONGEST_SPELLING && tokens[end]?.space === ''; end++) {
    written += tokens[end]?.text;
    if (BOUND.test(written) || PASTED.test(written)) return tokens.slice(index, end + 1);
  }
  return [first];
}

class Values {
  private readonly given: ReadonlyMap<string, string>;
  private readonly variables: Variables;
  private marksSeen = 0;

  constructor(private readonly plan: Plan) {
    this.given = asMap(plan.variables);
    this.variables = new Variables(this.given);
  }

  filled(written: string, isInText: boolean): string {
    if (written === '?') return this.bound(`?${++this.marksSeen}`) ?? written;
    const name = BOUND.exec(written)?.slice(1).find(Boolean);
    if (name !== undefined) return this.bound(/^\d/.test(name) ? `?${name}` : name) ?? written;
    return written.replace(PLACEHOLDER, (text) => {
      const style = text.startsWith('{{')
        ? 'jinja'
        : text.startsWith('{')
          ? 'brace'
          : text[1] === '{'
            ? 'dollar-brace'
            : 'dollar';
      const placeholder = placeholderOf(style, text, 0, text.length);
      const value = this.variables.valueOf(placeholder);
      if (value === undefined) return text;
      const form = this.plan.madeUp?.formOf(placeholder.name);
      // `$name` outside a string is also how DuckDB and SQLite spell a bound value.
      const isBound = form === 'bound' || (form === 'text' && style === 'dollar');
      return isBound && !isInText && text === written ? asValue(value) : value;
    });
  }

  bound(name: string): string | undefined {
    const { sessionVariables, target, now } = this.plan;
    const session = sessionVariables?.soleValue(name);
    const constant = session && constantValue(session, now);
    if (session !== undefined && constant !== undefined) {
      return new SqlWriter(target, { quotedNames: new Set() }).typed(constant, session.type);
    }
    const value = this.given.get(name);
    return value === undefined ? undefined : asValue(value);
  }
}

function asValue(value: string): string {
  return SQL_VALUE.test(value) ? value : `'${value.replaceAll("'", "''")}'`;
}
