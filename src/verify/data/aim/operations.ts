// The interpreter's own functions, each compiled so that it can be applied to loose values.
import { groupAggregate } from '#interpret/aggregates/bind';
import { freeColumns } from '#interpret/dependencies';
import { Scope, type Environment } from '#interpret/environment';
import { constantOf, evaluator } from '#interpret/expression';
import { Failure } from '#interpret/failure';
import { exact, type Value } from '#interpret/index';
import { orderingsOf } from '#interpret/over/ordering';
import { windowVector } from '#interpret/over/window-call';
import { allRows, Rows } from '#interpret/rows';
import { at, cached, type List } from '#interpret/value';
import { reference } from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import type { Aggregate, Expression, WindowCall } from '#ir/source-tree';
import { mapChildren } from '#ir/traverse';
import { DiagnosticError } from '#text';
import { isRowWise } from '../evaluate.js';
import { FAILS, type Outcome } from './terms.js';

const MAX_ROWS = 100_000;

interface Operation<Input> {
  /** The expressions whose values it takes. */
  readonly inputs: readonly Expression[];
  readonly apply: (input: Input) => Outcome;
}

export class Operations {
  private readonly environment: Environment;
  private readonly scalars = new Map<Expression, Operation<List>>();
  private readonly overRows = new Map<Expression, Operation<readonly List[]>>();

  constructor(now: bigint) {
    const runtime = {
      tables: new Map(),
      views: new Map(),
      now: exact(now),
      random: () => 0.5,
      maxRows: MAX_ROWS,
      compiled: new Map(),
      parameters: new Map(),
    };
    this.environment = { runtime, scope: new Scope(), openViews: [] };
  }

  /** A call, a cast or a field. After its operands, it takes what its lambdas read from the row. */
  scalar(node: Expression): Operation<List> {
    return cached(this.scalars, node, () => {
      const { template, inputs, columns } = withLooseInputs(node);
      const { runtime } = this.environment;
      const parameters = columns.map((column) =>
        cached(runtime.parameters, column, (): { value: Value } => ({ value: null })),
      );
      const row = new Rows(this.environment, 1);
      const apply = (values: List): Outcome => {
        parameters.forEach((parameter, index) => (parameter.value = at(values, index)));
        return orFails(() => evaluator(template, runtime)(row, 0));
      };
      return { inputs, apply };
    });
  }

  /** Undefined where the expression reads a column, or fails. */
  constant(expression: Expression): Value | undefined {
    if (!isRowWise(expression) || freeColumns(expression).length > 0) return undefined;
    const { environment } = this;
    const value = orFails(() => constantOf(expression, new Rows(environment, 1)));
    return value === FAILS ? undefined : value;
  }

  /** Gives an aggregate's value over the rows, or a window function's on the first of them. */
  overMembers(node: Aggregate | WindowCall): Operation<readonly List[]> {
    return cached(this.overRows, node, () => {
      const { template, inputs, columns } = withLooseInputs(node);
      const apply = (members: readonly List[]): Outcome => {
        const count = members.length;
        const vectors = columns.map((_, input) => (row: number) => at(at(members, row), input));
        const rows = Rows.of(this.environment, columns, { count, vectors });
        return orFails(() => {
          if (template.kind === 'aggregate') return groupAggregate(template, rows)(allRows(count));
          return windowVector(template, orderingsOf(rows)(template.over), rows)(0);
        });
      };
      return { inputs, apply };
    });
  }
}

/** The node with a new column for each operand. Literals stay, since some functions need them so. */
function withLooseInputs<E extends Expression>(
  node: E,
): { template: E; inputs: Expression[]; columns: Column[] } {
  const [inputs, columns, captured] = [[] as Expression[], [] as Column[], new Set<Column>()];
  const template = mapChildren(node, (child) => {
    const operand = child as Expression;
    if (operand.kind === 'lambda') {
      for (const column of freeColumns(operand)) captured.add(column);
      return operand;
    }
    const column = newColumn('input', operand.type);
    inputs.push(operand);
    columns.push(column);
    return operand.kind === 'literal' ? operand : reference(column);
  });
  return {
    template,
    inputs: [...inputs, ...Array.from(captured, (column) => reference(column))],
    columns: [...columns, ...captured],
  };
}

export function orFails(compute: () => Value): Outcome {
  try {
    return compute();
  } catch (error) {
    if (error instanceof DiagnosticError || error instanceof Failure) return FAILS;
    throw error;
  }
}
