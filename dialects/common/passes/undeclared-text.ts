// The source converts between text and other types by rules that need the type. Most uses of an
// undeclared column are covered by a stated condition. Those that hint at a breach get a warning.
import { alikeValues } from '#ir/alike-values';
import { cast, copy } from '#ir/build';
import { isUnknown } from '#ir/inspect';
import type { Lineage } from '#ir/lineage';
import type { Cast, Expression, Phase } from '#ir/target-tree';
import { isNamedForMonth, outlinesOfValue } from '#ir/text-outlines';
import { STRING } from '#ir/types';
import { nodePass } from './forms.js';

const NAME_OF_TEXT = /(?:^|_)(?:str|string|text|txt|iso|raw)(?:_|$)/i;
const DATE_OUTLINE = /^\d{4}-[\d#]+-[\d#]/;

/** An author seldom casts a timestamp to one, so a written cast mostly reads text. */
function mayReadZone({ type, operand, implicit }: Cast): boolean {
  if (type.kind !== 'timestamp' || type.ignoresZone || operand.kind !== 'column') return false;
  return isUnknown(operand) && (!implicit || NAME_OF_TEXT.test(operand.column.name));
}

/** The source reads such text as the month's first day, and a target's own cast fails on it. */
function mayReadMonth({ type, operand }: Cast): boolean {
  const isTime = type.kind === 'date' || type.kind === 'timestamp';
  return isTime && isUnknown(operand) && isNamedForMonth(operand);
}

/** A literal is left out, since the target gives it the type of the value beside it. */
function isComputedText(value: Expression): boolean {
  return value.type.kind === 'string' && value.kind !== 'literal';
}

function meetsComputedText(node: Expression): boolean {
  const values = alikeValues(node);
  return values.some(isUnknown) && values.some(isComputedText);
}

function spellsTime(value: Expression, lineage: Lineage<Phase>): boolean {
  return outlinesOfValue(value, lineage).some((outline) => DATE_OUTLINE.test(outline));
}

export const undeclaredText = nodePass({
  name: 'undeclared-text',
  summary:
    'An undeclared column draws a warning where it is cast to a timestamp, since text would lose its zone, and where it meets computed text that spells a time. One that is named for a year and a month is read as text.',
  occursIn: {
    cast: (it) => mayReadZone(it) || mayReadMonth(it),
    call: meetsComputedText,
    case: meetsComputedText,
  },
  change(node, context) {
    const site = context.site(node, node.span);
    if (node.kind === 'cast') {
      // A date or a timestamp is the same after a turn through text.
      if (mayReadMonth(node))
        return copy(node, { operand: cast(node.operand, STRING), implicit: false });
      site.assumeType(node.operand, 'not text that ends with a zone or an offset');
      return node;
    }
    const values = alikeValues(node);
    if (values.some((it) => isComputedText(it) && spellsTime(it, context.lineage))) {
      for (const value of values.filter(isUnknown)) {
        site.assumeType(value, 'text like the value beside it, and not a DATE or a TIMESTAMP');
      }
    }
    return node;
  },
});
