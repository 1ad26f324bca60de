import type { Query, WindowSpec } from '#ir/target-tree';
import { readTemplatedName } from '#ir/templates';
import { spellName, type Target } from '#target';
import { aroundPlaceholders } from '#text';
import type { CommentPlacer } from './comments.js';
import { commaList, parenthesised, type Doc } from './layout.js';

export type KeywordCase = 'upper' | 'lower';

/** What printing any part of one statement needs. */
export interface Printer {
  readonly target: Target;
  readonly keywordCase: KeywordCase;
  readonly comments: CommentPlacer;
  /** Whether any block will have a WINDOW clause. */
  readonly namesWindows: boolean;
  /** The windows that the current block's WINDOW clause defines. */
  readonly namedWindows?: ReadonlyMap<string, WindowSpec>;
  readonly printQuery: (query: Query, printer: Printer) => Doc;
}

/** Keywords, which are written in upper case here, in the case that the user chose. */
export function words(text: string, { keywordCase }: Printer): string {
  if (keywordCase === 'upper') return text;
  return text.replace(/'[^']*'|"[^"]*"|`[^`]*`|[A-Z_]+/g, (it) =>
    /^[A-Z_]/.test(it) ? it.toLowerCase() : it,
  );
}

export function name(text: string, { target }: Printer): string {
  const templated = readTemplatedName(text);
  if (templated === undefined) return spellName(text, target.names);
  return aroundPlaceholders(templated.parts, templated.quoted ? target.names.quote : (it) => it);
}

/** Names between parentheses. */
export function nameList(names: readonly string[], printer: Printer): Doc {
  return parenthesised(commaList(names.map((each) => name(each, printer))));
}
