// Names a value within one expression, for the places where no step can compute it.
import { throughArray } from '#ir/bindings';
import { copy, derived, integer, item, makeTarget, select } from '#ir/build';
import type { Column, Expression, Lambda } from '#ir/target-tree';
import { contains } from '#ir/traverse';
import { form, rawText, spellName, type Target } from '#target';

export function canBindInline(value: Expression, body: Expression, { syntax }: Target): boolean {
  const readsRows = ({ kind }: Expression): boolean => kind === 'aggregate' || kind === 'window';
  if (!syntax.binding || contains(value, readsRows) || contains(body, readsRows)) return false;
  return syntax.binding !== 'lambda' || !contains(body, ({ kind }) => kind === 'subquery');
}

/** The body, in which `column` stands for the value. What this puts around them is not spelt yet. */
export function bindInline(
  value: Expression,
  column: Column,
  body: Expression,
  { syntax, names }: Target,
): Expression {
  const { type, span } = body;
  if (syntax.binding === 'lambda') {
    const lambda: Lambda = makeTarget.lambda({ parameters: [column], body, type, span });
    return throughArray(value, lambda);
  }
  if (syntax.binding === 'with') {
    const name = rawText(spellName(column.name, names));
    return copy(form`WITH(${name} AS ${value}, ${body})`, { type });
  }
  const offset = syntax.inlinesSteps ? integer(0) : undefined;
  const computed = copy(select([item(column.name, value)]), { offset });
  const row = copy(derived(computed), { columns: [column] });
  const query = select([{ ...item('result', body), naming: 'invented' }], row);
  return makeTarget.subquery({ test: 'scalar', operands: [], query, type, span });
}
