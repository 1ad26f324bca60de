// Text functions for targets whose only way to rows and arrays is JSON.
import { call, caseWhen, integer, test, text } from '#ir/build';
import { textValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { INT, STRING } from '#ir/types';
import { fn, op, typed, type Mapping, type Site } from '#target';
import { upTo } from './elements.js';
import { joined } from './json-arrays.js';
import { TEXTS } from './text.js';
import { concat, sortKey, unlessNull } from './trees.js';

/** Makes text anew from each of its code points, given that and the one before it. */
export function mapCharacters(
  value: Expression,
  site: Site<Call>,
  change: (character: Expression, previous: Expression) => Expression,
  descending = false,
): Expression {
  const rows = upTo(call('length', [value], INT), site);
  const at = (source: Expression): Expression =>
    typed(STRING, fn('substr', source, rows.element, integer(1)));
  const order = [sortKey(rows.element, descending)];
  const result = joined(change(at(value), at(concat(' ', value))), text(''), order);
  return unlessNull([value], rows.aggregated(result));
}

export const initcap: Mapping<'initcap'> = ([value], site) =>
  mapCharacters(value, site, (character, previous) =>
    caseWhen(op('=', fn('hex', previous), text('20')), ...casesOf(character)),
  );

function casesOf(character: Expression): [Expression, Expression] {
  return [typed(STRING, fn('upper', character)), fn('lower', character)];
}

/**
 * One `replace` for each code point, unless a later one would undo an earlier one. `locate` gives
 * the position of a code point in text, whatever the collation.
 */
export function translateWith(
  locate: (within: Expression, sought: Expression) => Expression,
): Mapping<'translate'> {
  return ([value, from, to], site) => {
    const [sought, given] = [textValue(from), textValue(to)].map((it) => it && [...it]);
    if (sought && given) {
      const undoes = sought.some((_, index) => sought.includes(given[index] ?? '', index + 1));
      if (!undoes) {
        const pairs = sought.map((it, index) => [text(it), text(given[index] ?? '')]);
        const firsts = pairs.filter((_, index) => sought.indexOf(sought[index] ?? '') === index);
        return firsts.reduce((result, pair) => fn('replace', result, ...pair), value);
      }
    }
    const mapped = mapCharacters(value, site, (character) => {
      const place = locate(from, character);
      const replacement = fn('substr', to, place, integer(1));
      return caseWhen(test('equal', place, integer(0)), character, replacement);
    });
    return unlessNull([from, to], mapped);
  };
}

/**
 * The parts of text as the text of a JSON array. `marker` is U+0001, which stands for a separator
 * that JSON would escape, or that could be part of an escape.
 */
export function splitAsJson(
  value: Expression,
  separator: Expression,
  marker: Expression,
): Expression {
  const isPlain = /^[ !#-.:-[\]-`g-mopqsv-~]+$/.test(textValue(separator) ?? '');
  const isMarked = separator === marker;
  const marked = isPlain || isMarked ? value : fn('replace', value, separator, marker);
  const quoted = fn('json_quote', marked);
  // A backslash in the text is doubled, and would otherwise look like the start of an escape.
  const escaped = isPlain ? quoted : fn('replace', quoted, text('\\\\'), text('\\u005c'));
  const parts = fn('replace', escaped, isPlain ? separator : text('\\u0001'), text('","'));
  return unlessNull([value], typed(TEXTS, concat('[', parts, ']')));
}
