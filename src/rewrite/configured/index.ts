// The passes that the user's configuration asks for.
import type { Statement } from '#ir/source-tree';
import type { FunctionSetting } from '#library/types/common';
import type { PassOver } from '#target';
import type { Span } from '#text';
import { applyFunctions } from './functions.js';
import { renameTables } from './renames.js';

export interface Configuration {
  readonly renames?: ReadonlyMap<string, string>;
  readonly functions?: ReadonlyMap<string, FunctionSetting>;
}

interface Configuring {
  readonly settings: Configuration;
  readonly vouched: Span[];
}

export const CONFIGURED_PASSES: readonly PassOver<Statement, 'statement', Configuring>[] = [
  {
    name: 'renames',
    phase: 'statement',
    summary: 'Tables and schemas take the names that the setting `renames` gives them.',
    apply: (statement, { settings: { renames } }) =>
      renames?.size ? renameTables(statement, renames) : statement,
  },
  {
    name: 'configured-functions',
    phase: 'statement',
    summary: 'The functions that the setting `functions` lists take their names on the target.',
    apply: (statement, { settings: { functions }, vouched }) =>
      functions?.size ? applyFunctions(statement, functions, vouched) : statement,
  },
];
