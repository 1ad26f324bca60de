import { atTimeZone } from '#common/time';
import { copy, text } from '#ir/build';
import { mapList } from '#ir/lists';
import { transformStatement } from '#ir/statement-parts';
import type { Call, Cast, Expression } from '#ir/target-tree';
import { isInstant, STRING } from '#ir/types';
import { fn, typed, type FinishPass, type RewriteContext, type RowsCall } from '#target';

const PACKING = ['jsonb_build_object', 'jsonb_object_agg', 'to_jsonb'];

/** All its digits, so that equal instants have equal text. */
const IN_UTC = text('YYYY-MM-DD"T"HH24:MI:SS.US"Z"');

function isOfInstants({ type }: Expression): boolean {
  return isInstant(type.kind === 'array' ? type.element : type);
}

function packsInstant({ spelling = '', args }: Call | RowsCall): boolean {
  return PACKING.includes(spelling) && args.some(isOfInstants);
}

/** No other instant is cast to text, since the source's cast reads a clock. */
function isKeyText({ operand, type }: Cast): boolean {
  return type.kind === 'string' && isInstant(operand.type);
}

function inUtc(value: Expression, context: RewriteContext): Expression {
  if (isInstant(value.type)) return typed(STRING, fn('to_char', atTimeZone(value, 'UTC'), IN_UTC));
  if (isOfInstants(value)) {
    const message =
      "Assumed that the offset does not matter with which jsonb spells this array's instants: it is that of the target's session.";
    const help = 'Keep the array in a column of its own.';
    context.warn(value.span, 'assumed-session-zone', message, help);
  }
  return value;
}

export const jsonbInstants: FinishPass = {
  name: 'jsonb-instants',
  phase: 'finish',
  summary:
    "With `--instants zoned`, an instant in a struct or a map is spelt in UTC, where jsonb would take the session's zone.",
  occursIn: { call: packsInstant, aggregate: packsInstant, window: packsInstant, cast: isKeyText },
  apply(statement, context) {
    if (!context.target.storesZoned) return statement;
    return transformStatement(statement, (node) => {
      if (node.kind === 'cast') return isKeyText(node) ? inUtc(node.operand, context) : node;
      const isCall = node.kind === 'call' || node.kind === 'aggregate' || node.kind === 'window';
      if (!isCall || !packsInstant(node)) return node;
      return copy(node, { args: mapList(node.args, (it) => inUtc(it, context)) });
    });
  },
};
