// What the query shows of a text's form, so that a cast to a time guards only against what can come.
import type { Lineage } from './lineage.js';
import { caseResults, exactValue, textValue } from './properties.js';
import type { Call, Cast, Expression, Phase, Placeholder } from './target-tree.js';
import type { PatternPart } from './time.js';

/** In an outline: a table's own text, which the target's page has conditions for. */
export const STORED = '?';
/** An integer of any width. A digit stands for any digit. */
const NUMBER = '#';
const ANYTHING = '*';

const YEAR_AND_MONTH = /(?:^|_)(?:year_?month|ym|yyyy_mm)$/i;
const ENDS_WITH_MONTH = /(?:month|year|snapshot|period|(?<![a-z])(?:ym|m|mm|yyyy))\W*$/i;
/** As in `start_of_month` and `firstDayOfYear`. */
const DAY_OF_PERIOD = /(?:start|begin|beginning|end|first|last|day|date)_?(?:of|in)_?\w*\W*$/i;

const MOST_OUTLINES = 64;
const MOST_STEPS = 200;

/** The forms that the text of a cast can have, such as `0000-00-#` or `?+02:00`. */
export function outlinesOf({ node, lineage }: { node: Cast; lineage: Lineage<Phase> }): string[] {
  if (node.pattern !== undefined) return [node.pattern.map(outlineOfPart).join('')];
  return outlinesOfValue(node.operand, lineage);
}

export function outlinesOfValue(value: Expression, lineage: Lineage<Phase>): string[] {
  return new Outliner(lineage).outlines(value);
}

/** Text that has the outline, with the shortest numbers. */
export function sampleOf(outline: string): string {
  return outline.replace(/^#/, '0000').replaceAll(NUMBER, '0');
}

/** Whether it is text such as `'${year_month}'` or `'${y}-${month}'`, which ends before any day. */
export function mayLackDay({ parts }: Placeholder): boolean {
  const last = parts?.findLast((part) => part !== '');
  if (typeof last !== 'object' || DAY_OF_PERIOD.test(last.text)) return false;
  // After a colon, `mm` is the minutes.
  const hasClock = parts?.some((part) => typeof part === 'string' && part.includes(':'));
  return !hasClock && ENDS_WITH_MONTH.test(last.text);
}

/** Whether it is a column whose name says that it holds a year and a month, such as 2024-02. */
export function isNamedForMonth(value: Expression): boolean {
  return value.kind === 'column' && YEAR_AND_MONTH.test(value.column.name);
}

class Outliner {
  /** Columns may be defined by each other to any depth, and in a circle. */
  private steps = 0;

  constructor(private readonly lineage: Lineage<Phase>) {}

  outlines(value: Expression): string[] {
    if (++this.steps > MOST_STEPS) return [ANYTHING];
    if (value.kind === 'literal') return value.value === null ? [] : [textValue(value) ?? NUMBER];
    if (value.type.kind === 'integer') return [NUMBER];
    if (value.type.kind === 'date') return ['0000-00-00'];
    if (value.type.kind === 'timestamp') return ['0000-00-00 00:00:00.000000'];
    switch (value.kind) {
      case 'placeholder':
        return [mayLackDay(value) ? ANYTHING : STORED];
      case 'column': {
        const sources = this.lineage.sourcesOf(value.column);
        if (sources.length > 0) return this.anyOf(sources);
        const isStored =
          value.column.within ?? this.lineage.definerOf(value.column)?.kind === 'table';
        return [isStored && !isNamedForMonth(value) ? STORED : ANYTHING];
      }
      case 'cast':
        return this.outlines(value.operand);
      case 'field':
        return value.operand.kind === 'column' ? this.outlines(value.operand) : [ANYTHING];
      case 'case':
        return this.anyOf(caseResults(value));
      case 'call':
        return this.ofCall(value);
      default:
        return [ANYTHING];
    }
  }

  private anyOf(values: readonly Expression[]): string[] {
    return few(values.flatMap((value) => this.outlines(value)));
  }

  private ofCall({ name, args, pattern = [] }: Call): string[] {
    const [first, second, third] = args;
    if (name === 'formatTime') return [pattern.map(outlineOfPart).join('')];
    if (first === undefined) return [ANYTHING];
    switch (name) {
      case 'array':
      case 'coalesce':
        return this.anyOf(args);
      case 'trim':
      case 'nullIf':
        return this.outlines(first);
      case 'concat':
        return args.reduce((starts, arg) => joined(starts, this.outlines(arg)), ['']);
      case 'padStart':
        return this.outlines(first).map((it) => padded(it, exactValue(second), textValue(third)));
      case 'left':
        return this.outlines(first).map((it) => cut(it, exactValue(second)));
      case 'substring':
        if (exactValue(second) !== 1n) return [ANYTHING];
        return this.outlines(first).map((it) => cut(it, exactValue(third)));
      default:
        return [ANYTHING];
    }
  }
}

function few(outlines: readonly string[]): string[] {
  const distinct = [...new Set(outlines)];
  return distinct.length > MOST_OUTLINES ? [ANYTHING] : distinct;
}

function joined(starts: readonly string[], ends: readonly string[]): string[] {
  return few(starts.flatMap((start) => ends.map((end) => start + end)));
}

function outlineOfPart(part: PatternPart): string {
  if (part.kind === 'text') return part.text;
  if (part.kind === 'zone') return '+00:00';
  if (part.kind === 'number' && part.digits === 1) return NUMBER;
  return 'digits' in part ? '0'.repeat(part.digits) : ANYTHING;
}

function padded(outline: string, length: bigint | undefined, padding: string | undefined): string {
  const isNumber = outline === NUMBER && padding === '0' && length !== undefined;
  return isNumber && length > 0n && length < 10n ? '0'.repeat(Number(length)) : ANYTHING;
}

/** The first 10 or 19 characters of stored text are its date, or that and its time of day. */
function cut(outline: string, length: bigint | undefined): string {
  if (outline === STORED && (length === 10n || length === 19n)) return STORED;
  return length === undefined || /[?#*]/.test(outline)
    ? ANYTHING
    : outline.slice(0, Number(length));
}
