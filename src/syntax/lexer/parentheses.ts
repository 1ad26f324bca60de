import { BRANCH_TAG, CLOSE_TAG, makeToken, OPEN_TAG, type Token } from './token.js';

/**
 * dbt authors often switch a CTE on as `{% if x %} ), b AS ( ... {% endif %} )`. That renders the
 * same as `) {% if x %} , b AS ( ... ) {% endif %}`, whose tags stand around whole CTEs.
 */
export function alignParentheses(tokens: readonly Token[]): Token[] {
  const aligned = [...tokens];
  /** For each block whose start is still to come: the indexes of its later tags, last first. */
  const blocks: number[][] = [];
  for (let index = aligned.length - 1; index >= 0; index--) {
    const key = aligned[index]?.key;
    if (key === CLOSE_TAG) blocks.push([index]);
    else if (key === BRANCH_TAG) blocks.at(-1)?.push(index);
    else if (key === OPEN_TAG) rotate(aligned, [index, ...(blocks.pop() ?? []).reverse()]);
  }
  return aligned;
}

/** Where a `)` follows each of a block's tags, puts it before the tag instead. */
function rotate(tokens: Token[], tags: readonly number[]): void {
  if (tags.length < 2 || !tags.every((index) => tokens[index + 1]?.key === ')')) return;
  for (const index of tags) {
    const tag = tokens[index];
    if (tag === undefined) continue;
    tokens[index] = makeToken('symbol', ')', ')', tag.start, tag.start);
    tokens[index + 1] = tag;
  }
}
