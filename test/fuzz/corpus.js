// The scripts that the fuzzer starts from, each cut into the parts that a mutation can replace.
import { readdirSync, readFileSync } from 'node:fs';
import { parseCase } from '../../golden/support/case-file.js';
import { loadCases, sourceOptionsOf } from '../../golden/support/cases.js';
import { RULES } from '../../src/lint/rules/index.js';
import { parseSource } from '../../src/document/read-source.js';
import { CASES } from '../statements/cases.js';

export const SOURCES = ['databricks', 'flink'];

/** The kinds of syntax node that can stand in for each other. */
const ROLES = {
  value: `column field subscript json-path unary chain comparison quantified logical not is between
    in-list in-query like case cast collate call row subquery exists null boolean number string
    binary typed-literal interval`,
  relation: 'table derived table-function joined',
  query: 'query select set-operation',
  type: 'named-type array-type map-type struct-type',
  bound: 'unbounded-preceding current-row unbounded-following preceding following',
};

const ROLE_OF_KIND = new Map(
  Object.entries(ROLES).flatMap(([role, kinds]) => kinds.split(/\s+/).map((kind) => [kind, role])),
);

/** Cuts any text into words, numbers, strings and marks, each with the space after it. */
export function tokensOf(text) {
  return text.match(/(?:\w+|'[^'\n]*'|\{[{%].*?[%}]\}|[^])\s*/g) ?? [];
}

function* partsIn(node, seen = new Set()) {
  if (typeof node !== 'object' || node === null || seen.has(node)) return;
  seen.add(node);
  const role = ROLE_OF_KIND.get(node.kind);
  if (role && node.span) yield { role, kind: node.kind, ...node.span };
  for (const child of Object.values(node)) yield* partsIn(child, seen);
}

function readFolder(path) {
  const folder = new URL(path, import.meta.url);
  return readdirSync(folder).map((file) => [file, readFileSync(new URL(file, folder), 'utf8')]);
}

function scripts() {
  const ownSeeds = readFolder('seeds/').flatMap(([file, text]) =>
    text.split('\n====\n').map((sql) => ({ from: file.replace('.txt', ''), sql })),
  );
  const recorded = readFolder('../interpret/recorded/').map(([, text]) => parseCase(text));
  return [
    ...loadCases().map((golden) => ({ sql: golden.sql, ...sourceOptionsOf(golden) })),
    ...recorded.map(({ sql }) => ({ from: 'databricks', sql })),
    ...CASES.map(({ from, sql }) => ({ from, sql })),
    ...RULES.map(({ example }) => ({ from: example.from, sql: example.bad })),
    // These few stand for all templates, notebooks and rare statements, so they count more.
    ...Array.from({ length: 5 }, () => ownSeeds).flat(),
  ];
}

export const SEEDS = scripts().map(({ from, sql, rowtime, proctime, timeZone }) => {
  const parts = [...partsIn(parseSource(sql, from).statements)];
  return { from, sql, rowtime, proctime, timeZone, parts };
});

const FRAGMENTS = new Map();
for (const { from, sql, parts } of SEEDS) {
  for (const { role, kind, start, end } of parts) {
    for (const key of new Set([`${from} ${role}`, `${from} ${kind}`])) {
      if (!FRAGMENTS.has(key)) FRAGMENTS.set(key, new Set());
      FRAGMENTS.get(key).add(sql.slice(start, end));
    }
  }
}
for (const [key, texts] of FRAGMENTS) FRAGMENTS.set(key, [...texts]);

/** The text of every node of a role or a kind in a source's seeds. */
export function fragments(from, roleOrKind) {
  return FRAGMENTS.get(`${from} ${roleOrKind}`);
}

export const VOCABULARY = [...new Set(SEEDS.flatMap(({ sql }) => tokensOf(sql)))];
