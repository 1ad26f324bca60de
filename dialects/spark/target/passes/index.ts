import { filterOverWindow } from '#dialects/common/passes/filter-over-window';
import { lateralValues } from '#dialects/common/passes/lateral-values';
import { unorderedOffsets } from '#dialects/common/passes/window-order';
import type { Pass } from '#target/index';
import { stack } from '../collections.js';
import { emptyInputGuard } from './empty-input-guard.js';
import { fieldAliases } from './field-aliases.js';
import { oneFrameUnit } from './one-frame-unit.js';
import { sourceDecimals } from './source-decimals.js';
import { windowByName } from './window-by-name.js';
import { windowTime } from './window-time.js';

export const PASSES: readonly Pass[] = [
  windowTime,
  sourceDecimals,
  lateralValues(stack, { lateral: true }),
  oneFrameUnit,
  unorderedOffsets,
  filterOverWindow(),
  emptyInputGuard,
  windowByName,
  fieldAliases,
];
