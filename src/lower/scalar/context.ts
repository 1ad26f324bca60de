import type { Column, Expression, Query, SqlType, WindowSpec } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import type { TimestampType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Diagnostics } from '#text';
import type { FunctionTable } from './definition.js';

/** All that types, casts and operators need: nothing of the query around them. */
export interface TypingContext {
  readonly rules: ScalarRules;
  readonly diagnostics: Diagnostics;
  /** False makes casts, division by zero and element access give NULL where they would fail. */
  readonly ansi: boolean;
  /** The session's. 0 is UTC. */
  readonly zone: Zone;
  /** The name that the zone was last given by, which the source prints as it is. */
  readonly zoneText?: string;
  /** The values of placeholders, by name. */
  readonly variables?: ReadonlyMap<string, string>;
}

/**
 * The query around an expression. Every callback reports its own errors and still returns something
 * (`invalid(span)` will do), so that lowering goes on. Where an aggregate or a window function may
 * stand, and what may nest in what, is for the query to check on the IR that it gets back.
 */
export interface ScalarContext extends TypingContext {
  /** A column or a lambda's parameter, with any further parts read by `fieldOf`. */
  resolveName(node: syntax.Column): Expression;
  /** The columns of a star among a call's arguments, as in `struct(*)`. Not for `count(*)`. */
  expandStar(node: syntax.Star): readonly { readonly name: string; readonly value: Expression }[];
  lowerSubquery(node: syntax.Query): Query;
  lowerWindow(node: syntax.WindowSpec): WindowSpec;
  /** The context of a lambda's body, in which these parameters hide columns of their names. */
  withParameters(parameters: readonly Column[]): ScalarContext;
  /** The context of an aggregate's arguments and FILTER, where names resolve differently. */
  insideAggregate(): ScalarContext;
  /**
   * A first look at every call, before its arguments are lowered: for time windows, generators and
   * the user's own functions. Undefined leaves the call to the source's function table.
   */
  interceptCall(node: syntax.Call, builtInName: string): Expression | undefined;
  /** Whether the configuration says that the target has this function. */
  isConfigured(builtInName: string): boolean;
}

/** A source's typing, coercion and functions, as data. */
export interface ScalarRules {
  /** The engine, as messages name it. */
  readonly engine: string;
  readonly functions: FunctionTable;
  /** The source's own names for types, in upper case, beside the standard ones. */
  readonly typeNames: ReadonlyMap<string, SqlType>;
  /** Whether text converts to and from other types unasked. In comparisons it always does. */
  readonly convertsText: boolean;
  readonly numbers: NumberRules;
  readonly time: TimeRules;
  readonly casts: CastRules;
  readonly windows: WindowRules;
  /** The subscript of an array's first element. */
  readonly firstSubscript: 0 | 1;
  readonly subscriptOutsideArray: 'error' | 'null';
  /** Whether a CHAR(n) column is padded with spaces, as is what it is compared with. */
  readonly padsColumns: boolean;
  /** The escape character of a LIKE that names none. Empty if there is none. */
  readonly likeEscape: string;
  /** Whether `(1, NULL) = (1, NULL)` is true, and not NULL. */
  readonly rowsEquateNulls: boolean;
  /** Whether IN and NOT IN over a subquery give false where the standard gives NULL. */
  readonly twoValuedIn: boolean;
  /** The name of a struct's field that has none of its own. `index` counts from 0. */
  unnamedField(index: number): string;
}

export interface NumberRules {
  readonly integerDivision: 'fractional' | 'truncating';
  /** The width of the float that a FLOAT and an integer have in common. */
  readonly floatWithInteger: 32 | 64;
  /** The digits of the decimal that a BIGINT becomes. */
  readonly bigintDigits: number;
  /** Whether, in arithmetic with a decimal, `100` has 3 digits and not the 10 of an INT. */
  readonly narrowsIntegerLiterals: boolean;
  /** Whether `0.05` has 3 digits and not 2. */
  readonly countsLeadingZero: boolean;
}

/**
 * Where values need a type in common: as the `result` of a CASE or a UNION, in a test of `equality`
 * or of `order`, or in an IN.
 */
export type Meeting = 'result' | 'equality' | 'order' | 'membership';

export interface TimeRules {
  /** What text or a date becomes where a timestamp is needed. */
  readonly timestamp: TimestampType;
  /** Of an instant and a zoneless time, the one whose kind both take. By default, the instant. */
  leadingKind?(meeting: Meeting, first: TimestampType, second: TimestampType): TimestampType;
  /** Whether the literal of an instant is in UTC, and not in the session's zone. */
  readonly instantLiteralsAreUtc?: boolean;
  /** Whether the days and months that are added to an instant are those of the session's zone. */
  readonly addsLocalDays: boolean;
  /** Whether `date + 1`, `date - date` and `timestamp - timestamp` are allowed. */
  readonly hasPlainArithmetic: boolean;
  /** What a date plus hours, minutes or seconds is. */
  readonly datePlusHours: 'timestamp' | 'date';
  /** Whether a timestamp literal has only as many digits of a second as are written. */
  readonly literalsSetPrecision: boolean;
  /** Whether date patterns can have the letters that count in weeks, such as YYYY. */
  readonly hasWeekPatterns: boolean;
  /** Whether a constant such as 'today' or '10:30' converts to a time. */
  readonly readsRelativeText: boolean;
  /** Whether text that is cast to an instant may end with a zone or an offset. */
  readonly readsZoneInText?: boolean;
  /** Whether an interval converts to and from the text of its literal. */
  readonly intervalsAreLiterals: boolean;
}

export interface CastRules {
  /** Whether numbers and timestamps convert, as seconds since 1970. */
  readonly timestampsAreSeconds: boolean;
  readonly booleanText: 'lower' | 'upper';
  /** Whether a timestamp as text keeps the trailing zeros of its fraction. */
  readonly fixedFraction: boolean;
  /** Whether an array, a map or a struct as text is what the IR's cast gives. */
  readonly spellsNested?: boolean;
  /** Whether a cast to VARCHAR(n) cuts, and one to CHAR(n) pads too. */
  readonly enforcesLength: boolean;
  /** Whether '1.7' converts to the integer 1, even in ANSI mode. */
  readonly truncatesFractionalText: boolean;
  /** Whether a selected cast of a column is named after the column. */
  readonly keepsColumnName: boolean;
  /** The functions that are casts, such as `string(x)`, and are named as those are. */
  readonly functionNames?: ReadonlySet<string>;
}

export interface WindowRules {
  readonly allowsDistinct: boolean;
  /** Whether a ranking function may spell out the running frame that it always has. */
  readonly allowsRankingFrame: boolean;
  /** Whether `lag` and `lead` need an ORDER BY. */
  readonly offsetsNeedOrder: boolean;
}
