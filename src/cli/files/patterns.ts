import type ignore from 'ignore';
import libraries from '../libraries.cjs';

export type Patterns = ignore.Ignore;

/** Compiles patterns in the syntax of .gitignore. */
export function compilePatterns(patterns: string | readonly string[]): Patterns {
  const create = libraries.ignore() as typeof ignore;
  return create({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}
