import type { Expression } from '#ir/source-tree';
import { isExpression } from '#ir/traverse';
import { describeType, type SqlType } from '#ir/types';
import { hasPosition } from '#text';
import type { Rule } from '../../rule.js';
import { spanKey } from '../../spans.js';

const FAMILIES: Partial<Record<SqlType['kind'], string>> = {
  integer: 'number',
  decimal: 'number',
  float: 'number',
  date: 'time',
  timestamp: 'time',
  string: 'text',
  boolean: 'boolean',
};

export const insertType: Rule = {
  name: 'insert-type',
  group: 'rejected',
  summary: 'An INSERT gives a column a value of another type, on Flink.',
  reason: `Flink matches the values to the columns by position, and does not convert between text,
    numbers and times, nor to a narrower integer. The usual causes are two values in the
    wrong order, and a COUNT, which is a BIGINT, in an INT column.`,
  example: {
    from: 'flink',
    bad: 'INSERT INTO users SELECT usr, d, kind FROM events',
    good: 'INSERT INTO users SELECT usr, kind, d FROM events',
  },
  *find(statement) {
    const { source, written, roots, nodes, lineage, knowsColumns } = statement;
    if (source.queries.convertsInserts || written.node.kind !== 'insert' || !knowsColumns) return;
    if (statement.holdsError(written.node.span)) return;
    // What is computed from a value of unknown type has an assumed one, as DOUBLE for an AVG.
    const mayAssume = nodes.some((node) => isExpression(node) && node.type.kind === 'unknown');
    for (const item of roots.flatMap((root) => (root.kind === 'select' ? root.items : []))) {
      if (item.kind !== 'expression') continue;
      const value = unconverted(item.expression);
      const [given, wanted] = [value.type, item.expression.type];
      if (!isBarred(given, wanted) || (mayAssume && !fixesType(lineage.origin(value)))) continue;
      yield {
        span: hasPosition(item.span) ? item.span : written.node.span,
        message: `This gives ${describeType(given)} to a column of type ${describeType(wanted)}.`,
        help: 'Check that the values are in the order of the columns, or add a CAST.',
      };
    }
  },
};

/** The value before the lowering fitted it to its column, with a cast or an unwritten call. */
function unconverted(value: Expression): Expression {
  if (value.kind === 'cast' && value.implicit) return unconverted(value.operand);
  const [operand] = value.kind === 'call' ? value.args : [];
  const isUnwritten = operand !== undefined && spanKey(operand.span) === spanKey(value.span);
  return isUnwritten ? unconverted(operand) : value;
}

function fixesType(value: Expression): boolean {
  return value.kind === 'cast' || (value.kind === 'aggregate' && value.name === 'count');
}

function isBarred(from: SqlType, to: SqlType): boolean {
  const [fromFamily, toFamily] = [FAMILIES[from.kind], FAMILIES[to.kind]];
  if (fromFamily === undefined || toFamily === undefined) return false;
  if (fromFamily !== toFamily) return true;
  return to.kind === 'integer' && (from.kind !== 'integer' || from.bits > to.bits);
}
