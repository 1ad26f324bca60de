import type { Pass } from '#target/index';
import { longNames } from './long-names.js';

export const PASSES: readonly Pass[] = [longNames];
