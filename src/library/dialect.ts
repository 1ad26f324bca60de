// A user's own dialect: plain data that says how it differs from a built-in one.
import { TARGETS } from '#dialects/index';
import { findDialect, OptionError } from '#document/read-source';
import { copy } from '#ir/build';
import { AGGREGATE_FUNCTIONS, SCALAR_FUNCTIONS, WINDOW_FUNCTIONS } from '#ir/catalogue/index';
import { FEATURE_TITLES, fn, INHERITED } from '#target';
import type { AggregateMappings, ScalarMappings, Target } from '#target';
import { closestName } from '#text';
import type { TargetChoice } from './types/dialect.js';

const FUNCTION_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
const OVER_ROWS = { ...AGGREGATE_FUNCTIONS, ...WINDOW_FUNCTIONS };

export function resolveTarget(choice: TargetChoice): Target {
  if (typeof choice === 'string') return findDialect(TARGETS, choice);
  const base = findDialect(TARGETS, choice.extends);
  const { name, features = {}, reservedWords = [], nulls = base.syntax.nulls } = choice;
  for (const [feature, support] of Object.entries(features)) {
    requireKnown(feature, Object.keys(FEATURE_TITLES), 'feature');
    const hasNativeForm = !/^(tumble|hop|cumulate|session|computedColumns)$/.test(feature);
    if (support === 'native' && !hasNativeForm) {
      throw new OptionError(
        `${feature} cannot be declared native: derive from a target that has it`,
      );
    }
  }
  requireKnown(nulls, ['smallest', 'largest', 'last'], 'null order');
  if ((features.nullOrder ?? base.features.nullOrder) !== 'native' && nulls !== 'smallest') {
    throw new OptionError(
      'the rewrite of null order needs a dialect in which NULL is the smallest',
    );
  }
  const reserved = new Set([
    ...base.names.reserved,
    ...reservedWords.map((it) => it.toLowerCase()),
  ]);
  return {
    ...base,
    ...withFunctions(base, choice.functions ?? {}),
    title: name,
    features: { ...base.features, ...features },
    syntax: { ...base.syntax, nulls },
    names: { ...base.names, reserved },
  };
}

function withFunctions(
  base: Target,
  changes: Readonly<Record<string, string | null>>,
): Pick<Target, 'functions' | 'aggregates'> {
  let { functions, aggregates } = base;
  for (const [name, spelling] of Object.entries(changes)) {
    requireKnown(name, Object.keys({ ...SCALAR_FUNCTIONS, ...OVER_ROWS }), 'function of the IR');
    if (spelling !== null && !FUNCTION_NAME.test(spelling)) {
      throw new OptionError(`"${spelling}" is not the name of a function`);
    }
    if (name in OVER_ROWS) aggregates = { ...aggregates, [name]: aggregateNamed(spelling) };
    else functions = { ...functions, [name]: scalarNamed(spelling) };
  }
  return { functions, aggregates };
}

function scalarNamed(spelling: string | null): ScalarMappings['abs'] {
  return spelling === null ? undefined : (args) => fn(spelling, ...args);
}

function aggregateNamed(spelling: string | null): AggregateMappings['sum'] {
  if (spelling === null) return undefined;
  return (args, { node }) => copy(node, { name: 'native', spelling, args, type: INHERITED });
}

function requireKnown(name: string, known: readonly string[], what: string): void {
  if (known.includes(name)) return;
  const near = closestName(name, known);
  throw new OptionError(`"${name}" is not a ${what}${near ? `; did you mean "${near}"?` : ''}`);
}
