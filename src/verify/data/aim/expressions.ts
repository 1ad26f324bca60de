// Turns an expression into a term. Conditions and conditionals become a few simple kinds.
import { freeColumns } from '#interpret/dependencies';
import { perNode } from '#interpret/environment';
import { at, cached, type List } from '#interpret/value';
import { inlineCall } from '#ir/routines';
import type {
  Aggregate,
  Call,
  Case,
  Column,
  Expression,
  Subquery,
  WindowCall,
} from '#ir/source-tree';
import { anyNode, nodesOf, transform } from '#ir/traverse';
import { isRowWise } from '../evaluate.js';
import { Unplannable, within, type Place, type ResultRow, type Row } from './draft.js';
import { queryRow } from './queries.js';
import { isTooLong } from './sequences.js';
import { besides } from './siblings.js';
import {
  all,
  Applied,
  Comparison,
  Conditional,
  Connective,
  Constant,
  equal,
  FAILS,
  isNull,
  not,
  Padded,
  some,
  Test,
  type Order,
  type Outcome,
  type Term,
} from './terms.js';

/** What an expression can read. */
export interface Scope {
  readonly place: Place;
  readonly column: Row['column'];
  readonly overRows?: (call: Aggregate | WindowCall) => Term;
}

const ORDERS: Partial<Record<string, readonly Order[]>> = {
  equal: [0],
  notDistinct: [0],
  notEqual: [-1, 1],
  less: [-1],
  lessOrEqual: [-1, 0],
  greater: [1],
  greaterOrEqual: [0, 1],
};

/** The columns that alone decide an expression's value, if there are any and no more. */
const inputsOf = perNode((expression: Expression): readonly Column[] =>
  expression.kind !== 'literal' && isRowWise(expression) ? freeColumns(expression) : [],
);

/** Rows that share the cells which an expression reads also share its term. */
export function termOf(expression: Expression, scope: Scope): Term {
  const inputs = inputsOf(expression);
  if (inputs.length === 0) return newTerm(expression, scope);
  const key = inputs.map((column) => columnTerm(column, scope).id).join();
  const known = cached(scope.place.draft.terms, expression, () => new Map<string, Term>());
  return cached(known, key, () => newTerm(expression, scope));
}

function columnTerm(column: Column, scope: Scope): Term {
  const term = scope.column(column) ?? scope.place.outer?.(column);
  if (term === undefined) throw new Unplannable();
  return term;
}

function newTerm(expression: Expression, scope: Scope): Term {
  const { draft } = scope.place;
  draft.countTerm();
  const term = plainTerm(expression, scope);
  const isTarget = expression === draft.setting.target;
  // This mention of a column must be told from the others where it is the target, or a condition.
  const isOwn = expression.kind === 'column' && (isTarget || expression.type.kind === 'boolean');
  const own = isOwn ? same(term) : term;
  if (isTarget) draft.targets.push(own);
  return own;
}

function same(term: Term): Term {
  return new Applied('same', term.type, [term], (values) => at(values, 0));
}

function plainTerm(expression: Expression, scope: Scope): Term {
  switch (expression.kind) {
    case 'literal': {
      const value = scope.place.draft.setting.operations.constant(expression);
      return new Constant(value ?? null, expression.type);
    }
    case 'column':
      return columnTerm(expression.column, scope);
    case 'call':
      return callTerm(expression, scope);
    case 'cast':
    case 'field':
      return applied(expression, scope);
    case 'case':
      return caseTerm(expression, scope);
    case 'subquery':
      return subqueryTerm(expression, scope);
    case 'aggregate':
    case 'window':
      if (scope.overRows === undefined) throw new Unplannable();
      return scope.overRows(expression);
    default:
      throw new Unplannable();
  }
}

function applied(node: Expression, scope: Scope): Term {
  const { inputs, apply } = scope.place.draft.setting.operations.scalar(node);
  const args = inputs.map((input) => termOf(input, scope));
  const name = node.kind === 'call' ? node.name : node.kind;
  const isBounded = name === 'sequence' && args.some(({ isFree }) => isFree);
  const bounded = (values: List): Outcome => (isTooLong(args, values) ? FAILS : apply(values));
  return new Applied(name, node.type, args, isBounded ? bounded : apply, node);
}

function callTerm(call: Call, scope: Scope): Term {
  const { name, type } = call;
  if (name === 'verbatim' && inlineCall(call) !== call) {
    return termOf(transform(call as Expression, inlineCall), scope);
  }
  const lambdas = call.args.filter(({ kind }) => kind === 'lambda');
  if (lambdas.length > 0) return higherOrderTerm(call, lambdas, scope);
  const orders = ORDERS[name];
  const operands = (): [Term, Term, ...Term[]] =>
    call.args.map((argument) => termOf(argument, scope)) as [Term, Term, ...Term[]];
  if (orders !== undefined) {
    const [left, right] = operands();
    return new Comparison(left, orders, right, name === 'notDistinct');
  }
  switch (name) {
    case 'and':
    case 'or':
      return new Connective(name === 'or', operands());
    case 'not':
    case 'isNull':
    case 'isTrue':
      return new Test(name, operands()[0]);
    case 'isFalse':
      return new Test('isTrue', not(operands()[0]));
    case 'between': {
      const [value, low, high = low] = operands();
      return all([new Comparison(value, [0, 1], low), new Comparison(value, [-1, 0], high)]);
    }
    case 'in': {
      const [value, ...candidates] = operands();
      return some(candidates.map((candidate) => equal(value, candidate)));
    }
    case 'coalesce':
      return operands().reduceRight((rest, it) => new Conditional(isNull(it), rest, it, type));
    case 'nullIf': {
      const [value, other] = operands();
      return new Conditional(equal(value, other), new Constant(null, type), value);
    }
    default:
      return applied(call, scope);
  }
}

/** The body of a lambda has no terms, so the call stands for a target in it. */
function higherOrderTerm(call: Call, lambdas: readonly Expression[], scope: Scope): Term {
  const { draft } = scope.place;
  const readsRows = (lambda: Expression): boolean =>
    nodesOf(lambda, 'aggregate', 'window', 'subquery').length > 0;
  if (lambdas.some(readsRows)) return new Constant(null, call.type);
  const term = applied(call, scope);
  const { target } = draft.setting;
  if (lambdas.some((it) => anyNode(it, (node) => node === target))) draft.targets.push(term);
  return term;
}

function caseTerm({ operand, arms, otherwise, type }: Case, scope: Scope): Term {
  const subject = operand && termOf(operand, scope);
  const last = otherwise ? termOf(otherwise, scope) : new Constant(null, type);
  return arms.reduceRight((rest: Term, { when, then }) => {
    const test = termOf(when, scope);
    return new Conditional(subject ? equal(subject, test) : test, termOf(then, scope), rest, type);
  }, last);
}

/** One row stands for the subquery. Where there must be none, it is one that just misses. */
function subqueryTerm(subquery: Subquery, scope: Scope): Term {
  const { test, operands, query, span } = subquery;
  const { place } = scope;
  const outer: Row['column'] = (column) => scope.column(column) ?? place.outer?.(column);
  const inner = { ...within(place, `subquery${span.start}`), outer, sources: new Set<string>() };
  const row = queryRow(query, inner);
  const matching = ({ output }: ResultRow): Term[] =>
    operands.map((it, index) => equal(termOf(it, scope), output(index)));
  const sought = matching(row);
  const { draft } = place;
  if (test !== 'scalar' && draft.steersAt(subquery) && draft.setting.dice.chance(0.4)) {
    // A join in its place would give the row twice.
    const second = queryRow(query, besides(inner, inner.sources, 1).place);
    draft.add('wished', [...second.conditions, ...matching(second)]);
  }
  const conditions = [...row.conditions, ...sought];
  draft.add('wished', conditions);
  if (test === 'scalar') return new Padded(all(conditions), row.output(0));
  const exists = new Test('isTrue', all(row.conditions));
  return test === 'exists' ? exists : all([exists, ...sought]);
}
