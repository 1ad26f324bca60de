import { call, caseWhen, integer, isNotNull, test, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { arrayType, BOOLEAN, INT, STRING } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { coerce, stringified } from '#lower/scalar/coercion';
import { direct, MANY, scalar } from '#lower/scalar/definition';
import type { FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import { arrayCall, withoutNulls } from '#lower/scalar/functions/collections';
import { characterOf, positionFrom, textCall, trimming } from '#lower/scalar/functions/text';
import { choose, junction } from '#lower/scalar/nodes';
import { concatenation } from '#lower/scalar/operators';
import { matchPattern } from '#lower/scalar/predicates';
import { keepUnportable } from '#lower/scalar/verbatim';

function padding(name: 'padStart' | 'padEnd'): FunctionDefinition {
  return scalar([2, 3], (site) =>
    textCall(
      name,
      site.stringified(0),
      site.integer(1),
      site.has(2) ? site.stringified(2) : text(' '),
    ),
  );
}

/** `locate(sought, text [, start])`. A start below 1 finds nothing. */
function locate(site: CallSite): Expression {
  const start = site.has(2) ? site.integer(2) : integer(1);
  const found = positionFrom(site.text(1), site.text(0), start);
  if ((exactValue(start) ?? 0n) > 0n) return found;
  const bothGiven = junction('and', [isNotNull(site.text(0)), isNotNull(site.text(1))]);
  return choose(INT, [
    [test('greater', start, integer(0)), found],
    [test('or', test('isNull', start), bothGiven), integer(0)],
  ]);
}

/** Among its parts, an array stands for its elements. */
function concatWithSeparator(site: CallSite): Expression {
  const separator = site.text(0);
  const parts = site.values(1).map((part) => {
    if (part.type.kind !== 'array') return stringified(part, site.context);
    const texts = coerce(part, arrayType(STRING), site.context);
    const joined = textCall('arrayJoin', texts, separator);
    if (site.count === 2) return joined;
    return caseWhen(test('greater', call('size', [withoutNulls(texts)], INT), integer(0)), joined);
  });
  return textCall('concatWithSeparator', separator, ...parts);
}

function split(site: CallSite): Expression {
  const type = arrayType(STRING);
  if (site.has(2) && site.constantInteger(2) > 0) {
    return keepUnportable(site, type, 'split with a limit');
  }
  return call('regexSplit', [site.text(0), site.text(1)], type);
}

function matching(operator: 'like' | 'ilike'): FunctionDefinition {
  return scalar([2, 3], (site) => {
    const escape = site.has(2) ? site.constantText(2) : undefined;
    if (escape !== undefined && [...escape].length !== 1) {
      site.fail('invalid-escape', 'The escape must be one character.', "Use one such as '!'.", 2);
    }
    return matchPattern(operator, site.text(0), site.text(1), escape, site.context);
  });
}

export const DATABRICKS_TEXT: FunctionGroup = {
  concat: scalar([1, MANY], (site) => concatenation(site.values(), site.context)),
  concat_ws: scalar([2, MANY], concatWithSeparator),
  'length len': direct('length', ['stringified'], INT),
  ucase: direct('upper', ['text'], STRING),
  lcase: direct('lower', ['text'], STRING),
  initcap: direct('initcap', ['text'], STRING),
  ltrim: trimming('trimStart', 0),
  rtrim: trimming('trimEnd', 0),
  lpad: padding('padStart'),
  rpad: padding('padEnd'),
  'substring substr': scalar([2, 3], (site) => {
    const length = site.has(2) ? [site.integer(2)] : [];
    return textCall('substring', site.stringified(0), site.integer(1), ...length);
  }),
  substring_index: direct('substringIndex', ['text', 'text', 'integer'], STRING),
  split_part: direct('splitPart', ['text', 'text', 'integer'], STRING),
  split: scalar([2, 3], split),
  instr: direct('position', ['text', 'text'], INT),
  'locate position charindex': scalar([2, 3], locate),
  contains: direct('contains', ['text', 'text'], BOOLEAN),
  replace: scalar([2, 3], (site) =>
    textCall('replace', site.text(0), site.text(1), site.has(2) ? site.text(2) : text('')),
  ),
  reverse: scalar(1, (site) =>
    site.value(0).type.kind === 'array'
      ? arrayCall('arrayReverse', site.value(0))
      : textCall('reverse', site.text(0)),
  ),
  space: scalar(1, (site) => textCall('repeat', text(' '), site.integer(0))),
  'chr char': scalar(1, characterOf),
  like: matching('like'),
  ilike: matching('ilike'),
  'rlike regexp_like': direct('regexMatches', ['text', 'text'], BOOLEAN),
  regexp_extract: scalar([2, 3], (site) => {
    const group = integer(site.has(2) ? site.constantInteger(2) : 1);
    return textCall('regexExtract', site.text(0), site.text(1), group);
  }),
  regexp_replace: scalar([3, 4], (site) =>
    site.isDefault(3, 1)
      ? textCall('regexReplace', site.text(0), site.text(1), site.text(2))
      : keepUnportable(site, STRING, 'regexp_replace from a position'),
  ),
};
