// Calls that are kept as written.
import { make } from '#ir/build';
import { keptName } from '#ir/kept-names';
import type { Expression } from '#ir/source-tree';
import { UNKNOWN, type SqlType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { joinSpans } from '#text';
import type { CallSite } from './call-site.js';
import { aggregating, MANY, scalar, type FunctionDefinition } from './definition.js';
import { lowerExpression } from './expression.js';
import { innerOrder } from './over-rows.js';

/** These words are the same on every target, so they cannot hold a name that needs quotes. */
function bareName(name: syntax.Identifier, site: CallSite): string {
  if (keptName([name]) === name.text) return name.text;
  const message = `Cannot keep the quoted name ${name.text} in this place of ${site.name}.`;
  return site.fail('unsupported-call', message, 'Use a name of letters, digits and underscores.');
}

function keptArgument(node: syntax.Expression, index: number, site: CallSite): Expression {
  const written = (words: string[], ...args: Expression[]): Expression =>
    make.written({ words, args, type: UNKNOWN, span: node.span });
  switch (node.kind) {
    case 'keyword':
      return written([node.word]);
    case 'star':
      return written([[...node.qualifier.map((part) => bareName(part, site)), '*'].join('.')]);
    case 'named-argument':
      return written(
        [`${bareName(node.name, site)} => `, ''],
        lowerExpression(node.value, site.context),
      );
    case 'lambda':
      return site.lambda(index, Array<SqlType>(node.parameters.length).fill(UNKNOWN));
    default:
      return site.value(index);
  }
}

export function verbatim(site: CallSite, type: SqlType, isAggregate = false): Expression {
  const { node, over, filter } = site;
  if (node.options?.length || node.returning || node.syntax === 'keywords') {
    const message = `Cannot translate this form of ${site.name}.`;
    site.fail('unsupported-call', message, 'Say the same with other functions.');
  }
  const spelling = keptName([...node.qualifier, node.name]);
  const args = node.args.map((arg, index) => keptArgument(arg, index, site));
  const kept = { name: 'verbatim', spelling, args, type, span: node.span } as const;
  const clauses = { distinct: node.distinct, filter, ignoreNulls: node.nulls === 'ignore' };
  if (over !== undefined) return make.window({ ...kept, ...clauses, over });
  if (!isAggregate && !node.orderBy) return make.call(kept);
  return make.aggregate({ ...kept, ...clauses, orderBy: innerOrder(site) });
}

/** Keeps a built-in as written, with a warning. `what` narrows it to one form of the function. */
export function keepUnportable(
  site: CallSite,
  type: SqlType,
  what = site.name,
  isAggregate = false,
): Expression {
  const message = `${site.engine}'s ${what} has no exact translation, so it is kept as written.`;
  const help =
    'Check what the target does with it, or map it under "functions" in the configuration.';
  site.warn('unportable-function', message, help, joinSpans(site.node.span, site.node.name.span));
  return verbatim(site, type, isAggregate);
}

/** A built-in whose meaning the IR cannot say. */
export function unportable(type: SqlType): FunctionDefinition {
  return scalar([0, MANY], (site) => keepUnportable(site, type));
}

export function unportableAggregate(type: SqlType): FunctionDefinition {
  return aggregating([0, MANY], (site) => keepUnportable(site, type, site.name, true));
}
