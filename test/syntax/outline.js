import { databricksGrammar } from '../../dialects/databricks/source/grammar.js';
import { flinkGrammar } from '../../dialects/flink/source/grammar.js';
import { parseScript } from '../../src/syntax/parse.js';
import { SourceText } from '../../src/text/source-text.js';

export { databricksGrammar as databricks, flinkGrammar as flink };

/** The statements of a script that must have no errors. */
export function statementsOf(sql, grammar = databricksGrammar) {
  const { statements, diagnostics } = parseScript(sql, grammar);
  if (diagnostics.length > 0) throw new Error(`${diagnostics[0].message} In: ${sql.slice(0, 200)}`);
  return statements;
}

export const statementOf = (sql, grammar) => statementsOf(sql, grammar)[0];
export const queryOf = (sql, grammar) => statementOf(sql, grammar).query;
export const selectOf = (sql, grammar) => queryOf(sql, grammar).body;
export const expressionOf = (sql, grammar) =>
  selectOf(`SELECT ${sql}`, grammar).items[0].expression;
export const fromOf = (sql, grammar) => selectOf(`SELECT * FROM ${sql}`, grammar).from;
export const textOf = (sql, { start, end }) => sql.slice(start, end);
export const dotted = (parts) => parts.map(({ text }) => text).join('.');

/** Each error as `line:column code`. */
export function errorsOf(sql, grammar = databricksGrammar) {
  const source = new SourceText(sql);
  return parseScript(sql, grammar).diagnostics.map(({ code, span }) => {
    const { line, column } = source.position(span.start);
    return `${line}:${column} ${code}`;
  });
}

/** The tags that an element sits in, as `[if x][else]`. */
export function guardOf({ guard }) {
  if (!guard) return '';
  const tag = guard.block.branches[guard.branch].text.replace(/^\{%\s*|\s*%\}$/g, '');
  return `${guardOf({ guard: guard.parent })}[${tag}]`;
}

/** An expression in prefix notation, so that a test can state its whole shape in one line. */
export function outline(node) {
  const list = (head, ...nodes) => `(${[head, ...nodes.filter(Boolean).map(outline)].join(' ')})`;
  const not = node.negated ? 'not-' : '';
  switch (node.kind) {
    case undefined:
      return guardOf(node) + outline(node.expression ?? node.key);
    case 'null':
      return 'null';
    case 'boolean':
      return String(node.value);
    case 'number':
    case 'string':
      return node.raw;
    case 'keyword':
      return `#${node.word}`;
    case 'placeholder':
      return `<${node.text}>`;
    case 'column':
      return dotted(node.parts);
    case 'star':
      return dotted([...node.qualifier, { text: '*' }]);
    case 'chain':
      return `(${[outline(node.first), ...node.rest.map((link) => `${link.operator} ${outline(link.operand)}`)].join(' ')})`;
    case 'comparison':
      return list(node.operator, node.left, node.right);
    case 'logical':
      return list(node.operator, ...node.terms);
    case 'unary':
      return list(node.operator, node.operand);
    case 'is':
      return list(`is-${not}${node.test}`, node.operand);
    case 'between':
      return list(`${not}between`, node.operand, node.low, node.high);
    case 'in-list':
      return list(`${not}in`, node.operand, ...node.values);
    case 'like':
      return list(not + node.operator, node.operand, ...node.patterns, node.escape);
    case 'call':
      return list(dotted([...node.qualifier, node.name]), ...node.args);
    case 'field':
      return list(`.${node.name.text}`, node.operand);
    case 'subscript':
      return list('[]', node.operand, node.index);
    case 'cast':
      return list(`${node.safe ? 'try' : 'cast'}:${node.type.name}`, node.operand);
    case 'lambda':
      return list(`${node.parameters.map(({ text }) => text)}->`, node.body);
    case 'named-argument':
      return list(`${node.name.text}=>`, node.value);
    case 'aliased':
      return list(`as:${node.alias.text}`, node.expression);
    case 'conditional':
      return list('choice', ...node.branches);
    default:
      return list(node.kind, node.operand, ...(node.items ?? node.keys ?? []));
  }
}
