import type { Span } from '#text';
import type { Expression, Guard, Term } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { unmodelledBranch, unmodelledControlFlow } from './errors.js';
import { parseBinary, parseExpression } from './expressions.js';
import { atGuarded, isChoice, parseGuardedList } from './guards.js';
import { atListEnd } from './keywords.js';
import { Precedence } from './precedence.js';

/** An operand of AND and OR, before precedence has grouped them. */
interface Operand extends Term {
  readonly span: Span;
}

interface Separator {
  readonly word: string;
  readonly guard: Guard | undefined;
}

type Piece = Operand | Separator;

/** Reads `WHERE x` or the like, if it is there. The keyword may itself be inside Jinja tags. */
export function acceptCondition(cursor: Cursor, keyword: string): Expression | undefined {
  if (cursor.accept(keyword)) return parseExpression(cursor);
  return atGuarded(cursor, keyword) ? parseTemplatedCondition(cursor, keyword) : undefined;
}

/** Reads an expression in which Jinja may switch the operands of AND and OR on and off. */
export function parseTemplatedCondition(cursor: Cursor, keyword?: string): Expression {
  const pieces: Piece[] = [];
  const atSeparator = (_: Cursor, distance: number): boolean => {
    const { key } = cursor.peek(distance);
    return key === 'AND' || key === 'OR' || key === keyword;
  };
  parseGuardedList(
    cursor,
    {
      atSeparator,
      takeSeparator: (_, guard) => pieces.push({ word: cursor.next().key, guard }),
      atElement: (_, distance) => !atListEnd(cursor, distance) && cursor.peek(distance).key !== ',',
      isInsideElement: () => isChoice(cursor, atSeparator),
      parseElement: (_, guard) => {
        const { start } = cursor.token;
        const expression = parseBinary(cursor, Precedence.not);
        pieces.push({ expression, guard, span: cursor.spanFrom(start) });
      },
    },
    keyword ? 'separator' : 'element',
  );
  if (!pieces.some(isOperand)) cursor.fail('an expression');
  return keyword && pieces.some(isOr) ? groupClauses(pieces, keyword) : groupOperands(pieces);
}

function isOperand(piece: Piece): piece is Operand {
  return 'expression' in piece;
}

function isOr(piece: Piece): piece is Separator {
  return 'word' in piece && piece.word === 'OR';
}

/** `{% if x %} WHERE a OR b {% else %} WHERE c {% endif %}`: one term for each WHERE. */
function groupClauses(pieces: readonly Piece[], keyword: string): Expression {
  const { runs, separators } = split(pieces, (word) => word === keyword);
  const terms = separators.map(({ guard }, index) => {
    const run = runs[index + 1] ?? [];
    const isAlternative = guard?.block === separators[0]?.guard?.block;
    const staysInside = run.every((piece) => isInside(piece.guard, guard));
    if (!isAlternative || !run.some(isOperand) || !staysInside) throw cutsAcross(pieces);
    return termOf(run, guard, groupOperands);
  });
  return logical('and', terms);
}

/** Applies the precedence of AND over OR, where that is the same whichever branches are taken. */
function groupOperands(pieces: readonly Piece[]): Expression {
  const conjunction = (run: readonly Piece[]): Expression => logical('and', run.filter(isOperand));
  if (!pieces.some(isOr)) return conjunction(pieces);

  const { runs, separators } = split(pieces, (word) => word === 'OR');
  if (pieces.every((piece) => isOperand(piece) || isOr(piece)))
    return logical('or', pieces.filter(isOperand));

  // An OR that can vanish must take one of its sides with it.
  const guards = runs.map(sharedGuard);
  const loops = new Set(separators.map(({ guard }) => loopOf(guard)));
  for (const [index, { guard }] of separators.entries()) {
    const vanishesWithIt = (side: number): boolean =>
      runs[side]?.length === 0 || isInside(guards[side], guard);
    if (!vanishesWithIt(index) && !vanishesWithIt(index + 1)) throw cutsAcross(pieces);
  }
  if (!runs.every((run) => repeatsWhole(run, loops))) throw cutsAcross(pieces);
  const terms = runs.flatMap((run, index) =>
    run.some(isOperand) ? termOf(run, guards[index], conjunction) : [],
  );
  return logical('or', terms);
}

/** In a loop that holds an OR, no AND may reach out of the loop or into its next round. */
function repeatsWhole(run: readonly Piece[], loops: ReadonlySet<Guard | undefined>): boolean {
  const loop = run.map(({ guard }) => loopOf(guard)).find((each) => each && loops.has(each));
  if (!loop) return true;
  const edges = [run.at(0), run.at(-1)];
  return edges.every((edge) => edge && isOperand(edge) && isInside(edge.guard, loop));
}

function loopOf(guard: Guard | undefined): Guard | undefined {
  return !guard || guard.block.style === 'for' ? guard : loopOf(guard.parent);
}

function split(
  pieces: readonly Piece[],
  splitsAt: (word: string) => boolean,
): { runs: Piece[][]; separators: Separator[] } {
  const runs: Piece[][] = [[]];
  const separators: Separator[] = [];
  for (const piece of pieces) {
    if (isOperand(piece) || !splitsAt(piece.word)) {
      runs.at(-1)?.push(piece);
    } else {
      separators.push(piece);
      runs.push([]);
    }
  }
  return { runs, separators };
}

/** Makes one operand of pieces that all sit inside a guard. */
function termOf(
  pieces: readonly Piece[],
  guard: Guard | undefined,
  group: (pieces: readonly Piece[]) => Expression,
): Operand {
  const rebased = new Map<Guard, Guard>();
  const rebase = (inner: Guard | undefined): Guard | undefined => {
    if (!inner || inner === guard) return undefined;
    const copy = rebased.get(inner) ?? { ...inner, parent: rebase(inner.parent) };
    rebased.set(inner, copy);
    return copy;
  };
  const expression = group(pieces.map((piece) => ({ ...piece, guard: rebase(piece.guard) })));
  return { expression, guard, span: spanOfAll(pieces.filter(isOperand)) };
}

function logical(operator: 'and' | 'or', operands: readonly Operand[]): Expression {
  const [first] = operands;
  if (first && operands.length === 1 && !first.guard) return first.expression;
  const terms = operands.map(({ expression, guard }) =>
    guard ? { expression, guard } : { expression },
  );
  return { kind: 'logical', operator, terms, span: spanOfAll(operands) };
}

function spanOfAll(operands: readonly Operand[]): Span {
  return { start: operands[0]?.span.start ?? 0, end: operands.at(-1)?.span.end ?? 0 };
}

function isInside(inner: Guard | undefined, outer: Guard | undefined): boolean {
  return inner === outer || (inner !== undefined && isInside(inner.parent, outer));
}

/** The innermost guard that all the operands sit in. */
function sharedGuard(pieces: readonly Piece[]): Guard | undefined {
  const operands = pieces.filter(isOperand);
  let shared = operands[0]?.guard;
  for (const { guard } of operands) {
    while (!isInside(guard, shared)) shared = shared?.parent;
  }
  return shared;
}

function cutsAcross(pieces: readonly Piece[]): Error {
  const guard = (pieces.find((piece) => isOr(piece) && piece.guard) ?? pieces[0])?.guard;
  return guard
    ? unmodelledBranch(guard)
    : unmodelledControlFlow(spanOfAll(pieces.filter(isOperand)));
}
