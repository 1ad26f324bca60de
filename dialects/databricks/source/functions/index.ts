import { INT } from '../../../../src/ir/types.js';
import { functionTable } from '../../../../src/lower/scalar/definition.js';
import { AGGREGATES } from '../../../../src/lower/scalar/functions/aggregates.js';
import { COLLECTIONS } from '../../../../src/lower/scalar/functions/collections.js';
import { LOGIC } from '../../../../src/lower/scalar/functions/logic.js';
import { NUMBERS } from '../../../../src/lower/scalar/functions/numbers.js';
import { TEXT } from '../../../../src/lower/scalar/functions/text.js';
import { TIME } from '../../../../src/lower/scalar/functions/time.js';
import { rankingFunctions } from '../../../../src/lower/scalar/functions/windows.js';
import { DATABRICKS_AGGREGATES } from './aggregates.js';
import { DATABRICKS_COLLECTIONS } from './collections.js';
import { DATABRICKS_JSON } from './json.js';
import { DATABRICKS_LOGIC } from './logic.js';
import { DATABRICKS_NUMBERS } from './numbers.js';
import { DATABRICKS_REGRESSION } from './regression.js';
import { DATABRICKS_TEXT } from './text.js';
import { DATABRICKS_TIME } from './time.js';
import { DATABRICKS_UNPORTABLE } from './unportable.js';

export const DATABRICKS_FUNCTIONS = functionTable(
  LOGIC,
  NUMBERS,
  TEXT,
  TIME,
  COLLECTIONS,
  AGGREGATES,
  rankingFunctions(INT),
  DATABRICKS_LOGIC,
  DATABRICKS_NUMBERS,
  DATABRICKS_TEXT,
  DATABRICKS_TIME,
  DATABRICKS_COLLECTIONS,
  DATABRICKS_JSON,
  DATABRICKS_AGGREGATES,
  DATABRICKS_REGRESSION,
  DATABRICKS_UNPORTABLE,
);
