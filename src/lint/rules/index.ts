import { GROUPS, type Rule } from '../rule.js';
import * as all from './all.js';

/** By group, and then by name. */
export const RULES: readonly Rule[] = Object.keys(GROUPS).flatMap((group) =>
  Object.values(all)
    .filter((rule) => rule.group === group)
    .sort((a, b) => (a.name < b.name ? -1 : 1)),
);

const BY_CODE: ReadonlyMap<string, Rule> = new Map(
  RULES.flatMap((rule) => [rule.name, ...(rule.codes ?? [])].map((code) => [code, rule])),
);

/** The rule of this name, or the one that reports this code of the lowering. */
export function findRule(nameOrCode: string): Rule | undefined {
  return BY_CODE.get(nameOrCode);
}
