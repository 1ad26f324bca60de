import type { ScalarMappings } from '../../../src/target/mappings.js';
import { fn } from '../../../src/target/native.js';
import { STANDARD_LOGIC, withNullsFilled } from '../../common/standard.js';
import { named } from '../../common/trees.js';

export const LOGIC: ScalarMappings = {
  ...STANDARD_LOGIC,
  coalesce: named('COALESCE'),
  nullIf: named('NULLIF'),
  greatest: (args, { node }) => fn('GREATEST', ...withNullsFilled(args, node.args, 'COALESCE')),
  least: (args, { node }) => fn('LEAST', ...withNullsFilled(args, node.args, 'COALESCE')),
  strictGreatest: named('GREATEST'),
  strictLeast: named('LEAST'),
};
