// Writes docs/compatibility.md from the descriptions in dialects/.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { TARGETS } from '../dialects/index.js';
import {
  AGGREGATE_FUNCTIONS,
  SCALAR_FUNCTIONS,
  WINDOW_FUNCTIONS,
} from '../src/ir/catalogue/index.js';
import { CONFIGURED_PASSES } from '../src/rewrite/configured/index.js';
import { SPELLING_PASSES } from '../src/rewrite/finish/index.js';
import { passesOf } from '../src/rewrite/passes.js';
import { statementCtes } from '../src/rewrite/statements/ctes.js';
import { STATEMENT_PASSES } from '../src/rewrite/statements/index.js';
import { FEATURE_TITLES } from '../src/target/features.js';

export const PAGE_PATH = fileURLToPath(new URL('../docs/compatibility.md', import.meta.url));

const targets = [...TARGETS.values()];

const ALL_REWRITTEN = Object.fromEntries(
  Object.keys(FEATURE_TITLES).map((it) => [it, 'rewritten']),
);

const { beforeReview, finish } = passesOf({
  features: ALL_REWRITTEN,
  functions: {},
  passes: [],
  storesZoned: true,
});

/** Those of a target that lacks every feature and has no pass of its own, in order. */
export const SHARED_PASSES = [
  ...CONFIGURED_PASSES,
  ...STATEMENT_PASSES,
  ...beforeReview,
  ...SPELLING_PASSES,
  statementCtes,
  ...finish,
];

const TIME_WINDOWS = ['tumble', 'hop', 'cumulate', 'session'];

/** The core spells these itself, or refuses them everywhere. */
const NOT_MAPPED = ['not', 'processingTime'];

/** The features whose rewrite takes the place of a function. */
const REWRITES_OF = {
  minBy: 'minBy',
  maxBy: 'minBy',
  percentile: 'percentile',
  discretePercentile: 'percentile',
  mode: 'mode',
  grouping: 'groupingSets',
  struct: 'structs',
};

function supportOf(target, feature) {
  const support = target.features[feature];
  if (typeof support !== 'string') return 'refused';
  const isNative = TIME_WINDOWS.includes(feature) && target.nativeTimeWindows?.includes(feature);
  return isNative ? 'native' : support;
}

function featureCell(target, feature) {
  const support = supportOf(target, feature);
  const hasPass = target.passes.some((pass) => pass.feature === feature);
  return support === 'native' && hasPass ? 'partly' : support;
}

function table(header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

function featureTable() {
  const rows = Object.entries(FEATURE_TITLES).map(([feature, title]) => [
    `${title} (\`${feature}\`)`,
    ...targets.map((target) => featureCell(target, feature)),
  ]);
  return table(['Feature', ...targets.map(({ name }) => `\`${name}\``)], rows);
}

function refusals() {
  return targets.flatMap((target) =>
    Object.entries(FEATURE_TITLES)
      .filter(([feature]) => supportOf(target, feature) === 'refused')
      .map(([feature, title]) => [`\`${target.name}\``, title, target.features[feature].refused]),
  );
}

function refusingRecursion() {
  const refusing = targets.filter(({ passes }) =>
    passes.some((it) => it.name === 'recursive-ctes'),
  );
  return refusing.map(({ name }) => `\`${name}\``).join(' and ');
}

function missingFunctions(target) {
  const names = Object.keys({ ...SCALAR_FUNCTIONS, ...AGGREGATE_FUNCTIONS, ...WINDOW_FUNCTIONS });
  const isMapped = (name) =>
    name in target.functions ||
    name in target.aggregates ||
    NOT_MAPPED.includes(name) ||
    target.features[REWRITES_OF[name]] === 'rewritten';
  const missing = names.filter((name) => !isMapped(name)).map((name) => `\`${name}\``);
  return [`\`${target.name}\``, missing.join(', ') || 'None'];
}

/** A summary is plain text, in which Markdown would take `*` and `<` for its own. */
function passLine({ name, phase, feature, summary }, users = []) {
  const facts = [phase, ...(feature ? [`for \`${feature}\``] : []), ...users].join(', ');
  const text = summary.replace(/`[^`]*`|[*<]/g, (it) => (it.length > 1 ? it : `\\${it}`));
  return `- \`${name}\` (${facts}): ${text}`;
}

/** A pass that several targets list comes once, before those of each target. */
function ownPasses() {
  const keyOf = ({ name, summary }) => `${name} ${summary}`;
  const usersOf = (pass) =>
    targets.filter(({ passes }) => passes.some((it) => keyOf(it) === keyOf(pass)));
  const sections = new Map([['Several targets', new Set()]]);
  for (const pass of targets.flatMap(({ passes }) => passes)) {
    const users = usersOf(pass);
    const title = users.length > 1 ? 'Several targets' : users[0].title;
    const line = passLine(pass, users.length > 1 ? users.map((it) => it.title) : []);
    sections.set(title, (sections.get(title) ?? new Set()).add(line));
  }
  return [...sections]
    .map(([title, lines]) => `### ${title}\n\n${[...lines].join('\n')}`)
    .join('\n\n');
}

export function compatibilityPage() {
  const page = `# Compatibility

This page is generated from the descriptions in \`dialects/\` by \`npm run docs:compatibility\`.
Snowflake output follows the vendor's reference and has never been executed. BigQuery output runs on
[Google's reference evaluator](targets/bigquery.md#what-the-evaluator-proves), and has not run on BigQuery itself.

## Features

A **native** feature is written in the target's own syntax; a time window that does not fit that
syntax is rewritten. A **rewritten** one becomes other SQL with the same rows. A **refused** one gets
a located error. Where it says **partly**, the target has the syntax, and one of
[its own passes](#the-targets-own-passes) rewrites or refuses some uses.

${featureTable()}

## Refused features

${table(['Target', 'Feature', 'Way forward'], refusals())}

Recursive CTEs are refused on ${refusingRecursion()}. [The targets' own passes](#the-targets-own-passes)
say which narrower uses each target refuses.

## Refused functions

These are the functions of the IR, described in \`src/ir/catalogue/\`, that a target has no mapping
for. A mapping may still refuse some arguments, such as a regular expression with a lookahead.

${table(['Target', 'Functions'], targets.map(missingFunctions))}

## Shared passes

In the order in which they run, each with its phase. One that is for a feature runs only where that is
rewritten. [\`explain --to\` and \`translate --trace\`](explain.md) name those that change a statement.

${SHARED_PASSES.map((pass) => passLine(pass)).join('\n')}

## The targets' own passes

${ownPasses()}
`;
  return format(page, { parser: 'markdown' });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(PAGE_PATH, await compatibilityPage());
}
