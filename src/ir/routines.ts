// The functions that a script defines in SQL.
import { DiagnosticError, type Span } from '#text';
import { bind, isBindable, isBinding, LONGEST_UNBOUND_VALUE, throughArray } from './bindings.js';
import type { Column } from './column.js';
import type { Call, Expression } from './expression.js';
import { sizeOf } from './facts.js';
import { copy } from './nodes.js';
import { exposedName } from './outputs.js';
import type { Phase } from './phase.js';
import { containsAggregate, containsWindow, isVolatile } from './properties.js';
import type { Query } from './query.js';
import { anyNode, contains, transform, walk, type Node } from './traverse.js';

/** In nodes. Functions that each call the one before twice reach this within a dozen. */
const LONGEST_BODY = 20_000;

export interface Routine<Body = Expression | Query> {
  /** The last part of its name. */
  readonly name: string;
  /** No column that the body reads has the name of one of these. */
  readonly parameters: readonly Column[];
  /** A value of the declared type, or the query of a table function. */
  readonly body: Body;
}

/** A verbatim call, with an argument of the right type for each parameter. */
export interface RoutineCall extends Call {
  readonly routine: Routine<Expression>;
}

export function isRoutineCall(node: Node<Phase>): node is RoutineCall {
  return node.kind === 'call' && node.routine !== undefined;
}

/** The node in the catalogue's terms, if it is the call of a SQL function or a binding. */
export function inlineCall(node: Node): Node {
  if (isBinding(node)) return throughArray(...node.args);
  return isRoutineCall(node)
    ? transform(
        writeOut(node, () => true),
        inlineCall,
      )
    : node;
}

/** Writes out the call if `wanted` picks it, and then those in its body. */
export function writeOut<N extends Node<Phase>>(
  node: N,
  wanted: (call: RoutineCall) => boolean,
): N | Expression {
  if (!isRoutineCall(node) || !wanted(node)) return node;
  const { routine, span } = node;
  const body = transform(routine.body, (inner) => writeOut(inner, wanted));
  if (sizeOf(body) > LONGEST_BODY) {
    const message = `The body of ${routine.name} is too long once the functions that it calls are written out.`;
    const help = 'Have each function call the one before it only once.';
    throw new DiagnosticError('too-long-to-repeat', span, message, help);
  }
  const withArguments = (args: readonly Expression[]): Expression => {
    const index = args.findIndex((arg, at) => isWorthBinding(arg, routine.parameters[at], body));
    const value = args[index];
    return value === undefined
      ? bodyFor({ ...routine, body }, args, span)
      : bind(value, (name) => withArguments(args.with(index, name)));
  };
  return withArguments(node.args);
}

function isWorthBinding(value: Expression, parameter: Column | undefined, body: Node): boolean {
  const copies = usesOf(parameter, body) - 1;
  return copies * (sizeOf(value) - 1) > LONGEST_UNBOUND_VALUE && isBindable(value);
}

function usesOf(parameter: Column | undefined, body: Node): number {
  let uses = 0;
  walk(body, (node) => {
    if (node.kind === 'column' && node.column === parameter) uses++;
    return true;
  });
  return uses;
}

/** The body with the arguments in place of the parameters, located at the call. */
export function bodyFor<Body extends Expression | Query>(
  { name, parameters, body }: Routine<Body>,
  args: readonly Expression[],
  span: Span,
): Body {
  const values = new Map(parameters.map((parameter, index) => [parameter, args[index]]));
  for (const [parameter, value] of values) {
    if (value !== undefined) checkArgument(value, parameter, body, name);
  }
  // A table of the body must not hide the caller's table of the same name from an argument.
  const readsRow = args.some((arg) => contains(arg, ({ kind }) => kind === 'column'));
  return transform(body, (node) => {
    if (node.kind === 'column') return values.get(node.column) ?? copy(node, { span });
    if (!readsRow || !('columns' in node) || node.kind === 'setOperation')
      return copy(node, { span });
    const own = exposedName(node)?.replace(/\W+/g, '') ?? 'rows';
    return copy(node, { alias: `${name}_${own}`, span });
  });
}

function checkArgument(value: Expression, parameter: Column, body: Node, name: string): void {
  const isOverRows = containsAggregate(value) || containsWindow(value);
  if (!isOverRows && !isVolatile(value)) return;
  const hasQuery = anyNode(body, ({ kind }) => kind === 'select');
  if (!hasQuery && (usesOf(parameter, body) <= 1 || !isVolatile(value))) return;
  throw new DiagnosticError(
    'unsupported-argument',
    value.span,
    `The body of ${name} cannot be written out around this argument.`,
    'Work the argument out in a subquery first, and pass its column.',
  );
}
