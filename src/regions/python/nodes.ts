// The parts of Python's calls and expressions.
import { ERROR, type PythonNode } from './code.js';

export interface Call {
  /** The `a.b` of `a.b.c()`. */
  readonly receiver: PythonNode | undefined;
  /** The `c` of `a.b.c()` or of `c()`. */
  readonly name: string;
  readonly positional: readonly PythonNode[];
  readonly keywords: ReadonlyMap<string, PythonNode>;
  /** The operators of its `*args` and `**kwargs`, which are in neither list. */
  readonly unpacks: readonly string[];
  /** With their parentheses. */
  readonly argumentList: PythonNode;
}

/** Gives nothing for any other node than the call of a name or of a method. */
export function callOf(node: PythonNode): Call | undefined {
  const [callee, argumentList] = node.children;
  if (node.type !== 'CallExpression' || callee === undefined || !argumentList) return undefined;
  const name = lastName(callee);
  if (name === undefined) return undefined;
  const positional: PythonNode[] = [];
  const keywords = new Map<string, PythonNode>();
  const unpacks: string[] = [];
  for (const [first, second, third] of commaSeparated(argumentList)) {
    if (first.text === '*' || first.text === '**') unpacks.push(first.text);
    else if (second?.text === '=' && third) keywords.set(first.text, third);
    else positional.push(second ? argumentList : first);
  }
  const receiver = callee.type === 'MemberExpression' ? callee.children[0] : undefined;
  return { receiver, name, positional, keywords, unpacks, argumentList };
}

/** An argument that may be given by its position or by its keyword. */
export function argumentOf(call: Call, index: number, keyword: string): PythonNode | undefined {
  return call.positional[index] ?? call.keywords.get(keyword);
}

const BRANCHES = /^(?:If|For|While|Match)Statement$/;
const MAIN_GUARD = /^if\s+__name__\s*==/;

/** Whether a condition or a loop decides if the node runs once its function or its job does. */
export function isInBranch(node: PythonNode): boolean {
  return ancestorsOf(node).some(({ type, text }) => BRANCHES.test(type) && !MAIN_GUARD.test(text));
}

/** The `c` of `a.b.c` or of `c`. */
export function lastName(node: PythonNode): string | undefined {
  const last = node.type === 'MemberExpression' ? node.children.at(-1) : node;
  return last?.type === 'VariableName' || last?.type === 'PropertyName' ? last.text : undefined;
}

/** The nodes of each element between a pair of brackets. */
export function commaSeparated({ children }: PythonNode): [PythonNode, ...PythonNode[]][] {
  const elements: [PythonNode, ...PythonNode[]][] = [];
  let isNew = true;
  for (const child of children.slice(1, -1)) {
    if (child.type !== ',' && isNew) elements.push([child]);
    else if (child.type !== ',') elements.at(-1)?.push(child);
    isNew = child.type === ',';
  }
  return elements;
}

/** The elements of a list or a tuple that is written out, and unpacks no other. */
export function elementsOf(node: PythonNode): PythonNode[] | undefined {
  if (node.type !== 'ArrayExpression' && node.type !== 'TupleExpression') return undefined;
  const elements = commaSeparated(node);
  return elements.every((it) => it.length === 1) ? elements.flat() : undefined;
}

export function withoutParentheses(node: PythonNode): PythonNode {
  const inner = node.type === 'ParenthesizedExpression' ? node.children[1] : undefined;
  return inner === undefined ? node : withoutParentheses(inner);
}

/** From its parent outwards. */
export function ancestorsOf(node: PythonNode): PythonNode[] {
  const ancestors: PythonNode[] = [];
  for (let { parent } = node; parent !== undefined; parent = parent.parent) ancestors.push(parent);
  return ancestors;
}

export function holdsError(node: PythonNode): boolean {
  return node.type === ERROR || node.children.some(holdsError);
}

export function grouped<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
