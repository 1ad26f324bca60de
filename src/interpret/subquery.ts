import { reference } from '#ir/build';
import type { Subquery } from '#ir/source-tree';
import { DiagnosticError } from '#text';
import { freeColumns, isRepeatable } from './dependencies.js';
import { withinRow, type Evaluator, type Runtime } from './environment.js';
import { evaluator } from './expression.js';
import { kept } from './memory.js';
import { runQuery } from './query.js';
import type { Result } from './rows.js';
import { at, equalValues, keyOfAll, type Key, type List, type Value } from './value.js';

/** The subquery's answer, given the operands of IN. */
type Answer = (operands: List) => Value;

/** Runs the query once for each set of values that it reads from outside, so often just once. */
export function compileSubquery(subquery: Subquery, runtime: Runtime): Evaluator {
  const { query } = subquery;
  const operands = subquery.operands.map((operand) => evaluator(operand, runtime));
  const inputs = freeColumns(query).map((column) => evaluator(reference(column), runtime));
  const isReusable = inputs.length === 0 || isRepeatable(query);
  return (rows, row) => {
    const answers = rows.environment.scope.once(subquery, () => new Map<Key, Answer>());
    const key = inputs.length === 0 ? null : keyOfAll(inputs.map((input) => input(rows, row)));
    let answer = answers.get(key);
    if (answer === undefined) {
      answer = answerFrom(subquery, runQuery(query, withinRow(rows, row)));
      if (isReusable && answers.size < MAX_REMEMBERED) answers.set(key, answer);
    }
    return answer(operands.map((operand) => operand(rows, row)));
  };
}

const MAX_REMEMBERED = 100_000;

function answerFrom({ test, span }: Subquery, result: Result): Answer {
  if (test === 'in') return membership(result);
  if (test === 'exists') return always(result.count > 0);
  if (result.count <= 1) return always(result.count === 0 ? null : at(result.vectors, 0)(0));
  throw new DiagnosticError(
    'subquery-rows',
    span,
    `This subquery stands for one value, but gave ${result.count} rows.`,
    'Aggregate its rows, or add ORDER BY and LIMIT 1.',
  );
}

function always(value: Value): Answer {
  return () => value;
}

/** Where no row is equal, the answer is NULL if some row might be but for its NULLs or ours. */
function membership({ count, vectors }: Result): Answer {
  const complete = new Map<Key, List>();
  const partial = new Map<Key, List>();
  for (let row = 0; row < count; row++) {
    const values = kept(vectors.map((vector) => vector(row)));
    (values.includes(null) ? partial : complete).set(kept(keyOfAll(values)), values);
  }
  return (operands) => {
    const hasNull = operands.includes(null);
    if (!hasNull && complete.has(keyOfAll(operands))) return true;
    return anyMayEqual(partial, operands) || (hasNull && anyMayEqual(complete, operands))
      ? null
      : false;
  };
}

function anyMayEqual(candidates: ReadonlyMap<Key, List>, operands: List): boolean {
  const mayEqual = (value: Value, index: number): boolean =>
    value === null || operands[index] === null || equalValues(value, at(operands, index));
  for (const values of candidates.values()) if (values.every(mayEqual)) return true;
  return false;
}
