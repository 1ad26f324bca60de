// One string of SQL, and how other SQL takes its place.
import { applyEdits, encloses, type Edit, type Span } from '#text';
import type { FoundSql } from '../found.js';
import type { SqlCall } from './calls.js';
import type { PythonCode, PythonNode } from './code.js';
import { quotingOf } from './literals.js';
import { ancestorsOf, isInBranch } from './nodes.js';
import type { Reading } from './placeholders.js';
import type { Template } from './template.js';

/** A call that is given the string. */
export interface Use {
  readonly call: SqlCall & { readonly engine: string };
  readonly template: Template;
  /** Whether the call can be given other strings too. */
  readonly isOneOfSeveral: boolean;
  /** Whether its statement of Python makes another such call. */
  readonly sharesStatement: boolean;
}

const UNCONDITIONAL =
  /^(?:Script|StatementGroup|ArgList|(?:Call|Member|Parenthesized)Expression|(?:Expression|Assign|Return)Statement)$/;

export function sqlOfString(
  uses: readonly [Use, ...Use[]],
  { sql, partsOf, fields }: Reading,
  code: PythonCode,
): FoundSql {
  const [use] = uses;
  const { call, template } = use;
  const { home } = template;
  const outer = ancestorsOf(home).find(({ type }) => type === 'FormatString');
  const inFile = (edits: readonly Edit[]): Edit[] => edits.map((edit) => code.inFile(edit));
  function editsFor(written: string): Edit[] {
    // In a field, a quote cannot be escaped. A line break gets the string three quotes in place of that.
    const sql = outer && /['"]/.test(written) && !written.endsWith('\n') ? `${written}\n` : written;
    const edits = uses.flatMap((it) => it.template.write(partsOf(sql, it.template)));
    const room = outer && sql.includes('\n') ? withThreeQuotes(outer) : [];
    return [...new Map([...edits, ...room].map((edit) => [edit.span.start, edit])).values()];
  }
  const writeEach = (statements: readonly string[]): Edit[] =>
    inFile(repeatCall(call.node, statements.map(editsFor), code));
  const isConditional = ancestorsOf(call.node).some(({ type }) => !UNCONDITIONAL.test(type));
  return {
    kind: 'string',
    sql,
    at: code.excerpt.originOf(call.node.span).end,
    write: (written) => inFile(editsFor(written)),
    patch: (span, old, text) =>
      outer && /['"\n]/.test(text) ? undefined : patchOf(home, code, span, old, text),
    call: {
      fields,
      callee: call.node.children[0]?.span ?? call.node.span,
      statement: statementOf(home).span,
      engine: call.engine,
      indent: /^\s*/.exec(code.lineBefore(home.span.start))?.[0] ?? '',
      isConditional: isConditional || use.isOneOfSeveral || uses.length > 1,
      isInBranch: isInBranch(call.node) || use.isOneOfSeveral,
      writeEach: isRepeatable(use, code) ? writeEach : undefined,
    },
  };
}

/** Before Python 3.12, only then can the fields of an f-string hold a line break or its quote. */
function withThreeQuotes(literal: PythonNode): Edit[] {
  const { prefix, quote } = quotingOf(literal);
  if (quote.length === 3) return [];
  return [literal.span.start + prefix.length, literal.span.end - 1].map((start) => ({
    span: { start, end: start + 1 },
    text: quote.repeat(3),
  }));
}

export function statementOf(node: PythonNode): PythonNode {
  return ancestorsOf(node).find(({ type }) => type.endsWith('Statement')) ?? node;
}

/** Whether a copy of the call on the line before its statement would run just when the call does. */
function isRepeatable({ call, template, sharesStatement }: Use, code: PythonCode): boolean {
  const { span } = statementOf(call.node);
  return (
    call.runsStatements &&
    !sharesStatement &&
    encloses(call.node.span, template.home.span) &&
    code.lineBefore(span.start).trim() === '' &&
    ancestorsOf(call.node).every((it) => UNCONDITIONAL.test(it.type) || !encloses(span, it.span))
  );
}

/** One call for each list of edits. The last is the call itself, whose result may be used. */
function repeatCall(call: PythonNode, versions: readonly Edit[][], code: PythonCode): Edit[] {
  const { start } = statementOf(call).span;
  const offset = call.span.start;
  // The line breaks of a chain may have relied on parentheses around it.
  const isBroken = call.children[0]?.text.includes('\n');
  const copies = versions.slice(0, -1).map((edits) => {
    const own = edits.map(({ span, text }) => ({
      span: { start: span.start - offset, end: span.end - offset },
      text,
    }));
    const copy = applyEdits(call.text, own);
    return `${isBroken ? `(${copy})` : copy}\n${code.lineBefore(start)}`;
  });
  return [{ span: { start, end: start }, text: copies.join('') }, ...(versions.at(-1) ?? [])];
}

/** Plain words can be changed where they stand, inside any one literal. */
function patchOf(
  home: PythonNode,
  code: PythonCode,
  span: Span,
  old: string,
  text: string,
): string | undefined {
  if (/[\\{}%?]/.test(old + text)) return undefined;
  const literal = literalsIn(home).find((node) => {
    const { prefix, quote } = quotingOf(node);
    const { start, end } = node.span;
    const inside = { start: start + prefix.length + quote.length, end: end - quote.length };
    return encloses(code.excerpt.originOf(inside), span);
  });
  if (literal === undefined) return undefined;
  const { quote } = quotingOf(literal);
  const needsEscape = text.includes(quote.charAt(0)) || (quote.length === 1 && text.includes('\n'));
  return needsEscape ? undefined : code.encodeAt(home.span.start, text);
}

function literalsIn(node: PythonNode): PythonNode[] {
  if (node.type === 'String' || node.type === 'FormatString') return [node];
  return node.children.flatMap(literalsIn);
}
