// Guesses which undeclared columns are instants, by their names and by what a statement does with them.
import { alikeValues } from '#ir/alike-values';
import { reference } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import type { Column, Expression, Statement } from '#ir/source-tree';
import { partsOf, walkStatement } from '#ir/statement-parts';
import { isFunctionCall } from '#ir/traverse';
import { fold, type Environment } from '../../environment.js';
import { TIME_LIKE_NAME } from '../../scalar/casts.js';
import { isCallOf, isUnknown } from '../../scalar/nodes.js';
import { DATE_LIKE_NAME, usesIn, type Use } from './uses.js';

/** The first use of each column that is most likely an instant, by its folded name. */
export function likelyInstants(statement: Statement, env: Environment): Map<string, Expression> {
  const lineage = new Lineage(partsOf(statement));
  const [likely, unlikely] = [new Map<string, Expression>(), new Set<string>()];
  walkStatement(statement, (node) => {
    for (const { value, hint } of usesIn(node, env)) {
      for (const column of storedTimes(value, lineage, new Set())) {
        const key = fold(column.name, env);
        if (hint === 'other') unlikely.add(key);
        else if (suggestsInstant(column.name, hint) && !likely.has(key))
          likely.set(key, reference(column, value.span));
      }
    }
    return true;
  });
  return new Map([...likely].filter(([key]) => !unlikely.has(key)));
}

function suggestsInstant(name: string, hint: Use['hint']): boolean {
  if (hint === 'nothing') return false;
  return TIME_LIKE_NAME.test(name) || (hint === 'instant' && !DATE_LIKE_NAME.test(name));
}

/** The undeclared columns whose type the value has. */
function storedTimes(value: Expression, lineage: Lineage, seen: Set<Column>): Column[] {
  if (!isUnknown(value)) return [];
  let sources: readonly Expression[] = passedOn(value);
  if (value.kind === 'column') {
    const { column } = value;
    if (seen.has(column)) return [];
    seen.add(column);
    if (column.within !== undefined || lineage.definerOf(column)?.kind === 'table') return [column];
    sources = lineage.sourcesOf(column);
  }
  return sources.flatMap((it) => storedTimes(it, lineage, seen));
}

function passedOn(value: Expression): readonly Expression[] {
  if (value.kind === 'subquery') return outputColumns(value.query).map((it) => reference(it));
  const keepsType =
    value.kind === 'call'
      ? isCallOf(value, 'addInterval', 'subtractInterval')
      : isFunctionCall(value);
  return keepsType && isFunctionCall(value) ? value.args.slice(0, 1) : alikeValues(value);
}
