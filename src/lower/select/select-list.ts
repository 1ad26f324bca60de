import { columnFor, reference, writtenReference } from '../../ir/build.js';
import { newWildcard, type Column } from '../../ir/column.js';
import type { Expression } from '../../ir/expression.js';
import { copy } from '../../ir/nodes.js';
import { itemColumns } from '../../ir/outputs.js';
import type { ExpressionItem, JoinStep, SelectItem } from '../../ir/query.js';
import { readTemplatedName, shownName } from '../../ir/templates.js';
import { transformExpressions } from '../../ir/traverse.js';
import type * as syntax from '../../syntax/tree/index.js';
import type { Span } from '../../text/span.js';
import { isInLoop } from '../../text/template.js';
import { lowerValue, type Clause } from '../clause.js';
import { append, DECLARE_TABLE, fold, nameOf } from '../environment.js';
import { generate, generatorOf } from '../from/generators.js';
import { refuseTemplateBlock, withGuard } from '../guards.js';
import { markRepeat } from '../names/repeats.js';
import { reportAmbiguous } from '../names/resolve.js';
import { lowerStar } from '../names/stars.js';
import { checkPlacement } from '../placement.js';
import { impliedName, invalid } from '../scalar/index.js';
import { keepHiddenSql } from '../scalar/placeholders.js';
import type { Generator } from '../source.js';
import { mergeAlternatives } from './alternatives.js';
import { describeExpression } from './item-names.js';

/** A block's select items, and what the other clauses can know of them. */
export class SelectList {
  readonly items: SelectItem[] = [];
  readonly columns: Column[] = [];
  /** The generators among the items, each as a join to FROM. */
  readonly generators: JoinStep[] = [];
  /** The arguments of those generators. */
  readonly generatorArguments: Expression[] = [];
  /** The columns of each generator after its first. */
  private readonly laterGenerated = new Set<Column>();
  private readonly byName = new Map<string, ExpressionItem[]>();
  private readonly byColumn = new Map<Column, ExpressionItem>();
  private readonly inlined = new Map<Column, Expression>();
  /** The lateral aliases that an undeclared column of FROM would take the place of. */
  private readonly guesses: syntax.Identifier[] = [];
  private readonly clause: Clause;
  private readonly padded: boolean;
  /** That of the item being lowered. */
  private guard: syntax.Guard | undefined;

  /** `padded` says that grouping sets can make any item NULL that is not an aggregate. */
  constructor(nodes: readonly syntax.SelectItem[], block: Clause, padded: boolean) {
    const { reusesAliases } = block.env.source.names;
    this.padded = padded;
    this.clause = reusesAliases
      ? { ...block, alias: (...args) => this.lateralAlias(...args) }
      : block;
    for (const node of mergeAlternatives(nodes, block.env)) {
      this.guard = node.guard;
      this.lowerItem(node);
    }
  }

  /** The items, other than stars, whose output has this name. */
  named(name: syntax.Identifier): readonly ExpressionItem[] {
    return this.byName.get(fold(name.text, this.clause.env)) ?? [];
  }

  /** The columns as GROUP BY numbers them, where a generator counts once however many it gives. */
  get groupingPositions(): readonly Column[] {
    return this.columns.filter((column) => !this.laterGenerated.has(column));
  }

  /** The value of an output column, in terms of FROM alone. */
  valueOf(column: Column): Expression {
    const item = this.byColumn.get(column);
    if (item === undefined) return reference(column);
    const value = this.inlined.get(column) ?? this.withoutAliases(item.expression);
    this.inlined.set(column, value);
    return value;
  }

  private withoutAliases(expression: Expression): Expression {
    return transformExpressions(expression, (node) =>
      node.kind === 'column' && this.byColumn.has(node.column) ? this.valueOf(node.column) : node,
    );
  }

  /** In a block that aggregates, a column of FROM could not stand there, so nothing is in doubt. */
  warnOfGuesses(isAggregated: boolean): void {
    const { env, scope } = this.clause;
    for (const { text, span } of this.guesses) {
      const key = fold(text, env);
      const tables = [...new Set(scope.wildcards.flatMap(({ undeclared }) => undeclared ?? []))];
      if (isAggregated && scope.known(key).length === 0) continue;
      env.diagnostics.add({
        code: 'assumed-alias',
        severity: 'warning',
        message: `Assumed that ${text} is the earlier alias, and not a column of ${tables.join(' or ')}.`,
        help: DECLARE_TABLE,
        span,
        undeclared: tables.map((table) => `${table}.${text}`),
      });
    }
  }

  private lateralAlias(
    name: syntax.Identifier,
    columns: readonly Column[],
    clause: Clause,
  ): Expression | undefined {
    const { env, scope } = clause;
    if (columns.length > 0) return undefined;
    const [item, another] = this.named(name).filter(({ naming }) => naming === 'alias');
    if (item === undefined) return undefined;
    if (clause.inAggregate === true || clause.inWindow !== undefined) {
      if (scope.isOpen) return undefined;
      const message = `An aggregate or a window function cannot read the alias ${name.text}.`;
      const help = 'Repeat its expression, or define it in a subquery.';
      env.diagnostics.error('misplaced-lateral-alias', name.span, message, help);
      return invalid(name.span);
    }
    const chosen = another === undefined ? item : this.inSameBranch(name);
    if (chosen === undefined) reportAmbiguous(name, env);
    if (scope.isOpen) this.guesses.push(name);
    return writtenReference((chosen ?? item).column, name.span);
  }

  /** Of the branches that each define an alias, the one that is being lowered. */
  private inSameBranch(name: syntax.Identifier): ExpressionItem | undefined {
    return this.named(name).find(({ guard }) => guard !== undefined && guard === this.guard);
  }

  private lowerItem(node: syntax.SelectItem): void {
    const { clause } = this;
    const { env } = clause;
    const { expression: written, span } = node;
    if (node.isGlued && written.kind === 'placeholder') {
      this.addOpenItem(undefined, copy(keepHiddenSql(written, env), { role: 'tail' }), node);
      return;
    }
    const generator = written.kind === 'call' ? generatorOf(written, env) : undefined;
    if (written.kind === 'call' && generator?.selectable === true) {
      this.lowerGenerator(node, written, generator);
      return;
    }
    if (node.aliases !== undefined || (written.kind === 'star' && node.alias !== undefined)) {
      const message = 'The names after AS do not match the columns of this item.';
      env.diagnostics.error('column-list-arity', span, message, 'Give one name for each column.');
    }
    if (written.kind === 'star') {
      const star = lowerStar(written, clause);
      if (!Array.isArray(star)) this.add(withGuard(star, this.guard));
      else for (const { name, value } of star) this.addValue(name, value, 'implied', span);
      return;
    }
    const value = this.lower(written);
    const alias = node.alias && nameOf(node.alias, env);
    const isPasted = value.kind === 'placeholder' && value.role === 'sql' && alias === undefined;
    if (isPasted || isInLoop(this.guard) || readTemplatedName(alias ?? '')) {
      this.addOpenItem(alias, value, node);
      return;
    }
    const implied = this.windowName(written) ?? impliedName(written, value, env.rules);
    if (alias !== undefined) this.addValue(alias, value, 'alias', span);
    else if (implied !== undefined) this.addValue(implied, value, 'implied', span);
    else {
      const name = env.source.names.inventItemName(
        this.columns.length,
        describeExpression(written),
      );
      this.addValue(name, value, 'invented', span);
    }
  }

  /** An item that a template names, repeats or writes, so that any column may come of it. */
  private addOpenItem(
    alias: string | undefined,
    expression: Expression,
    { expression: written, span }: syntax.SelectItem,
  ): void {
    const wildcard = newWildcard([shownName(alias ?? describeExpression(written))]);
    const column = { ...wildcard, name: alias ?? wildcard.name };
    const plain: ExpressionItem = { kind: 'expression', expression, column, naming: 'alias', span };
    const item = withGuard(plain, this.guard);
    this.add(item);
    this.byColumn.set(column, item);
  }

  private lower(node: syntax.Expression): Expression {
    return checkPlacement(lowerValue(node, this.clause), 'SELECT', 'windows', this.clause.env);
  }

  /** `window(ts, '1 hour')` is named `window`, and its start `window.start`. */
  private windowName(node: syntax.Expression): string | undefined {
    if (node.kind === 'field') {
      const window = this.windowName(node.operand);
      return window && `${window}.${node.name.text}`;
    }
    const isWindow = node.kind === 'call' && this.clause.timeWindow?.isDefinedBy(node) === true;
    return isWindow ? node.name.text.toLowerCase() : undefined;
  }

  private lowerGenerator(item: syntax.SelectItem, node: syntax.Call, generator: Generator): void {
    const { env } = this.clause;
    const { span } = item;
    const names = item.aliases ?? (item.alias === undefined ? [] : [item.alias]);
    const padded = generator.outer === true;
    const lowerArgument = (argument: syntax.Expression): Expression => {
      // The generator moves to FROM, where no alias can be read.
      const value = this.withoutAliases(this.lower(argument));
      this.generatorArguments.push(value);
      return value;
    };
    const generated = generate({ node, generator, names, padded, env, lowerArgument });
    if (generated === undefined) {
      for (const name of names) this.addValue(name.text, invalid(span), 'alias', span);
      return;
    }
    const step: JoinStep = { type: padded ? 'left' : 'cross', relation: generated.relation, span };
    if (this.guard && isInLoop(this.guard)) refuseTemplateBlock(this.guard.block, env);
    this.generators.push(withGuard(step, this.guard));
    const second = this.columns.length + 1;
    for (const column of generated.columns) {
      this.addValue(
        column.name,
        writtenReference(column, span),
        names.length > 0 ? 'alias' : 'implied',
        span,
      );
    }
    for (const column of this.columns.slice(second)) this.laterGenerated.add(column);
  }

  private addValue(
    name: string,
    expression: Expression,
    naming: ExpressionItem['naming'],
    span: Span,
  ): void {
    const plain = withGuard(columnFor(name, expression), this.guard);
    const column =
      this.padded && expression.kind !== 'aggregate' ? { ...plain, nullable: true } : plain;
    const item = withGuard<ExpressionItem>(
      { kind: 'expression', expression, column, naming, span },
      this.guard,
    );
    if (naming === 'implied' && expression.kind === 'column') markRepeat(column, expression.column);
    this.add(item);
    this.byColumn.set(column, item);
    append(this.byName, fold(name, this.clause.env), item);
  }

  private add(item: SelectItem): void {
    this.items.push(item);
    for (const column of itemColumns(item)) this.columns.push(column);
  }
}
