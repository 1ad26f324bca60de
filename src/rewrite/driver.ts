// Runs passes, whether they are shared or a target's own.
import { partsOf } from '#ir/statement-parts';
import type { Node, Query, Statement } from '#ir/target-tree';
import { findNode } from '#ir/traverse';
import type { PassDescription, PassObserver } from '#target';

/** A pass that only looks gives nothing back. */
type Runnable<Subject, Context> = PassDescription & {
  readonly apply:
    | ((subject: Subject, context: Context) => Subject)
    | ((subject: Subject, context: Context) => void);
};

export class PassDriver {
  constructor(
    private readonly observer: PassObserver | undefined,
    private readonly shown = (statement: Statement): Statement => statement,
  ) {}

  /** For passes over a part of a statement. `whole` gives what the observer should see. */
  showing(whole: (part: Statement) => Statement): PassDriver {
    return new PassDriver(this.observer, whole);
  }

  overStatement<S extends Statement, Context>(
    passes: readonly Runnable<S, Context>[],
    statement: S,
    context: Context,
  ): S {
    return this.run(passes, statement, context, partsOf, (it) => it);
  }

  /** `within` puts the query back into its statement, for the observer to see. */
  overQuery<Context>(
    passes: readonly Runnable<Query, Context>[],
    query: Query,
    context: Context,
    within: (query: Query) => Statement,
  ): Query {
    return this.run(passes, query, context, (it) => [it], within);
  }

  private run<Subject, Context>(
    passes: readonly Runnable<Subject, Context>[],
    given: Subject,
    context: Context,
    rootsOf: (subject: Subject) => readonly Node[],
    within: (subject: Subject) => Statement,
  ): Subject {
    let subject = given;
    let roots: readonly Node[] | undefined;
    for (const pass of passes) {
      const use = pass.occursIn && findNode((roots ??= rootsOf(subject)), pass.occursIn);
      if (pass.occursIn && use === undefined) continue;
      const result = pass.apply(subject, context) ?? subject;
      if (result === subject) continue;
      const before = subject;
      subject = result;
      roots = undefined;
      if (this.observer === undefined) continue;
      const statement = this.shown(within(before));
      this.observer.passed(pass, statement, this.shown(within(result)), (use ?? statement).span);
    }
    return subject;
  }
}
