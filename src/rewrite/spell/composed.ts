// JSON and CSV, on a target that has no function of its own for them.
import { composedCsv } from '#ir/csv';
import { composedJson } from '#ir/json/write';
import { holdsKind, partTypes } from '#ir/nested';
import type { Call, Expression } from '#ir/target-tree';
import { scaleOf, type SqlType } from '#ir/types';
import type { RewriteContext } from '#target';

/** Beyond it, both sources write a small decimal with an exponent, even 0. */
const LARGEST_PLAIN_SCALE = 6;

/** Undefined for any other call. It comes before spelling, since a target may have no structs. */
export function composedOfOthers(node: Call, context: RewriteContext): Expression | undefined {
  const composed = composedJson(node) ?? composedCsv(node);
  if (node.name === 'fromCsv') {
    const message =
      'Assumed that no field of this CSV has quotes, and no number has spaces around it.';
    context.warn(node.span, 'assumed-plain-csv', message, 'Load the CSV into a table instead.');
  }
  const doubt = composed && node.args.map(({ type }) => doubtAbout(node.name, type)).find(Boolean);
  if (doubt !== undefined) {
    const help = 'Turn that value into text first, as with date_format or CAST.';
    context.warn(node.span, 'assumed-json-text', `Assumed that ${doubt}.`, help);
  }
  return composed;
}

function doubtAbout(name: Call['name'], type: SqlType): string | undefined {
  if (name === 'toVariant') {
    const isLost = (['float', 'timestamp', 'binary'] as const).some((it) => holdsKind(type, it));
    return isLost
      ? 'the VARIANT need not keep the type of this value, which JSON lacks'
      : undefined;
  }
  const writesInstants = name === 'toJson' || name === 'toCsv';
  const mayHaveExponent = holdsFineDecimal(type) || (!writesInstants && holdsKind(type, 'float'));
  return mayHaveExponent ? 'no number here is so small or large as to get an exponent' : undefined;
}

function holdsFineDecimal(type: SqlType): boolean {
  return scaleOf(type) > LARGEST_PLAIN_SCALE || partTypes(type).some(holdsFineDecimal);
}
