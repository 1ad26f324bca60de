// Parameters and template tags, which come back as written unless a variable fills them in.
import { make } from '#ir/build';
import type { Placeholder } from '#ir/source-tree';
import { UNKNOWN } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { TypingContext } from './context.js';

const JINJA_VARIABLE = /^(?:var|env_var)\(\s*(['"])(.*?)\1.*\)$/s;

export const GIVE_A_VALUE = 'Write the value out, or give it with --var name=value.';

export function variableValue(
  node: syntax.Placeholder,
  context: TypingContext,
): string | undefined {
  return context.variables?.get(JINJA_VARIABLE.exec(node.name)?.[2] ?? node.name);
}

/** The pieces of a string, with every placeholder that has a value replaced by it. */
export function filledParts(
  node: Pick<syntax.StringLiteral, 'parts' | 'value'>,
  context: TypingContext,
): readonly syntax.TemplatePart[] {
  const parts = node.parts ?? [node.value];
  return parts.map((part) =>
    typeof part === 'string' ? part : (variableValue(part, context) ?? part),
  );
}

export function keepPlaceholder(node: syntax.Placeholder, context: TypingContext): Placeholder {
  if (isMacro(node)) warnOfHiddenSql(node, context);
  const text = node.parenthesized ? `(${node.text})` : node.text;
  const role = isPasted(node) && !node.parenthesized ? 'sql' : undefined;
  return make.placeholder({ text, role, type: UNKNOWN, span: node.span });
}

/** A placeholder that stands for a whole clause or query. */
export function keepHiddenSql(node: syntax.Placeholder, context: TypingContext): Placeholder {
  warnOfHiddenSql(node, context);
  return make.placeholder({ text: node.text, role: 'sql', type: UNKNOWN, span: node.span });
}

/** The placeholder of `OVER ({{ window }})` or `OVER ({{ partition }} ORDER BY x)`. */
export function hiddenStart(over: syntax.WindowSpec | undefined): syntax.Placeholder | undefined {
  if (over?.base?.parts === undefined) return undefined;
  const [only, more] = over.base.parts;
  const isWhole = typeof only === 'object' && more === undefined && !over.partitionBy;
  return isWhole && over.parenthesized ? only : undefined;
}

/** Whether it is filled in as text, where a parameter is bound as a value. */
function isPasted({ style }: syntax.Placeholder): boolean {
  return style !== 'colon' && style !== 'question';
}

function isMacro({ style, name }: syntax.Placeholder): boolean {
  return style === 'jinja' && /^[\w.]+\s*\(/.test(name) && !JINJA_VARIABLE.test(name);
}

function warnOfHiddenSql(node: syntax.Placeholder, context: TypingContext): void {
  const writer = isMacro(node) ? 'macro' : 'placeholder';
  const message = `The SQL that this ${writer} writes cannot be seen, so it is not translated.`;
  const help = `Check that the ${writer} writes SQL that suits the target.`;
  context.diagnostics.warning('opaque-macro', node.span, message, help);
}
