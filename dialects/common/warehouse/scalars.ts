// Numbers and text on targets that have one integer type, and escapes in their strings.
import { call, caseWhen, copy, integer, test, text } from '#ir/build';
import { byParts } from '#ir/by-parts';
import { exactValue } from '#ir/inspect';
import { holdsKind, isNested } from '#ir/nested';
import type { RegexFlavour } from '#ir/regex/index';
import type { Call, Cast, Expression } from '#ir/target-tree';
import { arrayType, BIGINT, describeType, storedAlike, scaleOf, STRING } from '#ir/types';
import type { SqlType } from '#ir/types';
import { castTo, fn, form, mapArguments, op, typed } from '#target';
import type { Mapping, ScalarMappings, Site } from '#target';
import { booleanOfText, ifInRange, roundingCast } from '../casts.js';
import { nestedAsText } from '../passes/nested-casts.js';
import { regexForAll, targetRegex, warnOfEmptyMatch } from '../regex.js';
import { STANDARD_NUMBERS } from '../standard.js';
import { LINE_ESCAPES } from '../syntax.js';
import { lengthFunctions, replacing, substringIndexWith } from '../text.js';
import { isNeverNegative, plus } from '../trees.js';

/** Quotes with a backslash before the mark, and spells out what cannot be seen. */
export function quoteWithBackslashes(mark: string): (value: string) => string {
  const escape = (character: string): string => {
    if (character === mark || character === '\\') return `\\${character}`;
    if (!/[\p{Cc}\uffff]/u.test(character)) return character;
    const hex = character.charCodeAt(0).toString(16).padStart(4, '0');
    return LINE_ESCAPES[character] ?? `\\u${hex}`;
  };
  return (value) => mark + [...value].map(escape).join('') + mark;
}

function withoutWidening(operand: Expression): Expression {
  const widens = operand.kind === 'cast' && operand.type.kind === 'integer';
  const isWidened = widens && operand.operand.type.kind === 'integer';
  return isWidened ? typed(operand.type, operand.operand) : operand;
}

/** `keepingScale` gives the first factor of a product room for that many decimal places. */
export function arithmeticWith(
  keepingScale: (factor: Expression, scale: number) => Expression,
): ScalarMappings {
  const standard =
    (name: 'add' | 'subtract' | 'multiply'): Mapping<'add'> =>
    (args, site) =>
      STANDARD_NUMBERS[name]?.(mapArguments(args, withoutWidening), site) ?? args[0];
  return {
    add: standard('add'),
    subtract: standard('subtract'),
    multiply: ([first, ...rest], site) => {
      const { type, args } = site.node;
      const scale = args.reduce((sum, it) => sum + scaleOf(it.type), 0);
      const factor = type.kind === 'decimal' ? keepingScale(first, scale) : first;
      const product = standard('multiply')([factor, ...rest], site);
      const isFraction = type.kind === 'interval' && rest.some((it) => it.type.kind !== 'integer');
      return isFraction ? wholeInterval(product, site) : product;
    },
  };
}

export function wholeInterval(length: Expression, { node }: Site<Call>): Expression {
  return typed(node.type, form`${castTo(BIGINT, fn('round', length))}`);
}

/** The casts that need no word of the target's own. Undefined for those from and to text. */
export function castBetweenValues(value: Expression, site: Site<Cast>): Expression | undefined {
  const { type, operand, lenient } = site.node;
  const from = operand.type;
  if (from.kind === 'interval' && type.kind === 'interval') return value;
  const hasInterval = from.kind === 'interval' || type.kind === 'interval';
  if (hasInterval || (isNested(from) && type.kind === 'string' && holdsKind(from, 'unknown'))) {
    return site.refuse(`a cast from ${describeType(from)} to ${describeType(type)}`);
  }
  if (isNested(from)) return castParts(value, site);
  if (from.kind === 'string' && type.kind === 'string') return value;
  if (from.kind === 'string' && type.kind === 'boolean') {
    return booleanOfText(value);
  }
  if (from.kind === 'string' || type.kind === 'string') return undefined;
  if (from.kind === 'integer' && type.kind === 'integer') {
    return typed(type, lenient && type.bits < from.bits ? ifInRange(value, type) : value);
  }
  return roundingCast(value, site);
}

/** Neither target converts the parts of an array, a map or a struct as the source does. */
function castParts(value: Expression, site: Site<Cast>): Expression {
  const { type, operand } = site.node;
  // No part widens by itself, so the cast is not left implicit.
  const converted = (part: Expression, to: SqlType): Expression =>
    storedAlike(part.type, to) || to.kind === 'unknown'
      ? part
      : copy(site.node, { operand: part, type: to, implicit: false });
  const isBuilt = operand.kind === 'call' && operand.name === operand.type.kind;
  const whole = isBuilt ? operand : typed(operand.type, value);
  if (type.kind === 'string') return nestedAsText(whole, (part) => converted(part, STRING));
  return storedAlike(operand.type, type) && !isBuilt ? value : byParts(whole, type, converted);
}

/** On both targets, `greatest` gives NULL for NULL. */
function notNegative(length: Expression, source?: Expression): Expression {
  if (isNeverNegative(source)) return length;
  return exactValue(length) === undefined ? fn('greatest', length, integer(0)) : integer(0);
}

function withLength(spelling: string): Mapping<'left' | 'padStart'> {
  return ([value, length, ...rest], { node }) =>
    fn(spelling, value, notNegative(length, node.args[1]), ...rest);
}

/** Neither target lets the positions before the text use up length, so `right` does the work. */
const substring: Mapping<'substring'> = ([value, start, length], { node }) => {
  const rest = length === undefined ? [] : [notNegative(length, node.args[2])];
  const fromStart = fn('substr', value, exactValue(start) === 0n ? integer(1) : start, ...rest);
  if (isNeverNegative(node.args[1])) return fromStart;
  const known = exactValue(start);
  const count = known === undefined ? call('negate', [start], start.type) : integer(-known);
  const tail = typed(STRING, fn('right', value, count));
  const wanted = exactValue(length);
  const excess = known !== undefined && wanted !== undefined ? wanted + known : undefined;
  let fromEnd = tail;
  if (length !== undefined && (excess === undefined || excess < 0n)) {
    const size = fn('length', tail);
    const kept = excess === undefined ? op('+', size, start, length) : plus(size, excess);
    fromEnd = fn('left', tail, notNegative(kept));
  }
  if (known !== undefined) return fromEnd;
  return caseWhen(test('less', start, integer(0)), fromEnd, fromStart);
};

export function split(value: Expression, separator: Expression): Expression {
  return typed(arrayType(STRING), fn('split', value, separator));
}

/** Unicode keeps this code point for a program's own use, so no text holds it. */
const SPLIT_MARK = text('\uffff');

export function textWith(flavour: RegexFlavour): ScalarMappings {
  return {
    ...lengthFunctions(withLength),
    substring,
    initcap: ([value]) => fn('initcap', value, text(' ')),
    codePoint: ([value]) => fn('unicode', value),
    fromCodePoint: ([code]) => fn('chr', code),
    substringIndex: substringIndexWith((value, separator, count) => {
      const parts = [split(value, separator), integer(1), typed(BIGINT, count)];
      return fn('array_to_string', call('arraySlice', parts, arrayType(STRING)), separator);
    }),
    regexReplace: ([value, source, replacement], site) => {
      const regex = regexForAll(source, flavour, site);
      return fn('regexp_replace', value, regex.pattern, regex.replacement(replacement));
    },
    regexSplit: ([value, source], site) => {
      const regex = targetRegex(source, flavour, 'extent', site);
      if (regex.literal) return fn('split', value, text(regex.literal));
      if (regex.literal === '') {
        const apart = call('trimEnd', [replacing(value, '(?s).', '$0\uffff'), SPLIT_MARK], STRING);
        return fn('split', apart, SPLIT_MARK);
      }
      warnOfEmptyMatch(regex, site);
      return fn('split', fn('regexp_replace', value, regex.pattern, SPLIT_MARK), SPLIT_MARK);
    },
  };
}

/** A position from the start, for one that may count from the end. */
export function positionFromStart(array: Expression, position: Expression): Expression {
  const known = exactValue(position);
  if (known !== undefined && known >= 0n) return position;
  const size = call('size', [array], BIGINT);
  if (known === -1n) return size;
  if (known !== undefined) return typed(BIGINT, op('-', size, integer(-known - 1n)));
  const fromEnd = typed(BIGINT, op('+', size, position, integer(1)));
  return caseWhen(test('less', position, integer(0)), fromEnd, position);
}
