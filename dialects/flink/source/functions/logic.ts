import type { Expression } from '#ir/source-tree';
import { instantType, isInstant } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { coerce } from '#lower/scalar/coercion';
import { MANY, type FunctionGroup } from '#lower/scalar/definition';
import { oneOf } from '#lower/scalar/functions/logic';

/** Unlike a CASE, these functions give an instant if any of their arguments is one. */
function preferringInstants(site: CallSite): readonly Expression[] {
  const values = site.values();
  if (!values.some(({ type }) => isInstant(type))) return values;
  return values.map((it) =>
    it.type.kind === 'timestamp' ? coerce(it, instantType(it.type), site.context) : it,
  );
}

export const FLINK_LOGIC: FunctionGroup = {
  coalesce: oneOf('coalesce', [1, MANY], preferringInstants),
  ifnull: oneOf('coalesce', 2, preferringInstants),
  greatest: oneOf('strictGreatest', [1, MANY], preferringInstants),
  least: oneOf('strictLeast', [1, MANY], preferringInstants),
};
