// The calls that have stand-ins, in a script or in one statement, and what is to be said of them.
import { describeType } from '#ir/types';
import type { Assumption } from '#library/types/verify';
import type { LoweredStatement } from '#lower/script';
import type { Target } from '#target';
import type { Diagnostic, Span } from '#text';
import type { Token } from '../sql/tokens.js';
import { calledAt, Replacer, type Site } from './translation.js';

/** A statement once more, with other stand-ins. */
export interface Retry extends LoweredStatement {
  readonly first: LoweredStatement;
  readonly standIns: StandIns;
}

const RETRIES = 4;

export class StandIns {
  /** The first call of each function. */
  private readonly firsts: readonly Site[];

  constructor(
    /** In the order of the source's text. */
    private readonly sites: readonly Site[],
    private readonly target: Target,
    private readonly remake: (lowered: LoweredStatement, turn: number) => Retry,
  ) {
    const latestFirst = sites.toReversed().map((site) => [site.standIn, site] as const);
    const firsts = new Set(new Map(latestFirst).values());
    this.firsts = sites.filter((site) => firsts.has(site));
  }

  /** Those of one statement. */
  within({ start, end }: Span): StandIns {
    const own = this.sites.filter(({ call }) => start <= call.span.start && call.span.start < end);
    return new StandIns(own, this.target, this.remake);
  }

  /** Where a statement fixes a function's arguments, one stand-in may let no row through. */
  *retries(lowered: LoweredStatement): Generator<Retry> {
    if (this.within(lowered.span).sites.length === 0) return;
    for (let turn = 1; turn <= RETRIES; turn++) yield this.remake(lowered, turn);
  }

  /** Throws a `DiagnosticError` whose span is in the translation. */
  inTranslation(tokens: readonly Token[]): readonly Token[] {
    return this.sites.length === 0 ? tokens : new Replacer(this.sites, this.target).replace(tokens);
  }

  get assumptions(): Assumption[] {
    return this.firsts.map(({ call, table }) => {
      const columns = table?.columns.map(({ name, type }) => `${name} ${describeType(type)}`);
      const gives = columns ? `rows of (${columns.join(', ')})` : describeType(call.type);
      const from = call.kind === 'call' ? 'its arguments' : 'the arguments of all its rows';
      return { kind: 'function', name: call.spelling ?? '', value: `${gives}, made from ${from}` };
    });
  }

  /** The user ports their own functions. Nothing says that the target has any other. */
  get warnings(): Diagnostic[] {
    const { title } = this.target;
    return this.firsts.flatMap(({ origin, call: { spelling, span } }) => {
      if (origin === 'user') return [];
      const what =
        origin === 'built-in'
          ? 'is a built-in function with no translation'
          : 'is declared nowhere, and may be a built-in function that transom does not know';
      const message = `${spelling} ${what}. Both sides ran a stand-in, so it is only assumed that ${title} has a ${spelling} that computes the same.`;
      const help = `Check that on ${title}, or give it a "body" under "functions" in the configuration.`;
      return { code: 'assumed-function', severity: 'warning', message, help, span };
    });
  }

  /**
   * No stand-in can match a translation that computes a function in its own way. That is to be
   * expected of a built-in one. The call of any other may also have been lost, so it still runs.
   */
  uncalledIn(tokens: readonly Token[]): Diagnostic[] {
    if (tokens.length === 0) return [];
    const called = new Set(
      this.sites.length > 0 ? tokens.map((_, at) => calledAt(tokens, at)) : [],
    );
    const missing = this.firsts.filter(({ names }) => !names.some((name) => called.has(name)));
    return missing.map(({ origin, call: { spelling, span } }) => ({
      code: origin === 'built-in' ? 'not-runnable' : 'function-not-called',
      severity: origin === 'built-in' ? 'error' : 'warning',
      message: `The interpreter does not know what ${spelling} computes, and the translation does not call it.`,
      help: 'Give its "name" on the target, or its "body", under "functions" in the configuration.',
      span,
    }));
  }
}
