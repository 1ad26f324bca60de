import { copy, DEFAULT_FRAME, WHOLE_PARTITION } from '#ir/build';
import { flatMap } from '#ir/lists';
import type { Expression, SortKey, WindowSpec } from '#ir/source-tree';
import { guardedTerm } from '#ir/templates';
import type * as syntax from '#syntax/tree/index';
import { lowerValue, type Clause } from '../clause.js';
import { fold, type Environment } from '../environment.js';
import { withGuard } from '../guards.js';
import { sortKey } from '../scalar/nodes.js';
import { hiddenStart, keepHiddenSql } from '../scalar/placeholders.js';
import { didYouMean } from '../scalar/report.js';
import { findCalls } from '../syntax-search.js';
import { lowerFrame } from './frames.js';

type Parts = Pick<syntax.WindowSpec, 'partitionBy' | 'orderBy' | 'frame'>;

/** The definitions of a WINDOW clause, by folded name. */
export function namedWindows(
  definitions: readonly syntax.NamedWindow[],
  env: Environment,
): Map<string, syntax.NamedWindow> | undefined {
  if (definitions.length === 0) return undefined;
  const windows = new Map<string, syntax.NamedWindow>();
  for (const definition of definitions) {
    const { text, span } = definition.name;
    if (windows.has(fold(text, env))) {
      const message = `The window ${text} is defined twice.`;
      env.diagnostics.error('duplicate-window', span, message, 'Give each its own name.');
    }
    windows.set(fold(text, env), withoutInnerNames(definition, env));
  }
  return windows;
}

/** Lowering a key such as `rank() OVER w` inside the definition of `w` would never end. */
function withoutInnerNames(definition: syntax.NamedWindow, env: Environment): syntax.NamedWindow {
  const [inner] = findCalls(definition.spec, (call) => call.over?.base !== undefined);
  if (inner === undefined) return definition;
  const message = `The definition of the window ${definition.name.text} uses a named window.`;
  const help = 'Compute this in a subquery, and use its column here.';
  env.diagnostics.error('circular-window', inner.span, message, help);
  const { span, parenthesized } = definition.spec;
  return { ...definition, spec: { span, parenthesized, ...unresolved(definition.spec) } };
}

export function lowerOver(node: syntax.WindowSpec, clause: Clause): WindowSpec {
  const hidden = hiddenStart(node);
  const parts = hidden ? node : resolveBase(node, clause, new Set());
  const start: Expression[] = hidden
    ? [copy(keepHiddenSql(hidden, clause.env), { role: 'window' })]
    : [];
  const written = flatMap(parts.partitionBy?.keys ?? [], ({ expression, guard, isGlued }) => {
    const key: Expression =
      isGlued && expression.kind === 'placeholder'
        ? copy(keepHiddenSql(expression, clause.env), { role: 'tail' })
        : lowerValue(expression, clause);
    const keys = clause.timeWindow?.boundsOf(key) ?? [key];
    return keys.map((each) => guardedTerm(each, guard, 'comma'));
  });
  const keys = flatMap(parts.orderBy?.items ?? [], (item) =>
    sortKeys(lowerValue(item.expression, clause), item, clause),
  );
  const { orderBy, frame } =
    parts.frame === undefined
      ? { orderBy: keys, frame: keys.length === 0 ? WHOLE_PARTITION : DEFAULT_FRAME }
      : lowerFrame(parts.frame, keys, clause.env);
  const isJustName = node.base !== undefined && !hasParts(node);
  const name = isJustName ? clause.windows?.get(fold(node.base.text, clause.env))?.name : undefined;
  return { partitionBy: [...start, ...written], orderBy, frame, name: name?.text, span: node.span };
}

/** One key, or two for a time window's struct. */
export function sortKeys(
  expression: Expression,
  item: syntax.OrderItem,
  clause: Clause,
): SortKey[] {
  const values = clause.timeWindow?.boundsOf(expression) ?? [expression];
  return values.map((value) => withGuard(sortKey(value, item), item.guard));
}

function hasParts({ partitionBy, orderBy, frame }: Parts): boolean {
  return (partitionBy ?? orderBy ?? frame) !== undefined;
}

function resolveBase(node: syntax.WindowSpec, clause: Clause, seen: Set<unknown>): Parts {
  const { env, windows } = clause;
  if (node.base === undefined) return node;
  const { text, span } = node.base;
  const definition = windows?.get(fold(text, env));
  if (definition === undefined) {
    const names = [...(windows?.values() ?? [])].map(({ name }) => name.text);
    const help = didYouMean(text, names) ?? `Define it with WINDOW ${text} AS (...).`;
    env.diagnostics.error('unknown-window', span, `There is no window named ${text}.`, help);
    return unresolved(node);
  }
  if (seen.has(definition)) {
    const message = `The window ${text} is defined by itself.`;
    env.diagnostics.error('circular-window', span, message, 'Spell out its definition.');
    return unresolved(node);
  }
  const base = resolveBase(definition.spec, clause, seen.add(definition));
  if (!hasParts(node)) return base;
  const fault = refinementFault(node, base, env);
  if (fault !== undefined) {
    env.diagnostics.error('window-refinement', node.span, fault, 'Spell out the whole window.');
  }
  return {
    partitionBy: base.partitionBy ?? node.partitionBy,
    orderBy: base.orderBy ?? node.orderBy,
    frame: node.frame ?? base.frame,
  };
}

/** A window with some order, so that a ranking function over it draws no second error. */
function unresolved({ span }: syntax.WindowSpec): Parts {
  const items = [{ expression: { kind: 'null', span }, nulls: 'first', span }] as const;
  return { orderBy: { keyword: 'order', keywordSpan: span, items, span } };
}

function refinementFault(added: Parts, base: Parts, env: Environment): string | undefined {
  if (!env.source.frames.refinesNamedWindows) {
    return `${env.rules.engine} cannot add clauses to a named window.`;
  }
  if (added.partitionBy !== undefined) return 'PARTITION BY cannot be added to a named window.';
  if (added.orderBy !== undefined && base.orderBy !== undefined) {
    return 'The named window already has an ORDER BY.';
  }
  return base.frame && 'Nothing can be added to a named window that has a frame.';
}
