// USING as ON.
import { call, cast, conjuncts, copy, reference, text } from '#ir/build';
import type { Column, UsingColumn } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import type { Expression, ExpressionItem, JoinStep, Relation, Select } from '#ir/target-tree';
import { zoneName } from '#ir/time-zone';
import { transformExpressions, transformSelects } from '#ir/traverse';
import { isInstant, storedAlike, TIMESTAMP } from '#ir/types';
import type { RewritePass } from '#target';
import { NEEDS_QUALIFIER, replaceColumns, starsOf, usedColumns } from '../blocks/columns.js';
import { expressionItems } from '../blocks/expressions.js';
import { eachBlock, eachNode, rewriteOf } from '../rewrite.js';

/** Turns the chosen joins' USING into ON, and says in full what each merged column is. */
export function withoutUsing(select: Select, isChosen: (step: JoinStep) => boolean): Select {
  const values = new Map<Column, Expression>();
  const undeclared: Column[] = [];
  const visit = (relation: Relation): Relation => {
    if (relation.kind === 'timeWindow') return copy(relation, { input: visit(relation.input) });
    if (relation.kind !== 'join') return relation;
    const first = visit(relation.first);
    const steps = relation.steps.map((given) => {
      const step = { ...given, relation: visit(given.relation) };
      if (step.using === undefined || !isChosen(step)) return step;
      for (const column of step.using) {
        undeclared.push(...[column.left, column.right].filter(({ within }) => within));
        const value = withQualifiers(mergedValue(step, column));
        values.set(column.merged, replaceColumns(value, values));
      }
      return { ...step, on: step.on && withQualifiers(step.on), using: undefined };
    });
    return copy(relation, { first, steps });
  };
  const from = select.from && visit(select.from);
  if (values.size === 0) return select;
  // USING showed each key once, so a star must now leave the keys out of the undeclared columns.
  const items = select.items.map((item) =>
    item.kind === 'star' && item.columns.some((column) => values.has(column))
      ? { ...item, except: [...item.except, ...undeclared] }
      : item,
  );
  return replaceColumns(copy(select, { from, items }), values);
}

/** Both sides have a column of each name, even where no schema says so. */
export function withQualifiers(expression: Expression): Expression {
  return transformExpressions(expression, (it) =>
    it.kind === 'column' ? copy(it, { qualifier: it.qualifier ?? NEEDS_QUALIFIER }) : it,
  );
}

function mergedValue(step: JoinStep, { left, right, merged, zone }: UsingColumn): Expression {
  if (step.type === 'right') return reference(right);
  if (step.type !== 'full') return reference(left);
  const sides = [left, right].map((side) => {
    const isMoved = zone !== undefined && !isInstant(side.type);
    const type = isMoved ? TIMESTAMP : merged.type;
    const isCast = step.needsOn && !storedAlike(side.type, type);
    const value = isCast ? cast(reference(side), type) : reference(side);
    return isMoved ? call('toUtc', [value, text(zoneName(zone))], merged.type) : value;
  });
  return call('coalesce', sides, merged.type);
}

/** The columns on either side that these steps join by name. */
export function sidesOfUsing(steps: readonly JoinStep[]): Column[] {
  return steps.flatMap(({ using = [] }) => using.flatMap(({ left, right }) => [left, right]));
}

function readsSideOfUsing(select: Select): boolean {
  const steps = select.from?.kind === 'join' ? select.from.steps : [];
  const sides = sidesOfUsing(steps);
  if (sides.length === 0) return false;
  const conditions = steps.filter((step) => step.using === undefined).map((step) => step.on);
  const used = usedColumns(copy(select, { from: undefined }), ...conditions);
  const hasQualifiedStar = starsOf(select).some(({ qualifier }) => qualifier !== undefined);
  return hasQualifiedStar || sides.some((column) => used.has(column));
}

function needsOn({ needsOn, using }: JoinStep): boolean {
  return needsOn === true && using !== undefined;
}

export const unevenUsing: RewritePass = {
  name: 'uneven-using',
  phase: 'rewrite',
  summary: 'Writes a join with ON where a key of USING has two types, or names two columns.',
  occursIn: { join: ({ steps }) => steps.some(needsOn) },
  apply: (query) => transformSelects(query, (select) => withoutUsing(select, needsOn)),
};

/** A merged key has no qualifier to tell it from an alias, or from a column that is joined later. */
function hasHiddenKey(select: Select): boolean {
  const steps = select.from?.kind === 'join' ? select.from.steps : [];
  const keys = steps.flatMap(({ using = [] }) => using.map(({ merged }) => merged));
  if (keys.length === 0) return false;
  const stars = starsOf(select).filter(({ columns }) => !columns.some((it) => it.wildcard));
  const late = [select.having, select.qualify, ...select.orderBy.map((it) => it.expression)];
  const isHiding = ({ column, expression }: ExpressionItem, key: Column): boolean =>
    sameName(column.name, key.name) && !(expression.kind === 'column' && expression.column === key);
  const hasAlias = (key: Column): boolean =>
    expressionItems(select).some((item) => isHiding(item, key)) && usedColumns(...late).has(key);
  const hasNamesake = (key: Column): boolean =>
    stars.some(
      ({ columns }) =>
        columns.includes(key) && columns.some((it) => it !== key && sameName(it.name, key.name)),
    );
  return keys.some((key) => hasAlias(key) || hasNamesake(key));
}

export const hiddenUsingKeys: RewritePass = {
  name: 'hidden-using-keys',
  phase: 'rewrite',
  summary:
    'Writes a USING join with ON where an alias or another column has the name of a key, so that the key needs a qualifier.',
  ...eachNode({ select: hasHiddenKey }, (select) => withoutUsing(select, () => true)),
};

/** For targets on which USING leaves only the merged column. */
export const qualifiedUsingColumn = rewriteOf('qualifiedUsingColumn', {
  summary: 'Writes the join with ON.',
  ...eachNode({ select: readsSideOfUsing }, (select) => withoutUsing(select, () => true)),
});

/** Whether a key is padded, or read from text. The target's own USING would do neither. */
function convertsKey({ using, on }: JoinStep): boolean {
  const isConverted = (key: Expression): boolean =>
    key.kind === 'cast' ? key.operand.type.kind === 'string' : key.kind !== 'column';
  const converts = (test: Expression): boolean =>
    test.kind === 'call' && test.name === 'equal' && test.args.some(isConverted);
  return using !== undefined && conjuncts(on).some(converts);
}

export const convertedUsingKeys: RewritePass = {
  name: 'converted-using-keys',
  phase: 'rewrite',
  summary: 'Writes a USING join with ON where the source converts a key to compare it.',
  occursIn: { join: ({ steps }) => steps.some(convertsKey) },
  apply: eachBlock((select) => withoutUsing(select, convertsKey)),
};
