import type { Pass } from '../../../../src/target/pass.js';
import { longNames } from './long-names.js';

export const PASSES: readonly Pass[] = [longNames];
