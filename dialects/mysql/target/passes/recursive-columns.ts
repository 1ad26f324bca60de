import { nodePass } from '#common/passes/forms';
import { mapOutputs } from '#common/queries';
import { copy } from '#ir/build';
import type { Cte } from '#ir/target-tree';
import { castTo, form, rawText, typed } from '#target';
import { BINARY_COLLATION } from '../types.js';

function withWideColumns(cte: Cte): Cte {
  const { query } = cte;
  const first = cte.recursive && query.kind === 'setOperation' ? query.branches[0] : undefined;
  if (query.kind !== 'setOperation' || first === undefined) return cte;
  const widened = mapOutputs(first, (value) => {
    const { type } = value;
    if (type.kind === 'string')
      return typed(type, form`CAST(${value} AS CHAR(65535)) COLLATE ${rawText(BINARY_COLLATION)}`);
    return type.kind === 'timestamp' || type.kind === 'decimal' ? castTo(type, value) : value;
  });
  return { ...cte, query: copy(query, { branches: query.branches.with(0, widened) }) };
}

export const recursiveColumns = nodePass({
  name: 'recursive-columns',
  summary:
    "A recursive query's columns are only as wide as its first rows need, so their text, decimals and timestamps are cast to a full width.",
  occursIn: {
    select: ({ ctes }) => ctes.some((cte) => cte.recursive),
    setOperation: ({ ctes }) => ctes.some((cte) => cte.recursive),
  },
  change: (query) => copy(query, { ctes: query.ctes.map(withWideColumns) }),
});
