import type * as syntax from '#syntax/tree/index';

/** A short text for an expression, as in the name `sum(amount)` that Spark gives such an item. */
export function describeExpression(node: syntax.Expression): string {
  const list = (nodes: readonly syntax.Expression[]): string =>
    nodes.map(describeExpression).join(', ');
  switch (node.kind) {
    case 'column':
      return (node.parts.at(-1) ?? node.parts[0]).text;
    case 'number':
      return node.digits;
    case 'string':
    case 'boolean':
      return String(node.value);
    case 'typed-literal':
      return `${node.type} '${node.value.value}'`;
    case 'keyword':
      return node.word;
    case 'placeholder':
      return node.text;
    case 'star':
      return '1';
    case 'field':
      return `${describeExpression(node.operand)}.${node.name.text}`;
    case 'subscript':
      return `${describeExpression(node.operand)}[${describeExpression(node.index)}]`;
    case 'row':
      return `struct(${list(node.items)})`;
    case 'cast':
      return describeExpression(node.operand);
    case 'unary':
      return node.operand.kind === 'number'
        ? `${node.operator}${node.operand.digits}`
        : `(${node.operator} ${describeExpression(node.operand)})`;
    case 'comparison':
      return `(${describeExpression(node.left)} ${node.operator} ${describeExpression(node.right)})`;
    case 'chain':
      return node.rest.reduce(
        (text, { operator, operand }) => `(${text} ${operator} ${describeExpression(operand)})`,
        describeExpression(node.first),
      );
    case 'call': {
      const args = `${node.distinct ? 'DISTINCT ' : ''}${list(node.args)}`;
      return `${node.name.text.toLowerCase()}(${args})${node.over ? ' OVER (...)' : ''}`;
    }
    default:
      return node.kind.toUpperCase();
  }
}
