import { BIGINT } from '../../../../src/ir/types.js';
import { functionTable } from '../../../../src/lower/scalar/definition.js';
import { AGGREGATES } from '../../../../src/lower/scalar/functions/aggregates.js';
import { COLLECTIONS } from '../../../../src/lower/scalar/functions/collections.js';
import { LOGIC } from '../../../../src/lower/scalar/functions/logic.js';
import { NUMBERS } from '../../../../src/lower/scalar/functions/numbers.js';
import { TEXT } from '../../../../src/lower/scalar/functions/text.js';
import { TIME } from '../../../../src/lower/scalar/functions/time.js';
import { rankingFunctions } from '../../../../src/lower/scalar/functions/windows.js';
import { FLINK_AGGREGATES } from './aggregates.js';
import { FLINK_COLLECTIONS } from './collections.js';
import { FLINK_JSON } from './json.js';
import { FLINK_NUMBERS } from './numbers.js';
import { FLINK_TEXT } from './text.js';
import { FLINK_TIME } from './time.js';
import { FLINK_UNPORTABLE } from './unportable.js';

export const FLINK_FUNCTIONS = functionTable(
  LOGIC,
  NUMBERS,
  TEXT,
  TIME,
  COLLECTIONS,
  AGGREGATES,
  rankingFunctions(BIGINT),
  FLINK_NUMBERS,
  FLINK_TEXT,
  FLINK_TIME,
  FLINK_COLLECTIONS,
  FLINK_JSON,
  FLINK_AGGREGATES,
  FLINK_UNPORTABLE,
);
