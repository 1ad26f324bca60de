// The trees that @huggingface/jinja's parser makes. It exports no types for them.
import type { Span } from '#text';

interface Identifier {
  readonly type: 'Identifier';
  readonly value: string;
}

export interface Call {
  readonly type: 'CallExpression';
  readonly callee: Node;
  readonly args: readonly Node[];
}

export interface Macro {
  readonly type: 'Macro';
  readonly name: Identifier;
  readonly args: readonly Node[];
  readonly body: readonly Node[];
}

export interface Loop {
  readonly type: 'For';
  readonly loopvar: Node;
  readonly iterable: Node;
  readonly body: readonly Node[];
  readonly defaultBlock: readonly Node[];
}

/** Stands before each text and each tag, to say where that is. The parser takes it for a comment. */
export interface Place {
  readonly type: 'Comment';
  readonly value: Span & { readonly isText: boolean };
}

type Of<Type extends string, Fields = unknown> = { readonly type: Type } & Readonly<Fields>;
type Body = readonly Node[];
type Operator = Readonly<{ value: string }>;

export type Node =
  | Identifier
  | Call
  | Macro
  | Loop
  | Place
  | Of<'Break' | 'Continue'>
  | Of<'If', { test: Node; body: Body; alternate: Body }>
  | Of<'Set', { assignee: Node; value: Node | null; body: Body }>
  | Of<'CallStatement', { call: Call; callerArgs: Body | null; body: Body }>
  | Of<'FilterStatement', { filter: Node; body: Body }>
  | Of<'StringLiteral', { value: string }>
  | Of<'ArrayLiteral' | 'TupleLiteral', { value: Body }>
  | Of<'ObjectLiteral', { value: ReadonlyMap<Node, Node> }>
  | Of<'MemberExpression', { object: Node; property: Node; computed: boolean }>
  | Of<'SliceExpression', { start?: Node; stop?: Node; step?: Node }>
  | Of<'BinaryExpression', { operator: Operator; left: Node; right: Node }>
  | Of<'UnaryExpression', { operator: Operator; argument: Node }>
  | Of<'FilterExpression', { operand: Node; filter: Node }>
  | Of<'SelectExpression', { lhs: Node; test: Node }>
  | Of<'Ternary', { condition: Node; trueExpr: Node; falseExpr: Node }>
  | Of<'KeywordArgumentExpression', { key: Identifier; value: Node }>
  | Of<'SpreadExpression' | 'KeywordSpreadExpression', { argument: Node }>;
