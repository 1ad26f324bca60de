// Runs passes, whether they are shared or a target's own.
import type { Query } from '../ir/query.js';
import type { Statement } from '../ir/statement.js';
import { partsOf } from '../ir/statement-parts.js';
import { findNode, type Node } from '../ir/traverse.js';
import type { PassObserver } from '../target/context.js';
import type { PassDescription } from '../target/pass.js';

/** A pass that only looks gives nothing back. */
type Runnable<Subject, Context> = PassDescription & {
  readonly apply:
    | ((subject: Subject, context: Context) => Subject)
    | ((subject: Subject, context: Context) => void);
};

export class PassDriver {
  constructor(private readonly observer: PassObserver | undefined) {}

  overStatement<Context>(
    passes: readonly Runnable<Statement, Context>[],
    statement: Statement,
    context: Context,
  ): Statement {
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
      const statement = within(before);
      this.observer.passed(pass, statement, within(result), (use ?? statement).span);
    }
    return subject;
  }
}
