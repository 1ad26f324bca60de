// What the uses of a value say of its type, and the type that fits them best.
import type { Family } from '#ir/catalogue/entry';
import type { SqlType } from '#ir/types';
import { BIGINT, BINARY, BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP, VARIANT } from '#ir/types';

/**
 * The plain types that are guessed. The earlier wins a tie. None is a DECIMAL: with no schema, a
 * translation takes a fraction to be a double.
 */
export const CANDIDATES = {
  text: STRING,
  int: INT,
  bigint: BIGINT,
  double: DOUBLE,
  timestamp: TIMESTAMP,
  date: DATE,
  boolean: BOOLEAN,
  binary: BINARY,
  variant: VARIANT,
} as const satisfies Record<string, SqlType>;

export type Candidate = keyof typeof CANDIDATES;

export const INTEGERS: readonly Candidate[] = ['int', 'bigint'];
export const NUMBERS: readonly Candidate[] = [...INTEGERS, 'double'];
export const TIMES: readonly Candidate[] = ['timestamp', 'date'];
export const ALL_CANDIDATES = Object.keys(CANDIDATES) as readonly Candidate[];

/**
 * Any amount of a later kind gives way to one piece of an earlier kind. Without what is `certain`
 * the source fails, and without what is `needed` it converts where a translation would not.
 */
const STRENGTHS = ['certain', 'needed', 'assumed', 'usual', 'named', 'faint'] as const;

export type Strength = (typeof STRENGTHS)[number];

export interface Evidence {
  readonly strength: Strength;
  readonly fits: readonly Candidate[];
}

/** The candidates that fit best, going by the evidence down to that strength. */
export function bestCandidates(evidence: readonly Evidence[], weakest: Strength): Candidate[] {
  let best = [...ALL_CANDIDATES];
  for (const strength of STRENGTHS.slice(0, STRENGTHS.indexOf(weakest) + 1)) {
    const pieces = evidence.filter((it) => it.strength === strength);
    const scores = best.map((candidate) => pieces.filter((it) => it.fits.includes(candidate)));
    const most = Math.max(...scores.map(({ length }) => length));
    best = best.filter((_, index) => scores[index]?.length === most);
  }
  return best;
}

export const BY_FAMILY: Partial<Record<Family, readonly Candidate[]>> = {
  boolean: ['boolean'],
  integer: INTEGERS,
  number: NUMBERS,
  float: NUMBERS,
  text: ['text'],
  binary: ['binary'],
  date: TIMES,
  time: TIMES,
  timestamp: TIMES,
  variant: ['variant'],
};

/** The candidate that is nearest to a plain type. */
export function candidateFor(type: SqlType): Candidate | undefined {
  if (type.kind === 'integer') return type.bits === 64 ? 'bigint' : 'int';
  if (type.kind === 'decimal') return type.scale > 0 ? 'double' : 'bigint';
  return ALL_CANDIDATES.find((candidate) => CANDIDATES[candidate].kind === type.kind);
}

/** Those that can meet the candidate with no conversion from or to text. */
export function kinOf(candidate: Candidate): readonly Candidate[] {
  return [NUMBERS, TIMES].find((kin) => kin.includes(candidate)) ?? [candidate];
}

const BY_NAME: readonly (readonly [RegExp, Candidate])[] = [
  [/^(is|has)_|(^|_)(flag|active|ok|success)$/i, 'boolean'],
  [/(^|_)(ts|time|timestamp|at|rowtime)$|[a-z](time|timestamp)$/i, 'timestamp'],
  [/(^|_)(d|dt|day|date|on)$|[a-z]_?date$/i, 'date'],
  [/(^|_)(name|title|symbol|address|hash|type|label|url|text)$/i, 'text'],
  [
    /amount$|price|cost|revenue|total|salary|balance|score|rate|ratio|weight|temperature/i,
    'double',
  ],
  [/(^|_)id$/i, 'bigint'],
  [/(^|_)(decimals|digits|precision|scale)$/i, 'int'],
  [/amount|count(?!r|y)|quantity|(^|_)(qty|num|number|index|n|x|y|v|val|value|age|year)$/i, 'int'],
];

export function candidateByName(name: string): Candidate | undefined {
  return BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
}

/** What a text constant says of the value that it meets. */
export function evidenceOfText(text: string): Evidence[] {
  if (/^\d{4}-\d\d?-\d\d?([ T][\d:.]*)?$/.test(text)) {
    return [
      { strength: 'certain', fits: ['text', ...TIMES] },
      { strength: 'named', fits: TIMES },
      { strength: 'faint', fits: [text.includes(':') ? 'timestamp' : 'date'] },
    ];
  }
  const isNumber = /^-?\d{1,18}(\.\d+)?$/.test(text);
  const others = isNumber ? NUMBERS : /^(true|false)$/i.test(text) ? (['boolean'] as const) : [];
  return [
    { strength: 'certain', fits: ['text', ...others] },
    { strength: 'usual', fits: ['text'] },
  ];
}
