// The mutants of a statement: the statement with one mistake made in it.
import { containsColumn } from '#ir/inspect';
import type { Statement } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { isExpression, nodesOf, type Node } from '#ir/traverse';
import { hasPosition, type Span } from '#text';
import type { Target } from '../data/generate.js';
import type { Focus } from '../data/vary.js';
import { familiarMistakes } from '../mistakes.js';
import type { Reference } from '../reference.js';
import { IN_CLAUSES } from './clauses.js';
import { IN_CONDITIONS } from './conditions.js';
import { isEquivalent } from './equivalent.js';
import { Known } from './known.js';
import { sitesOf, type Site } from './sites.js';
import { IN_VALUES } from './values.js';
import { writeMutants } from './writes.js';

/** By the code of a mistake: the node as each form of that mistake would have it. */
export type Changes = Readonly<Record<string, (site: Site, known: Known) => readonly Node[]>>;

export interface Mutant {
  readonly code: string;
  readonly span: Span;
  /** The part of the statement that data has to be aimed at. */
  readonly target?: Target;
  /** What to change in a dataset whose rows get there. */
  readonly focus?: Focus;
  /** Builds it, which takes as long as the statement is large. */
  readonly statement: () => Statement;
}

/** One or two forms of a familiar mistake take the same data as all of them. */
const MOST_FORMS = 4;

export function mutantsOf({ statement, zone, now, keepsOrder }: Reference): Mutant[] {
  const known = new Known(statement, now);
  const changes = [
    ...familiarMistakes(zone).map(
      ({ code, apply }) =>
        [
          code,
          ({ node }: Site) => apply(node).slice(0, node.kind === 'join' ? undefined : MOST_FORMS),
        ] as const,
    ),
    ...[IN_CONDITIONS, IN_VALUES, IN_CLAUSES].flatMap((it) => Object.entries(it)),
  ];
  const mutants = writeMutants(statement).map(({ mistake, span, statement }): Mutant => ({
    code: mistake.code,
    span,
    statement: () => statement,
  }));
  for (const found of sitesOf(statement)) {
    // What lowering added has no place in the text, and is no one's to get wrong.
    if (!hasPosition(found.node.span)) continue;
    // Rows that go into a table keep no order, like those of a subquery.
    const site = keepsOrder ? found : { ...found, parent: found.parent ?? found.node };
    for (const [code, change] of changes) {
      for (const changed of change(site, known)) {
        if (isEquivalent(code, site, changed, known)) continue;
        const target = targetOf(site, changed);
        const replace = (node: Node): Node =>
          node === site.node || site.repeats?.includes(node) ? changed : node;
        const span = hasPosition(target.span) ? target.span : site.node.span;
        mutants.push({
          code,
          span,
          target,
          focus: focusOf(code, target, changed, site),
          statement: () => transformStatement(statement, replace),
        });
      }
    }
  }
  return mutants;
}

const WANTS: Readonly<Record<string, Focus['wants']>> = {
  'null-passes': 'null',
  'null-default': 'null',
  'null-handling': 'null',
  'null-order': 'null',
  'ignore-nulls': 'null',
  duplicates: 'repeat',
  'repeated-match': 'repeat',
  aggregate: 'repeat',
  sign: 'constant',
  boundary: 'constant',
  constant: 'constant',
  'in-list': 'constant',
  'text-match': 'constant',
  'null-or-empty': 'constant',
};

/** A changed expression may have a column or a constant that the source's does not. */
function focusOf(code: string, target: Target, changed: Node, { node, parent }: Site): Focus {
  // A lost lower or trim shows on the text beside it, in another case or with spaces.
  const isText = isExpression(node) && node.type.kind === 'string';
  if (code === 'dropped-function' && isText && parent?.kind === 'call') {
    return { part: parent, wants: 'spelling' };
  }
  const isAggregate = code === 'aggregate' && changed.kind === 'aggregate' && !changed.distinct;
  const isOfNulls =
    isAggregate &&
    (changed.name === 'count' || nodesOf(changed, 'call').some(({ name }) => name === 'coalesce'));
  // The member that a list has lost is the very one to try.
  const readsColumns = code !== 'in-list' && isExpression(changed) && containsColumn(changed);
  return { part: readsColumns ? changed : target, wants: isOfNulls ? 'null' : WANTS[code] };
}

/** Of a join, the step that differs. */
function targetOf({ node }: Site, changed: Node): Target {
  const [before, after] = [node, changed].map((it) => (it.kind === 'select' ? it.from : it));
  if (before?.kind !== 'join' || after?.kind !== 'join') return node;
  return before.steps.find((step, at) => step !== after.steps[at]) ?? node;
}
