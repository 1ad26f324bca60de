// Has the target spell a stand-in, and puts the translation's own SQL in its gaps.
import { item, make, reference, select } from '#ir/build';
import { newColumn } from '#ir/column';
import type { Expression } from '#ir/source-tree';
import type { SqlType } from '#ir/types';
import { emitStatement } from '#rewrite/emit';
import type { Target } from '#target';
import { gradeOf, NO_SPAN } from '#text';
import { keywordAt, madeToken, nameOf, tokenize, type Token } from '../sql/tokens.js';
import { asWhole, printed } from '../sql/writer.js';

/** A value of which only the type and the target's SQL are known. */
export interface Gap {
  readonly type: SqlType;
  readonly tokens: readonly Token[];
}

const GAP = /^stand_in_gap_(\d+)$/i;

export function inBrackets(tokens: readonly Token[]): Token[] {
  return [madeToken('('), ...tokens, madeToken(')', '')];
}

/** Undefined where the target cannot say it as one expression. */
export function spelt(
  build: (values: Expression[]) => Expression,
  gaps: readonly Gap[],
  target: Target,
): Token[] | undefined {
  const columns = gaps.map(({ type }, at) => newColumn(`stand_in_gap_${at}`, type));
  const name = { parts: [{ text: 'gaps' }], key: 'gaps', span: NO_SPAN };
  const value = build(columns.map((column) => reference(column)));
  const from = make.table({ name, columns, computed: [], span: NO_SPAN });
  const query = select([item('stand_in', value)], from);
  const emitted = emitStatement(asWhole(query, value.type), target, {});
  if (gradeOf(emitted.diagnostics) === 'refused') return undefined;
  const sql = printed(emitted.statements, target, Infinity);
  const body = /^(?:CREATE VIEW \w+ AS\s+)?SELECT\s+(.*)\s+AS stand_in\s+FROM gaps\s*$/s.exec(
    sql,
  )?.[1];
  if (body === undefined) return undefined;
  const tokens = tokenize(body, target.profile);
  return inBrackets(
    tokens.flatMap((token, index) => {
      // A gap inside a subquery has the name of its table before it.
      const isTable = (at: number): boolean =>
        keywordAt(tokens, at) === 'GAPS' && keywordAt(tokens, at + 1) === '.';
      if (isTable(index) || isTable(index - 1)) return [];
      const gap = token.kind === 'word' && gaps[Number(GAP.exec(nameOf(token))?.[1])];
      return gap ? inBrackets(gap.tokens) : { ...token, span: NO_SPAN };
    }),
  );
}
