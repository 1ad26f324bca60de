import type { Pass } from '#target';
import { equalIntervals } from './equal-intervals.js';
import { outerJoinSubqueries } from './outer-join-subqueries.js';

export const PASSES: readonly Pass[] = [outerJoinSubqueries, equalIntervals];
