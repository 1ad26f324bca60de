// Mutants that plainly give the same rows as the statement, on any tables.
import { readsFrame } from '#ir/catalogue/index';
import { relationColumns } from '#ir/inspect';
import type { Join, SortKey } from '#ir/source-tree';
import { isFunctionCall, isQuery, type Node } from '#ir/traverse';
import { differsOnlyBelowLeast } from './conditions.js';
import type { Known } from './known.js';
import type { Site } from './sites.js';

export function isEquivalent(code: string, site: Site, changed: Node, known: Known): boolean {
  const { node } = site;
  switch (code) {
    case 'sort-direction':
    case 'null-order': {
      // Only the outermost query keeps an order that no LIMIT looks at.
      if (isQuery(node) && site.parent && !node.limit && !node.offset) return true;
      const keys = sortKeysOf(node).filter((key) => !sortKeysOf(changed).includes(key));
      const inBlock = node.kind === 'select' ? { ...site, block: node } : site;
      const hasNulls = keys.every(({ expression }) => known.mayBeNull(expression, inBlock));
      return code === 'null-order' && !hasNulls;
    }
    case 'default-frame':
    case 'frame-unit':
    case 'frame-bound':
      return node.kind === 'window' && (!readsFrame(node.name) || node.over.orderBy.length === 0);
    case 'ignore-nulls':
      return isFunctionCall(node) && !node.args.slice(0, 1).some((it) => known.mayBeNull(it, site));
    case 'null-handling': {
      if (!isFunctionCall(node)) return false;
      const nullable = node.args.filter((it) => known.mayBeNull(it, site)).length;
      const isEquality = node.name === 'equal' || node.name === 'notDistinct';
      return nullable < (isEquality && site.isFilter ? 2 : 1);
    }
    case 'duplicates':
      if (isFunctionCall(node)) return node.name === 'min' || node.name === 'max';
      return site.ignoresRepeats === true;
    case 'join-type':
      return (
        node.kind === 'join' && changed.kind === 'join' && losesPadding(site, node, changed, known)
      );
    default:
      return differsOnlyBelowLeast(site, changed, known);
  }
}

function sortKeysOf(node: Node): readonly SortKey[] {
  if (node.kind === 'window') return node.over.orderBy;
  return ('orderBy' in node && node.orderBy) || [];
}

/** Whether the rows that one join keeps and the other does not are turned away later. */
function losesPadding({ block }: Site, join: Join, changed: Join, known: Known): boolean {
  const at = join.steps.findIndex((step, index) => step !== changed.steps[index]);
  const [step, other] = [join.steps[at], changed.steps[at]];
  if (!block || !step || !other || step.type === 'semi') return false;
  if (step.on === undefined) return step.type !== 'left' && step.relation.kind !== 'unnest';
  const keeps = (side: string): boolean =>
    [side, 'full'].includes(step.type) !== [side, 'full'].includes(other.type);
  const left = [join.first, ...join.steps.slice(0, at).map(({ relation }) => relation)];
  return (
    (!keeps('left') || known.requiresAny(block, relationColumns(step.relation), step.on)) &&
    (!keeps('right') || known.requiresAny(block, left.flatMap(relationColumns), step.on))
  );
}
