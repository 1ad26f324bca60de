// Numbers as people write them, respelt in the plain form that a cast reads.

export type DecimalMark = 'point' | 'comma';

/** Besides the other mark, spaces and apostrophes group digits. India groups them in twos. */
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:,\d\d)*(?:[,'\u2019\s]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'\u2019\s]\d{3})+(?:,\d*)?$/,
};

/** `(7)` or `7-`. */
const ACCOUNTING_NEGATIVE = /^\((\d.*)\)$|^(\d.*)-$/;

export function plainNumber(written: string, mark: DecimalMark): string | undefined {
  const text = written
    .normalize('NFKC')
    .trim()
    .replace('−', '-')
    .replace(ACCOUNTING_NEGATIVE, '-$1$2');
  const grouping = mark === 'point' ? /[,'\u2019\s]/g : /[.'\u2019\s]/g;
  const ungrouped = GROUPED[mark].test(text) ? text.replace(grouping, '') : text;
  if (mark === 'point') return ungrouped;
  return ungrouped.includes('.') ? undefined : ungrouped.replace(',', '.');
}

/** Spreadsheets and data frames write 10 as `10.0`. Three zeros could be thousands. */
export function withoutZeroFraction(text: string): string {
  return text.replace(/\.00?$/, '');
}
