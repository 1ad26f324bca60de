// Each statement is verified by itself, so a session variable is replaced by its value.
import { cast, literal } from '#ir/build';
import type { Expression, SetVariable } from '#ir/source-tree';
import { transformStatement } from '#ir/statement-parts';
import { transform, type Node } from '#ir/traverse';
import { BIGINT, STRING } from '#ir/types';
import { isVariableRead } from '#ir/variables';
import type { Assumption } from '#library/types/verify';
import type { LoweredStatement } from '#lower/script';
import { textOfBound } from '#syntax/lexer/variables';
import { isRowWise } from '../../data/evaluate.js';
import { Candidates } from './candidates.js';
import { DEFAULT_YEAR } from './times.js';
import { variablesOf } from './variable.js';

const SCALAR = /^(?:boolean|integer|decimal|float|string|date|timestamp)$/;

export class SessionVariables {
  /** By the name in lower case: the values that statements have read. */
  private readonly read = new Map<string, Map<number, Expression>>();
  private readonly madeUp = new Map<string, string>();

  constructor(private readonly given: ReadonlyMap<string, string>) {}

  get assumptions(): Assumption[] {
    return [...this.madeUp].map(([name, value]) => ({ kind: 'variable', name, value }));
  }

  /** The value of a variable that has the same one wherever it is read. */
  soleValue(name: string): Expression | undefined {
    const values = [...(this.read.get(name.toLowerCase())?.values() ?? [])];
    return values.length === 1 ? values[0] : undefined;
  }

  replaceIn(script: readonly LoweredStatement[]): LoweredStatement[] {
    const latest = new Map<string, SetVariable>();
    const replace = (node: Node): Node => {
      const set = isVariableRead(node) ? latest.get(node.variable.toLowerCase()) : undefined;
      return (set && this.valueOf(set)) ?? node;
    };
    return script.map((lowered) => {
      const { statement } = lowered;
      if (statement?.kind === 'setVariable') {
        const expression = transform(statement.expression, replace);
        latest.set(statement.variable.toLowerCase(), { ...statement, expression });
        return lowered;
      }
      if (statement === undefined || latest.size === 0) return lowered;
      return { ...lowered, statement: transformStatement(statement, replace) };
    });
  }

  private valueOf(set: SetVariable): Expression | undefined {
    const { variable, expression, declares, span } = set;
    const operand = expression.kind === 'cast' ? expression.operand : expression;
    const isUnset = declares && operand.kind === 'literal' && operand.value === null;
    const value = isRowWise(expression) && !isUnset ? expression : this.plausible(set);
    const key = variable.toLowerCase();
    if (value)
      this.read.set(
        key,
        (this.read.get(key) ?? new Map<number, Expression>()).set(span.start, value),
      );
    return value;
  }

  /** For one that a query fills, or that the script leaves to its caller. */
  private plausible({ variable: name, type, span }: SetVariable): Expression | undefined {
    if (!SCALAR.test(type.kind) && type.kind !== 'unknown') return undefined;
    const given = this.given.get(name);
    const use = { name, written: name, span, type, isWhole: true, suffix: '' };
    const candidates = new Candidates(variablesOf([{ ...use, form: 'bound', place: 'value' }]), {
      examples: new Map(),
      year: DEFAULT_YEAR,
      columns: [],
      isTaken: () => false,
      isKnownTable: () => false,
    });
    const text = textOfBound(given) ?? candidates.byName().get(name)?.[0] ?? '';
    if (given === undefined) this.madeUp.set(name, text);
    const value = literal(text, STRING, span);
    if (type.kind !== 'unknown') return type.kind === 'string' ? value : cast(value, type);
    return /^-?\d{1,18}$/.test(text) ? literal(BigInt(text), BIGINT, span) : value;
  }
}
