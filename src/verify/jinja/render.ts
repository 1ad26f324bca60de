// Runs a template's statements, and remembers where each part of the output was written.
import type { Span } from '#text';
import { argumentsOf, evaluate, filtered } from './expressions.js';
import { RenderError, requireShort, reserve, resetSteps, spend } from './limits.js';
import { parseTemplate, WITH } from './parse.js';
import { piecesOf } from './pieces.js';
import { Namespace, Scope, type Lookup } from './scope.js';
import type { Loop, Macro, Node, Place } from './tree.js';
import { call, instance, isTrue, itemsOf, Missing, textOf, tuple, wrongValue } from './values.js';
import type { Callable, Value } from './values.js';

export interface Rendered {
  readonly text: string;
  /** From `offset` on, the text comes from this text or tag of the template. */
  readonly origins: readonly (Place['value'] & { readonly offset: number })[];
}

/** dbt's `return` ends the macro that calls it, by throwing this. */
export class Returned extends Error {
  constructor(readonly value: Value) {
    super('return() is called outside a macro');
  }
}

/** Throws a `RenderError`, with its place. */
export function render(template: string, lookup: Lookup): Rendered {
  resetSteps();
  return renderWithin(template, lookup);
}

/** For a template inside another, with which it shares its limits. */
export function renderWithin(template: string, lookup: Lookup): Rendered {
  reserve(template.length);
  const output = new Output();
  try {
    output.run(parseTemplate(template, piecesOf(template)), new Scope(lookup));
    return output;
  } catch (error) {
    const fault = asRenderError(error);
    throw Object.assign(fault, { span: output.place ?? fault.span });
  }
}

function asRenderError(error: unknown): RenderError {
  if (error instanceof RenderError) return error;
  if (error instanceof Returned) return new RenderError(error.message);
  if (!(error instanceof RangeError)) throw error;
  return new RenderError(
    /stack/.test(error.message) ? 'it nests too deeply' : 'a number is out of range',
  );
}

/** `describe` names a place in the macro's file. */
export function macroOf(
  { args: parameters, body }: Pick<Macro, 'args' | 'body'>,
  outer: Scope,
  describe?: (place: Span) => string,
): Callable {
  return (args, named) => {
    const scope = new Scope(outer);
    const others = new Map(named);
    if (others.has('caller')) scope.variables.set('caller', others.get('caller') ?? null);
    others.delete('caller');
    for (const [index, parameter] of parameters.entries()) {
      const hasDefault = parameter.type === 'KeywordArgumentExpression';
      const name = nameOf(hasDefault ? parameter.key : parameter);
      const given = index < args.length ? args[index] : others.get(name);
      const usual = (): Value =>
        hasDefault ? evaluate(parameter.value, scope) : new Missing(name);
      scope.variables.set(name, given === undefined ? usual() : given);
      others.delete(name);
    }
    scope.variables.set('varargs', tuple(args.slice(parameters.length)));
    scope.variables.set('kwargs', others);
    const output = new Output();
    try {
      output.run(body, scope);
      return output.text;
    } catch (error) {
      if (error instanceof Returned) return error.value;
      if (error instanceof RenderError && output.place) error.within ??= describe?.(output.place);
      throw error;
    }
  };
}

type Jump = 'Break' | 'Continue' | undefined;

class Output implements Rendered {
  text = '';
  readonly origins: Rendered['origins'][number][] = [];
  place: Place['value'] | undefined;

  run(body: readonly Node[], scope: Scope): Jump {
    for (const node of body) {
      const jump = this.runOne(node, scope);
      if (jump !== undefined) return jump;
    }
    return undefined;
  }

  private runOne(node: Node, scope: Scope): Jump {
    spend();
    const { place } = this;
    switch (node.type) {
      case 'Break':
      case 'Continue':
        return node.type;
      case 'If':
        return this.run(isTrue(evaluate(node.test, scope)) ? node.body : node.alternate, scope);
      case 'Comment':
        this.place = node.value;
        break;
      case 'For':
        this.loop(node, scope);
        break;
      case 'Set':
        assign(
          node.assignee,
          node.value ? evaluate(node.value, scope) : captured(node.body, scope),
          scope,
        );
        break;
      case 'Macro':
        scope.variables.set(node.name.value, macroOf(node, scope));
        break;
      case 'FilterStatement':
        this.write(filtered(captured(node.body, scope), node.filter, scope), place);
        break;
      case 'CallStatement': {
        const [args, named] = argumentsOf(node.call.args, scope);
        if (node.call.callee.type === 'Identifier' && node.call.callee.value === WITH) {
          const inner = new Scope(scope);
          named.forEach((value, name) => inner.variables.set(name, value));
          return this.run(node.body, inner);
        }
        named.set('caller', macroOf({ args: node.callerArgs ?? [], body: node.body }, scope));
        this.write(call(evaluate(node.call.callee, scope), args, named), place);
        break;
      }
      default:
        this.write(evaluate(node, scope), place);
    }
    return undefined;
  }

  private write(value: Value, place: Place['value'] | undefined): void {
    const text = textOf(value);
    if (text === '') return;
    requireShort(this.text.length + text.length);
    if (place) this.origins.push({ ...place, offset: this.text.length });
    this.text += text;
  }

  private loop({ loopvar, iterable, body, defaultBlock }: Loop, outer: Scope): void {
    const scopeOf = (item: Value): Scope => {
      const scope = new Scope(outer);
      assign(loopvar, item, scope);
      return scope;
    };
    const items =
      iterable.type === 'SelectExpression'
        ? itemsOf(evaluate(iterable.lhs, outer)).filter((item) =>
            isTrue(evaluate(iterable.test, scopeOf(item))),
          )
        : itemsOf(evaluate(iterable, outer));
    if (items.length === 0) this.run(defaultBlock, new Scope(outer));
    for (const [index, item] of items.entries()) {
      spend(5);
      const scope = scopeOf(item);
      scope.variables.set('loop', loopVariable(items, index));
      if (this.run(body, scope) === 'Break') return;
    }
  }
}

function loopVariable(items: readonly Value[], index: number): Value {
  const { length } = items;
  return instance('<LoopContext>', {
    index: BigInt(index + 1),
    index0: BigInt(index),
    revindex: BigInt(length - index),
    revindex0: BigInt(length - index - 1),
    length: BigInt(length),
    first: index === 0,
    last: index === length - 1,
    previtem: index > 0 ? (items[index - 1] ?? null) : new Missing('loop.previtem'),
    nextitem: index < length - 1 ? (items[index + 1] ?? null) : new Missing('loop.nextitem'),
    cycle: (args) => args[index % args.length] ?? null,
  });
}

function captured(body: readonly Node[], scope: Scope): string {
  const output = new Output();
  output.run(body, new Scope(scope));
  return output.text;
}

function assign(target: Node, value: Value, scope: Scope): void {
  if (target.type === 'TupleLiteral') {
    const items = itemsOf(value);
    if (items.length !== target.value.length)
      throw wrongValue(value, `${target.value.length} values`);
    target.value.forEach((part, index) => assign(part, items[index] ?? null, scope));
  } else if (target.type === 'FilterExpression') {
    // As in `{% set sql | trim | lower %}`, whose last filter is outermost.
    assign(target.operand, value, scope);
    const inner = (node: Node): Node =>
      node.type === 'FilterExpression' ? inner(node.operand) : node;
    const variable = inner(target);
    assign(variable, filtered(evaluate(variable, scope), target.filter, scope), scope);
  } else if (target.type === 'MemberExpression') {
    const whole = evaluate(target.object, scope);
    if (!(whole instanceof Namespace)) throw wrongValue(whole, 'a namespace');
    whole.members.set(nameOf(target.property), value);
  } else {
    scope.variables.set(nameOf(target), value);
  }
}

function nameOf(node: Node): string {
  if (node.type !== 'Identifier') throw new RenderError('this tag is not valid Jinja');
  return node.value;
}
