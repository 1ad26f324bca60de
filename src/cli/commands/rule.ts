import { noSuchRule } from '#lint/levels';
import { defaultLevel, rulePage } from '#lint/page';
import { GROUPS } from '#lint/rule';
import { findRule, RULES } from '#lint/rules/index';
import { Failure } from '../failure.js';
import { coloursFor } from '../output/terminal.js';

/** Prints a rule's page, the list of a group's rules, or with no name the list of them all. */
export function printRule(name: string | undefined): void {
  const rule = name === undefined ? undefined : findRule(name);
  const groups = Object.entries(GROUPS).filter(([group]) =>
    [undefined, 'all', group].includes(name),
  );
  if (rule === undefined && groups.length === 0) {
    throw new Failure('usage', noSuchRule(name ?? ''), '`transom rule` lists the rules.');
  }
  const lists = groups.map(([group, { title }]) => listGroup(group, title));
  process.stdout.write(rule === undefined ? lists.join('\n') : rulePage(rule));
}

function listGroup(group: string, title: string): string {
  const { bold } = coloursFor(process.stdout);
  const width = Math.max(...RULES.map(({ name }) => name.length));
  const lines = RULES.filter((rule) => rule.group === group).map(
    (rule) => `  ${rule.name.padEnd(width)} ${defaultLevel(rule).padEnd(7)} ${rule.summary}\n`,
  );
  return `${bold(`${group}: ${title}`)}\n${lines.join('')}`;
}
