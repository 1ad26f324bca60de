import { sameExpression } from './equality.js';
import type { Expression, Node } from './target-tree.js';
import { forEachChild, isExpression } from './traverse.js';

/** A map whose keys are expressions, under `sameExpression`. The first value of a key stays. */
export class ExpressionMap<Value> {
  private readonly buckets = new Map<string | number, [Expression, Value][]>();

  constructor(entries: Iterable<readonly [Expression, Value]> = []) {
    for (const [key, value] of entries) this.add(key, value);
  }

  get isEmpty(): boolean {
    return this.buckets.size === 0;
  }

  /** False if the key was there already. */
  add(key: Expression, value: Value): boolean {
    const name = bucketOf(key);
    const bucket = this.buckets.get(name);
    if (bucket?.some(([other]) => sameExpression(other, key))) return false;
    if (bucket === undefined) this.buckets.set(name, [[key, value]]);
    else bucket.push([key, value]);
    return true;
  }

  get(key: Expression): Value | undefined {
    if (this.isEmpty) return undefined;
    return this.buckets.get(bucketOf(key))?.find(([other]) => sameExpression(other, key))?.[1];
  }
}

/** A set of expressions, under `sameExpression`. */
export class ExpressionSet<Member extends Expression = Expression> {
  private readonly members = new ExpressionMap<Member>();

  constructor(expressions: Iterable<Member> = []) {
    for (const expression of expressions) this.add(expression);
  }

  /** False if it was there already. */
  add(expression: Member): boolean {
    return this.members.add(expression, expression);
  }

  has(expression: Expression): boolean {
    return this.find(expression) !== undefined;
  }

  /** The one that was added first. */
  find(expression: Expression): Member | undefined {
    return this.members.get(expression);
  }
}

/** The same for equal expressions, and different for most others. */
function bucketOf(node: Node, depth = 3): string | number {
  if (node.kind === 'column') return node.column.id;
  if (node.kind === 'literal') return String(node.value);
  let text: string = node.kind === 'call' ? node.name : node.kind;
  if (depth > 0 && node.kind !== 'lambda' && isExpression(node)) {
    forEachChild(node, (child) => (text += ` ${bucketOf(child, depth - 1)}`));
  }
  return text;
}
