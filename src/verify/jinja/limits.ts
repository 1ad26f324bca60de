// A template is the user's program, so its time and its memory are bounded.
import type { Span } from '#text';

/** Why a template cannot be rendered. The renderer adds where. */
export class RenderError extends Error {
  /** In the outermost template. */
  span?: Span;
  /** The innermost macro, with its file and line. */
  within?: string;

  constructor(
    message: string,
    readonly help?: string,
    /** The name that is not defined, where that is the fault. */
    readonly missing?: string,
  ) {
    super(message);
  }
}

const MOST_STEPS = 3_000_000;
const LONGEST = 4_000_000;
/** Copying text is much cheaper than evaluating. */
const ITEMS_A_STEP = 20;

/** Rendering never waits, so one count serves all templates. */
let stepsLeft = MOST_STEPS;

export function resetSteps(): void {
  stepsLeft = MOST_STEPS;
}

export function spend(steps = 1): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new RenderError('it takes more than 3 million steps');
}

/** Call it before a text or a list of this length is made. */
export function reserve(length: number): void {
  requireShort(length);
  spend(Math.max(0, length) / ITEMS_A_STEP);
}

export function requireShort(length: number): void {
  if (length > LONGEST) {
    throw new RenderError('it makes a text or a list that is longer than 4 million');
  }
}
