// The source pastes a variable's value into the text before it reads any SQL, and so does this.
import { filledSlice, type Diagnostic, type Fill, type Span } from '#text';
import type { Grammar } from '../grammar.js';
import type { Placeholder } from '../tree/index.js';
import { Evidence, isOwnSyntax, mayBeText, tokensInPatterns } from './dollar-strings.js';
import { tokenize } from './lexer.js';
import { mayBind, ParameterBinder, positionalMarks } from './parameters.js';
import { CLOSE_TAG, endsStatement, errorToken, makeToken, OPEN_TAG, spanOf } from './token.js';
import type { Token } from './token.js';
import { textOfBound, Variables } from './variables.js';

export interface FillOptions {
  readonly variables?: ReadonlyMap<string, string>;
  /** The parts of the text that are SQL. The rest may declare widgets in another language. */
  readonly spans?: readonly Span[];
  readonly isNotebook?: boolean;
}

/** Marks a note that a `$name` stayed text for want of evidence. Lowering may yet find some. */
export const DOLLAR_AS_TEXT = 'dollar-as-text';

const NOT_TEXT = /^(?:-?\d+(?:\.\d+)?|true|false|null)$/i;

/** Replaces placeholders by the tokens of their values. Each of those has the placeholder's span. */
export class Filler {
  /** Those of the latest batch, in the order of the text. */
  fills: Fill[] = [];
  remarks: Diagnostic[] = [];
  private readonly variables: Variables;
  private readonly evidence: Evidence;
  private readonly binder: ParameterBinder;
  /** The `$name`s that stayed placeholders. In a value, any other is text. */
  private readonly unfilled = new Set<string>();
  /** How many `?`s the text has had so far. */
  private marksSeen = 0;

  constructor(
    private readonly text: string,
    private readonly grammar: Grammar,
    { variables, spans = [{ start: 0, end: text.length }], isNotebook }: FillOptions,
  ) {
    this.variables = new Variables(variables);
    this.binder = new ParameterBinder(text, this.variables);
    const readTokens = (): Token[] =>
      spans.flatMap(({ start, end }) => tokenize(text.slice(start, end), grammar));
    this.evidence = new Evidence(text, readTokens, isNotebook);
  }

  fill(tokens: Token[]): Token[] {
    this.fills = [];
    this.remarks = [];
    if (!tokens.some(mayChange)) return tokens;
    const patterns = tokensInPatterns(tokens);
    const marks = positionalMarks(tokens);
    const filled: Token[] = [];
    let first = 0;
    let openBlocks = 0;
    for (const token of tokens) {
      if (token.parts) this.settleDollars(token, patterns.has(token) || isOwnSyntax(token));
      if (token.key === OPEN_TAG) openBlocks++;
      if (token.key === CLOSE_TAG) openBlocks--;
      if (endsStatement(token)) this.followSet(filled.slice(first), openBlocks > 0);
      for (const each of marks.has(token) ? this.bindMark(token) : this.paste(token))
        filled.push(each);
      const opensStatement = token.kind === 'tag' && first === filled.length - 1;
      if (endsStatement(token) || opensStatement) first = filled.length;
    }
    const bound = this.binder.bind(filled, (span, value) => {
      this.fills.push({ span, text: `'${this.escaped(value)}'` });
    });
    this.fills.sort((a, b) => a.span.start - b.span.start);
    return bound;
  }

  /** The text that `:name` is bound to. */
  boundText(placeholder: Placeholder): string | undefined {
    return placeholder.style === 'colon'
      ? textOfBound(this.variables.valueOf(placeholder))
      : undefined;
  }

  /** A hint is SQL in the shape of a comment. */
  fillHint(hint: string): string {
    const fills = tokenize(hint, this.grammar).flatMap((token) => this.fillsOf(token));
    return filledSlice(hint, { start: 0, end: hint.length }, fills);
  }

  /** Turns each `$name` and `{name}` in quotes that is no variable back into text. */
  private settleDollars(token: Token, isPattern: boolean): void {
    if (token.kind === 'word') return;
    keepOnly(token, (dollar) => {
      const { name, text, span } = dollar;
      if (dollar.style === 'brace') return !isPattern && this.isField(dollar, token);
      const isNamed = this.variables.has(name) || this.evidence.names(name);
      if (this.grammar.dollarNames) return !isPattern && this.variables.has(name);
      if (!isPattern && (isNamed || this.evidence.hasWidgets)) return true;
      const help = `If it is a variable, write \${${name}}.`;
      if (isPattern && isNamed) {
        const message = `Assumed that ${text} is part of this pattern or path, and not the variable.`;
        this.remarks.push({ code: 'dollar-in-pattern', severity: 'warning', message, help, span });
      } else if (!isPattern && !/[\p{L}\p{N}]/u.test(this.text.charAt(span.start - 1))) {
        const message = `${text} is read as text, since nothing declares a variable of that name.`;
        const more = `${help.slice(0, -1)}, or give it with --var.`;
        this.remarks.push({ code: DOLLAR_AS_TEXT, severity: 'note', message, help: more, span });
      }
      return false;
    });
  }

  /** Whether `{name}` is a field that Python's `format` fills in before the engine sees the file. */
  private isField({ name, text }: Placeholder, { value }: Token): boolean {
    return this.evidence.hasFields || (value === text && this.variables.has(name));
  }

  private fillsOf(token: Token): Fill[] {
    return placeholdersOf(token).flatMap((placeholder) => {
      const text = this.variables.valueOf(placeholder);
      if (text === undefined) this.unfilled.add(placeholder.name);
      return text === undefined ? [] : { span: placeholder.span, text };
    });
  }

  private paste(token: Token): Token[] {
    if ((token.parts ?? token.detail?.placeholder) === undefined) return [token];
    const values = this.fillsOf(token);
    if (values.length === 0) return [token];
    const span = spanOf(token);
    let text = filledSlice(this.text, span, values);
    let tokens = tokenize(text, this.grammar);
    if (token.kind === 'string' && breaksString(tokens)) {
      const quote = this.text.charAt(span.end - 1);
      const safe = values.map((it) => ({ ...it, text: this.escaped(it.text, quote) }));
      text = filledSlice(this.text, span, safe);
      tokens = tokenize(text, this.grammar);
      const message = 'The value would end this string early, so it is taken as plain text.';
      const help =
        'The source pastes a value in as it is: escape its quotes and backslashes there.';
      this.remarks.push({ code: 'variable-escaped', severity: 'note', message, help, span });
    }
    this.fills.push({ span, text });
    const fault = tokens.find(({ kind }) => kind === 'error')?.detail?.diagnostic;
    if (fault === undefined)
      return tokens.map((each, at) => this.moved(each, at, tokens, text, span));
    const message = `With its value, this reads ${text}. ${fault.message}`;
    return [errorToken('invalid-variable', span, message, 'Give a value that is SQL there.')];
  }

  /** The variable `?2` is the value of the second `?` of the text. */
  private bindMark(mark: Token): Token[] {
    const span = spanOf(mark);
    const name = `?${++this.marksSeen}`;
    const value = this.variables.valueOf({
      kind: 'placeholder',
      style: 'question',
      name,
      text: '?',
      span,
    });
    if (value === undefined) return [mark];
    const text = NOT_TEXT.test(value) ? value : `'${this.escaped(textOfBound(value) ?? '')}'`;
    this.fills.push({ span, text });
    return tokenize(text, this.grammar).map((each, at, all) =>
      this.moved(each, at, all, text, span),
    );
  }

  /** A token of the pasted text, in the place of the placeholder. */
  private moved(token: Token, at: number, all: readonly Token[], text: string, span: Span): Token {
    if (token.kind !== 'word') keepOnly(token, ({ name }) => this.unfilled.has(name));
    const result = makeToken(token.kind, token.key, token.value, span.start, span.end);
    result.parts = token.parts?.map((part) =>
      typeof part === 'string' ? part : { ...part, span },
    );
    const placeholder = token.detail?.placeholder;
    const written = text.slice(token.start, token.end);
    const pasted = { written, touches: all[at - 1]?.end === token.start };
    result.detail = { pasted, placeholder: placeholder && { ...placeholder, span } };
    return result;
  }

  private escaped(value: string, quote = "'"): string {
    if (!this.grammar.backslashEscapes) return value.replaceAll(quote, quote + quote);
    return value.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
  }

  /** After `SET name = text`, the source pastes that text for `${name}`. */
  private followSet(statement: readonly Token[], isGuarded: boolean): void {
    const [verb, first] = statement;
    if (verb?.key !== 'SET' || first === undefined || !this.grammar.settingsAreVariables) return;
    const equals = statement.findIndex(({ key }) => key === '=');
    const textOf = (tokens: readonly Token[]): string => {
      const span = { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
      return filledSlice(this.text, span, this.fills).replace(/^`([^`]*)`$/, '$1');
    };
    if (equals < 2) return;
    const isUnsure = isGuarded || statement.some(({ kind }) => kind === 'tag');
    const value = isUnsure ? undefined : textOf(statement.slice(equals + 1));
    this.variables.set(textOf(statement.slice(1, equals)), value);
  }
}

function mayChange(token: Token): boolean {
  const { kind, key, parts } = token;
  if (kind === 'placeholder' || parts !== undefined || key === '?') return true;
  return kind === 'word' && (key === 'SET' || mayBind(token));
}

function placeholdersOf({ parts, detail }: Token): Placeholder[] {
  const all = parts ?? [detail?.placeholder];
  return all.filter(
    (part) => typeof part === 'object' && part.style !== 'jinja-tag',
  ) as Placeholder[];
}

/** Makes text of each `$name` and `{name}` in the token that fails the test. */
function keepOnly(token: Token, isVariable: (dollar: Placeholder) => boolean): void {
  const parts = token.parts?.map((part) =>
    typeof part === 'string' || !mayBeText(part) || isVariable(part) ? part : part.text,
  );
  token.parts = parts?.some((part) => typeof part !== 'string') ? parts : undefined;
}

/** Tells `O'Neil`, which the source rejects, from `a', 'b`, which makes a list. */
function breaksString(tokens: readonly Token[]): boolean {
  return (
    tokens.some(({ kind, start }, index) => {
      const before = tokens[index - 1];
      return (
        kind === 'error' || (kind === 'word' && before?.kind === 'string' && before.end === start)
      );
    }) || tokens.at(-1)?.kind !== 'string'
  );
}
