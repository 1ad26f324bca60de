// Each place where a script has a placeholder without a value, and what stands around it.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import type { SqlType } from '#ir/types';
import { findRegions } from '#regions/index';
import { Filler } from '#syntax/lexer/filler';
import { Lexer, tokenize } from '#syntax/lexer/lexer';
import { positionalMarks } from '#syntax/lexer/parameters';
import { placeholderOf } from '#syntax/lexer/templates';
import type { Token } from '#syntax/lexer/token';
import { jinjaVariable, withoutNamespace } from '#syntax/lexer/variables';
import { scanRulesOf } from '#syntax/scanner';
import type { Placeholder, TemplatePart } from '#syntax/tree/index';
import { encloses, type Span } from '#text';
import { expectedTypes } from './expected-types.js';
import { contextsOf, surroundingsAt, type Surroundings } from './places.js';

export interface Use extends Surroundings {
  /** What `--var` calls it. */
  readonly name: string;
  readonly written: string;
  readonly span: Span;
  /** Whether its value becomes SQL, part of a string, part of a name, or one bound value. */
  readonly form: 'sql' | 'text' | 'name' | 'bound';
  /** It is all of its string or name. */
  readonly isWhole: boolean;
  /** The text that follows it, in its own string or in the next one that is joined on. */
  readonly suffix: string;
  readonly type?: SqlType;
}

export interface Uses {
  readonly uses: readonly Use[];
  /** The script's own words, in lower case. */
  readonly words: ReadonlySet<string>;
}

/** What dbt fills in, and a macro, which writes SQL that cannot be guessed. */
const NOT_A_VALUE =
  /^(?:this$|(?!macros\.ds_)(?![\w.]+\.(?:strftime|format|isoformat)\()[\w.]+\s*\()/;

export function findUses(text: string, document: SqlDocument): Uses {
  const tokens = unfilledTokens(text, document);
  const parameters = document.syntax.statements.flatMap((it) => it.templating?.parameters ?? []);
  const starts = new Set(parameters.map(({ span }) => span.start));
  const doubted = document.statements
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ code }) => code === 'dollar-as-variable');
  const contexts = contextsOf(tokens);
  const marks = new Map([...positionalMarks(tokens)].map((token, index) => [token, index + 1]));
  const types = expectedTypes(document.statements);
  const given = asMap(document.options.variables);

  const uses = tokens.flatMap((token, index): Use[] => {
    const next = tokens[index + 1];
    const inIdentifier = contexts[index]?.identifierAt !== undefined;
    const at = (length: number): Surroundings & Pick<Use, 'span' | 'type'> => ({
      ...surroundingsAt(tokens, contexts, index, index + length),
      span: { start: token.start, end: tokens[index + length - 1]?.end ?? token.end },
      type: types.get(token.start),
    });
    const alone = (name: string, written: string, form: Use['form'], length = 1): Use[] => {
      const suffix = joinedText(tokens, index + length);
      return [
        { ...at(length), name, written, form: inIdentifier ? 'name' : form, isWhole: true, suffix },
      ];
    };
    if (token.key === ':' && next?.kind === 'word' && (starts.has(token.start) || inIdentifier)) {
      return given.has(next.value) ? [] : alone(next.value, `:${next.value}`, 'bound', 2);
    }
    if (marks.has(token)) return alone(positionalName(token, marks, given), '?', 'bound');
    if (inIdentifier && isVariable(tokens, index)) return alone(token.value, token.value, 'name');

    const whole = token.detail?.placeholder;
    if (whole !== undefined) {
      const name = variableOf(whole);
      return name ? alone(name, whole.text, whole.style === 'argument' ? 'text' : 'sql') : [];
    }
    const isDoubted = token.kind === 'string' && doubted.some(({ span }) => encloses(span, token));
    const parts = token.parts ?? (isDoubted ? partsOf(token) : []);
    return parts.flatMap((part, position) => {
      const name = typeof part === 'string' ? undefined : variableOf(part);
      if (typeof part === 'string' || name === undefined) return [];
      const after = parts[position + 1] ?? joinedText(tokens, index + 1);
      const form = token.kind === 'string' && !inIdentifier ? 'text' : 'name';
      const isWhole = parts.every((it) => it === part || it === '');
      const suffix = typeof after === 'string' ? after : '';
      return { ...at(1), name, written: part.text, form, isWhole, suffix };
    });
  });
  const words = tokens.filter(
    ({ kind }, index) =>
      (kind === 'word' || kind === 'quoted-name') && tokens[index - 1]?.key !== ':',
  );
  return {
    uses: [...uses, ...usesInHints(document)],
    words: new Set(words.map(({ value }) => value.toLowerCase())),
  };
}

/** The tokens as the parser gets them, also of Python's strings that do not parse without values. */
function unfilledTokens(text: string, { source, dialect, host, options }: SqlDocument): Token[] {
  const { grammar, name, engine } = dialect;
  const variables = asMap(options.variables);
  const rules = scanRulesOf(grammar);
  const file =
    host &&
    findRegions(text, { ...options, host: host.host, variables, rules, source: { name, engine } });
  const spans = file?.regions.map(({ span }) => span) ?? [{ start: 0, end: source.text.length }];
  const filler = new Filler(source.text, grammar, {
    variables,
    spans,
    isNotebook: host?.isNotebook,
  });
  return spans.flatMap(({ start, end }) => {
    const lexer = new Lexer(source.text.slice(0, end), grammar, filler, start);
    const batches = [];
    while (!lexer.done) batches.push(lexer.nextBatch().tokens);
    return batches.flat();
  });
}

function usesInHints({ syntax, dialect }: SqlDocument): Use[] {
  return syntax.comments.flatMap(({ style, text, span }) =>
    (style === 'hint' ? tokenize(text, dialect.grammar) : []).flatMap((token): Use[] => {
      const placeholder = token.detail?.placeholder;
      const name = placeholder && variableOf(placeholder);
      if (!name) return [];
      const written = placeholder.text;
      return [{ name, written, span, form: 'sql', place: 'hint', isWhole: true, suffix: '' }];
    }),
  );
}

function variableOf(placeholder: Placeholder): string | undefined {
  const { style, name } = placeholder;
  if (style === 'jinja') {
    return jinjaVariable(placeholder) ?? (NOT_A_VALUE.test(name) ? undefined : name);
  }
  return style === 'jinja-tag' ? undefined : withoutNamespace(name);
}

/** The marks that were given a value are gone from the tokens, and keep their numbers. */
function positionalName(
  mark: Token,
  marks: ReadonlyMap<Token, number>,
  given: ReadonlyMap<string, string>,
): string {
  let position = 0;
  for (let left = marks.get(mark) ?? 0; left > 0;) if (!given.has(`?${++position}`)) left--;
  return `?${position}`;
}

/** A bare name in IDENTIFIER(...) is a session variable. */
function isVariable(tokens: readonly Token[], index: number): boolean {
  const [before, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const standsAlone =
    /^(\(|,|\|\|)$/.test(before?.key ?? '') && /^(\)|,|\|\|)$/.test(next?.key ?? '');
  return token?.kind === 'word' && token.parts === undefined && standsAlone;
}

function joinedText(tokens: readonly Token[], index: number): string {
  const [joint, next] = [tokens[index], tokens[index + 1]];
  const isJoined = (joint?.key === '||' || joint?.key === ',') && next?.kind === 'string';
  return isJoined ? next.value : '';
}

/** Of a string such as '$day' that was read as text, until that proved not to be valid. */
function partsOf({ value }: Token): TemplatePart[] {
  return value
    .split(/(\$[\p{L}_][\p{L}\p{N}_]*|\{[\p{L}_][\p{L}\p{N}_]*\})/u)
    .map((piece, index) =>
      index % 2 === 0
        ? piece
        : placeholderOf(piece.startsWith('$') ? 'dollar' : 'brace', piece, 0, piece.length),
    );
}
