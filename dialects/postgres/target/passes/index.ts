import type { Pass } from '#target';
import { longNames } from './long-names.js';

export const PASSES: readonly Pass[] = [longNames];
