// The meeting of queries and scalar expressions: what an expression can see, and where it stands.
import type { Column } from '../ir/column.js';
import type { Expression, WindowSpec } from '../ir/expression.js';
import { withFields } from '../ir/nodes.js';
import type { Query } from '../ir/query.js';
import type * as syntax from '../syntax/tree/index.js';
import { Diagnostics } from '../text/diagnostic.js';
import { fold, type Environment } from './environment.js';
import { processingTime, resolveName } from './names/resolve.js';
import { Scope } from './names/scope.js';
import { starValues } from './names/stars.js';
import { checkPlacement } from './placement.js';
import { lowerQuery } from './query.js';
import type { ScalarContext } from './scalar/context.js';
import { invalid, lowerCondition, lowerExpression } from './scalar/index.js';
import type { ScalarRules } from './scalar/rules.js';
import { lowerUserCall } from './statements/functions.js';
import { resolveVariable } from './statements/variables.js';
import { lowerTimeWindowCall, type BlockWindow } from './windows/block-window.js';
import { lowerOver } from './windows/over.js';

export interface Clause {
  readonly env: Environment;
  readonly scope: Scope;
  /** Lambda parameters and named windows, by folded name. */
  readonly parameters?: ReadonlyMap<string, Column>;
  readonly windows?: ReadonlyMap<string, syntax.NamedWindow>;
  readonly timeWindow?: BlockWindow;
  /** The select item that a name means, given the columns of FROM that are known to have it. */
  readonly alias?: (
    name: syntax.Identifier,
    columns: readonly Column[],
    clause: Clause,
  ) => Expression | undefined;
  /** What `grouping_id()` stands for. */
  readonly groupKeys?: () => readonly syntax.Expression[];
  readonly inAggregate?: boolean;
  /** The window function whose arguments and OVER are being lowered. */
  readonly inWindow?: syntax.Call;
}

/** A clause without a scope, such as VALUES or LIMIT, has no columns of its own. */
export function newClause(env: Environment, scope = Scope.EMPTY): Clause {
  return changedClause({ env, scope }, {});
}

/** A clause like this one, but for some fields. All come from here, to have one hidden class. */
export function changedClause(clause: Clause, changes: Partial<Clause>): Clause {
  const { env, scope, parameters, windows, timeWindow, alias, groupKeys, inWindow } = clause;
  const { inAggregate } = clause;
  return Object.assign(
    { env, scope, parameters, windows, timeWindow, alias, groupKeys, inWindow, inAggregate },
    changes,
  );
}

export function lowerValue(node: syntax.Expression, clause: Clause): Expression {
  const value = lowerExpression(node, new ClauseContext(clause));
  return clause.timeWindow?.simplify(value) ?? value;
}

export function lowerTest(node: syntax.Expression, clause: Clause): Expression {
  const test = lowerCondition(node, new ClauseContext(clause));
  return clause.timeWindow?.simplify(test) ?? test;
}

/** An expression over one row, where `place` allows no aggregate and no window function. */
export function lowerRowValue(node: syntax.Expression, clause: Clause, place: string): Expression {
  return checkPlacement(lowerValue(node, clause), place, 'rows', clause.env);
}

export function lowerRowTest(node: syntax.Expression, clause: Clause, place: string): Expression {
  return checkPlacement(lowerTest(node, clause), place, 'rows', clause.env);
}

class ClauseContext implements ScalarContext {
  readonly rules: ScalarRules;
  readonly diagnostics: Diagnostics;
  readonly ansi: boolean;
  readonly variables?: ReadonlyMap<string, string>;

  /** `ofAggregates` is the context of the aggregates in the clause, where it is not the usual one. */
  constructor(
    private readonly clause: Clause,
    private readonly ofAggregates?: ScalarContext,
  ) {
    const { env } = clause;
    this.rules = env.rules;
    this.diagnostics = env.diagnostics;
    this.ansi = env.ansi;
    this.variables = env.variables;
  }

  resolveName(node: syntax.Column): Expression {
    const { clause } = this;
    return (
      groupingIdColumn(node, clause) ?? resolveVariable(node, clause) ?? resolveName(node, clause)
    );
  }

  expandStar(node: syntax.Star): readonly Expression[] {
    return starValues(node, this.clause);
  }

  lowerSubquery(node: syntax.Query): Query {
    return lowerQuery(node, withFields(this.clause.env, { outer: this.clause }));
  }

  lowerWindow(node: syntax.WindowSpec): WindowSpec {
    return lowerOver(node, this.clause);
  }

  withParameters(columns: readonly Column[]): ScalarContext {
    const parameters = new Map(this.clause.parameters);
    for (const column of columns) parameters.set(fold(column.name, this.clause.env), column);
    return new ClauseContext(changedClause(this.clause, { parameters }));
  }

  insideAggregate(): ScalarContext {
    return (
      this.ofAggregates ?? new ClauseContext(changedClause(this.clause, { inAggregate: true }))
    );
  }

  interceptCall(node: syntax.Call, name: string): Expression | undefined {
    return interceptCall(node, name, this.clause);
  }
}

function interceptCall(node: syntax.Call, name: string, clause: Clause): Expression | undefined {
  const { env } = clause;
  if (node.over !== undefined && clause.inWindow !== node) {
    // An aggregate over a window reads the block's results, where a grouping one reads its rows.
    const inner = changedClause(clause, { inWindow: node });
    return lowerExpression(node, new ClauseContext(inner, new ClauseContext(inner)));
  }
  if (name === env.source.time.processingTimeFunction && node.args.length === 0) {
    return processingTime(node.span, clause.scope, env);
  }
  if (name === 'grouping_id' && node.args.length === 0) return groupingId(node, clause);
  if (env.source.generators.get(name)?.selectable === true) {
    env.diagnostics.error(
      'misplaced-generator',
      node.span,
      `${node.name.text} gives rows, so it cannot be part of an expression.`,
      'Make it a select item of its own, or move it to a LATERAL VIEW.',
    );
    return invalid(node.span);
  }
  return (
    lowerTimeWindowCall(node, name, clause) ??
    lowerUserCall(node, name, clause, new ClauseContext(clause))
  );
}

function groupingId(node: syntax.Call, clause: Clause): Expression | undefined {
  const args = clause.groupKeys?.() ?? [];
  return args.length === 0 ? undefined : lowerValue({ ...node, args }, clause);
}

/** Hive's `grouping__id` is `grouping_id()`. */
function groupingIdColumn(node: syntax.Column, clause: Clause): Expression | undefined {
  if (clause.groupKeys === undefined) return undefined;
  const { parts, span } = node;
  const first = parts[0];
  if (parts.length > 1 || fold(first.text, clause.env) !== 'grouping__id') return undefined;
  const name = { ...first, text: 'grouping_id' };
  const plain = { qualifier: [], syntax: 'plain', args: [], distinct: false } as const;
  return groupingId({ kind: 'call', name, ...plain, span }, clause);
}
