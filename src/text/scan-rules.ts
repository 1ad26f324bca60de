/** How a dialect writes text, names and comments. */
export interface ScanRules {
  /** The marks that quote text. Any other of `'"` and the backtick quotes a name. */
  readonly textQuotes: string;
  readonly backslashEscapes?: boolean;
  /** The letter before a quote that turns backslash escapes on, or off where they are the rule. */
  readonly escapeSwitch?: 'e' | 'r';
  readonly dollarQuotes?: boolean;
  readonly bracketNames?: boolean;
  /** Whether a word can start with a digit or `$`. Numbers are then words too. */
  readonly looseWords?: boolean;
  readonly hashComments?: boolean;
  readonly slashComments?: boolean;
  /** Whether `--` starts a comment only before a space. */
  readonly spacedDashComments?: boolean;
  readonly nestedComments?: boolean;
}
