// Which zoneless times are sure to be the start of a day.
import { isWholeDays } from './interval-lengths.js';
import type { Lineage } from './lineage.js';
import { caseResults, exactValue } from './properties.js';
import type { Call, Expression, Phase } from './target-tree.js';
import { countsDays, MICROSECONDS, type PatternPart } from './time.js';

/** Whether each value of a zoneless time is the start of a day, or NULL. */
export function isMidnight(given: Expression, lineage?: Lineage<Phase>): boolean {
  const time = lineage?.origin(given) ?? given;
  const holds = (part: Expression | undefined): boolean =>
    part !== undefined && isMidnight(part, lineage);
  if (time.type.kind === 'date' || time.type.kind === 'null') return true;
  switch (time.kind) {
    case 'literal':
      return time.type.kind === 'timestamp' && (exactValue(time) ?? 0n) % MICROSECONDS.day === 0n;
    case 'cast':
      return holds(time.operand);
    case 'case':
      return caseResults(time).every(holds);
    case 'aggregate':
    case 'window':
      return (time.name === 'min' || time.name === 'max') && holds(time.args[0]);
    case 'call':
      return givesMidnight(time, holds);
    default:
      return false;
  }
}

function givesMidnight(node: Call, holds: (part: Expression | undefined) => boolean): boolean {
  const [first, second] = node.args;
  switch (node.name) {
    case 'truncateTime':
      return countsDays(node.field);
    case 'parseTime':
      return node.pattern?.every(isOfDate) ?? false;
    case 'addUnits':
      return countsDays(node.field) && holds(first);
    case 'addInterval':
    case 'subtractInterval':
      return second !== undefined && isWholeDays(second) && holds(first);
    case 'coalesce':
    case 'greatest':
    case 'least':
      return node.args.every(holds);
    default:
      return false;
  }
}

export function isOfDate(part: PatternPart): boolean {
  if (part.kind === 'number') return !/^(hour|minute|second)/.test(part.field);
  return part.kind === 'text' || part.kind === 'name';
}
