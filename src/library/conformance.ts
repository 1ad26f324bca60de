// Fails the type check where the library and its hand-written types part ways.
import type * as browser from '#browser';
import type * as node from '#index';
import type { Feature } from '#target';
import type * as declaredForBrowser from './types/browser.js';
import type * as declared from './types/index.js';

/** All that is declared is there with the declared type, and all that is there is declared. */
type Conforms<Actual extends Declared, Declared extends Record<keyof Actual, unknown>> = Actual;

export type Conformance = [
  Conforms<typeof node, typeof declared>,
  Conforms<typeof browser, typeof declaredForBrowser>,
  Conforms<Record<Feature, true>, Record<declared.Feature, true>>,
];
