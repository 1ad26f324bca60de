import type { IsoReader } from '#common/time-text';
import { withoutImplicitCast } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { STRING } from '#ir/types';
import { fn, typed } from '#target';
import { ISO_READER } from './time-text.js';

/**
 * The spelling of some text that is about to be cast. DuckDB 2.0 casts a bare field of a struct while it
 * reads the table, so also in the rows that a CASE or a join passes over. A trim prevents that.
 */
export function readyForCast(spelled: Expression, source: Expression): Expression {
  const isField = withoutImplicitCast(source).kind === 'field';
  return isField ? typed(STRING, fn('trim', spelled)) : spelled;
}

/** Reads that text as a timestamp, with a trim wherever it would be cast as it is. */
export function isoReaderFor(spelled: Expression, source: Expression): IsoReader {
  return {
    ...ISO_READER,
    read(iso) {
      const isBare = iso.text === spelled && !iso.lenient;
      return ISO_READER.read(isBare ? { ...iso, text: readyForCast(spelled, source) } : iso);
    },
  };
}
