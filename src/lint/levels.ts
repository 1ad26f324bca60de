import { asMap, OptionError } from '#document/read-source';
import type { Level } from '#library/types/check';
import type { ByName } from '#library/types/common';
import { closestName, type Severity } from '#text';
import { GROUPS, severityOf, type Rule } from './rule.js';
import { RULES } from './rules/index.js';

const LEVELS: readonly Level[] = ['off', 'on', 'note', 'warning', 'error'];

/** What can be given a level: `all`, a group or a rule. */
export const LEVEL_KEYS = ['all', ...Object.keys(GROUPS), ...RULES.map(({ name }) => name)];

/** The rules that are on. A rule's own entry wins over its group's, and that over `all`. */
export function rulesInForce(settings: ByName<Level> | undefined): ReadonlyMap<Rule, Severity> {
  const levels = asMap(settings);
  for (const [key, level] of levels) {
    if (!LEVEL_KEYS.includes(key)) throw new OptionError(noSuchRule(key));
    if (!LEVELS.includes(level)) {
      throw new OptionError(`The level of ${key} must be one of ${LEVELS.join(', ')}.`);
    }
  }
  const inForce = new Map<Rule, Severity>();
  for (const rule of RULES) {
    const byDefault = rule.optIn ? 'off' : 'on';
    const level = levels.get(rule.name) ?? levels.get(rule.group) ?? levels.get('all') ?? byDefault;
    if (level !== 'off') inForce.set(rule, level === 'on' ? severityOf(rule) : level);
  }
  return inForce;
}

export function noSuchRule(name: string): string {
  const closest = closestName(name, LEVEL_KEYS);
  return `There is no rule called ${name}.${closest ? ` Did you mean ${closest}?` : ''}`;
}
