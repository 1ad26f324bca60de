import { TARGETS } from '#dialects/index';
import { SqlDocument } from '#document/document';
import { asMap, findDialect, type WithCatalog } from '#document/read-source';
import type * as api from '#library/types/translate';
import type { LoweredStatement } from '#lower/script';
import { printScript, type ScriptPiece } from '#print/script';
import { missedRenames } from '#rewrite/configured/renames';
import { emitStatement } from '#rewrite/emit';
import { sourceReader, withoutKept, type SourceReader } from '#rewrite/statements/kept';
import type { Target } from '#target';
import { diagnosticFor, gradeOf, locateAll, locateSpan } from '#text';
import type { Comment, Diagnostic, SourceText } from '#text';
import { Trace } from './trace.js';

export interface TranslateOptions extends WithCatalog<Omit<api.TranslateOptions, 'to'>> {
  readonly to: string | Target;
}

interface Piece extends ScriptPiece {
  readonly diagnostics: readonly Diagnostic[];
  readonly isTag?: boolean;
  readonly trace?: readonly api.TraceStep[];
}

/** A script's statements in the target's terms, with just what printing needs of its document. */
interface Draft {
  readonly source: SourceText;
  readonly comments: readonly Comment[];
  readonly target: Target;
  readonly pieces: readonly Piece[];
}

interface Printed {
  readonly sql: string | undefined;
  /** Their diagnostics include what could not be printed. */
  readonly pieces: readonly Piece[];
}

/** Translates a script. Faults in the SQL come back as diagnostics; only wrong options throw. */
export function translate(text: string, options: TranslateOptions): api.Translation {
  const draft = draftOfText(text, options);
  const { sql, pieces } = printDraft(draft, options);
  const statements = pieces
    .filter(({ isTag }) => !isTag)
    .map(({ diagnostics, span, trace }) => ({
      status: gradeOf(diagnostics),
      ...locateSpan(span, draft.source),
      diagnostics: locateAll(diagnostics, span, draft.source),
      ...(trace && { trace }),
    }));
  return {
    sql,
    status: gradeOf(pieces.flatMap(({ diagnostics }) => diagnostics)),
    statements,
    diagnostics: statements.flatMap(({ diagnostics }) => diagnostics),
  };
}

/** `translate` for a document that others read too. Its diagnostics keep their spans. */
export function translateDocument(document: SqlDocument, options: TranslateOptions): Printed {
  return printDraft(draftOf(document, options), options);
}

/** The document ends with this call, so a long script's trees are freed before it is printed. */
function draftOfText(text: string, options: TranslateOptions): Draft {
  return draftOf(SqlDocument.read(text, options), options);
}

function draftOf(document: SqlDocument, options: TranslateOptions): Draft {
  const target = findDialect(TARGETS, options.to);
  const { source } = document;
  const { comments } = document.syntax;
  const readSource = sourceReader(source.text, comments);
  const pieces = withSemicolons(document.statements).map((lowered) => {
    if (!options.trace) return emitPiece(lowered, target, readSource, options);
    const { keywordCase, lineWidth } = options;
    const trace = new Trace(
      { text: source.text, target, keywordCase, lineWidth },
      lowered.terminated,
    );
    const piece = emitPiece(lowered, target, readSource, options, trace);
    const { statement } = lowered;
    return { ...piece, trace: statement ? trace.stepsOf(statement, piece.statements ?? []) : [] };
  });
  return { source, comments, target, pieces };
}

function printDraft(draft: Draft, { keywordCase, lineWidth, partial }: TranslateOptions): Printed {
  const { text } = draft.source;
  const { target } = draft;
  function print(pieces: readonly Piece[], comments = draft.comments): string {
    return printScript(pieces.map(withRefusal), { text, comments, target, keywordCase, lineWidth });
  }
  function printAll(pieces: readonly Piece[]): Printed {
    return { sql: partial || !pieces.some(isRefused) ? print(pieces) : undefined, pieces };
  }

  try {
    return printAll(draft.pieces);
  } catch (error) {
    return printAll(blameForPrinting(draft.pieces, error, (piece) => print([piece], [])));
  }
}

/** The end of a notebook's cell ends a statement there, but on the target only a semicolon does. */
function withSemicolons(lowered: readonly LoweredStatement[]): LoweredStatement[] {
  const isSql = ({ statement }: LoweredStatement): boolean => statement?.kind !== 'verbatim';
  const last = lowered.findLastIndex(isSql);
  return lowered.map((each, index) =>
    index < last && isSql(each) && !each.guarded ? { ...each, terminated: true } : each,
  );
}

function emitPiece(
  { statement, diagnostics, span, terminated, isTag }: LoweredStatement,
  target: Target,
  readSource: SourceReader,
  options: TranslateOptions,
  observer?: Trace,
): Piece {
  const { collation, strict } = options;
  const [renames, functions] = [asMap(options.renames), asMap(options.functions)];
  let piece: Piece = { statements: [], diagnostics, span, terminated, isTag };
  try {
    if (statement !== undefined && !isRefused(piece)) {
      const emitted = emitStatement(statement, target, {
        renames,
        functions,
        collation,
        readSource,
        observer,
      });
      const all = [
        ...withoutKept(diagnostics, emitted),
        ...emitted.diagnostics,
        ...missedRenames(emitted.statements, statement, renames),
      ];
      piece = { statements: emitted.statements, diagnostics: all, span, terminated, isTag };
    }
  } catch (error) {
    piece = refuse(piece, error);
  }
  return strict ? { ...piece, diagnostics: piece.diagnostics.map(promote) } : piece;
}

function promote(diagnostic: Diagnostic): Diagnostic {
  return diagnostic.severity === 'warning' ? { ...diagnostic, severity: 'error' } : diagnostic;
}

function isRefused({ diagnostics }: Piece): boolean {
  return gradeOf(diagnostics) === 'refused';
}

function refuse(piece: Piece, error: unknown): Piece {
  return { ...piece, diagnostics: [...piece.diagnostics, diagnosticFor(error, piece.span)] };
}

function withRefusal(piece: Piece): ScriptPiece {
  const reason = piece.diagnostics.find(({ severity }) => severity === 'error');
  if (reason === undefined) return piece;
  return { ...piece, statements: [], refusal: `${reason.message} [${reason.code}]` };
}

/** Refuses the statements that cannot be printed alone, or all of them if each one can. */
function blameForPrinting(
  pieces: readonly Piece[],
  error: unknown,
  print: (piece: Piece) => string,
): Piece[] {
  const tried = pieces.map((piece) => {
    try {
      print(piece);
      return piece;
    } catch (ownError) {
      return refuse(piece, ownError);
    }
  });
  const found = tried.some((piece, index) => piece !== pieces[index]);
  return found ? tried : pieces.map((piece) => refuse(piece, error));
}
