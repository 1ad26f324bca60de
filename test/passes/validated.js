// Emits statements for one target, and validates each after every pass.
import { emitStatement } from '../../src/rewrite/emit.js';
import { validateStatement } from '../support/validate/index.js';

const AFTER_SPELLING = ['spell', 'tidy', 'finish'];

/** Blames each fault on the first pass after which it is there. */
class Validator {
  faults = new Map();
  parameters = [];

  constructor(ran) {
    this.ran = ran;
  }

  passed({ name, phase }, before, after) {
    this.ran.add(name);
    this.check(name, after, AFTER_SPELLING.includes(phase) ? 'spelt' : 'rewritten');
  }

  check(blamed, statement, stage) {
    // The passes see a function's body as a query of its own.
    for (const { routine } of statement.statements ?? [statement]) {
      this.parameters = routine?.parameters ?? this.parameters;
    }
    for (const fault of validateStatement(statement, stage, this.parameters)) {
      if (!this.faults.has(fault)) this.faults.set(fault, blamed);
    }
  }
}

/** `ran` names the shared passes that gave a new tree, and the target's own that were applied. */
export function validatePasses(given, inputs) {
  const ran = new Set();
  const watched = (pass) => ({
    ...pass,
    apply(subject, context) {
      ran.add(pass.name);
      return pass.apply(subject, context);
    },
  });
  const target = { ...given, passes: given.passes.map(watched) };
  const faults = inputs.flatMap(({ id, statements, settings }) =>
    statements.flatMap((statement) => {
      const observer = new Validator(ran);
      observer.check('lowering', statement, 'lowered');
      const emitted = emitStatement(statement, target, { ...settings, observer });
      for (const each of emitted.statements) observer.check('emitting', each, 'spelt');
      return [...observer.faults].map(([fault, blamed]) => `${id}: after ${blamed}, ${fault}`);
    }),
  );
  return { faults, ran };
}
