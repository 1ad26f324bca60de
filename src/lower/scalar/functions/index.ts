import { AGGREGATES } from './aggregates.js';
import { COLLECTIONS } from './collections.js';
import { LOGIC } from './logic.js';
import { NUMBERS } from './numbers.js';
import { TEXT } from './text.js';
import { TIME } from './time.js';
/** The functions that mean the same in every source. */
export const COMMON_FUNCTIONS = [LOGIC, NUMBERS, TEXT, TIME, COLLECTIONS, AGGREGATES];
