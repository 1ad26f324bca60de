// How a target says the catalogue's functions. Each mapping gets the arguments that the function's
// signature declares, so one that reads an argument which may be missing does not compile.
import type { FunctionName, FUNCTIONS, ScalarName } from '#ir/catalogue/index';
import type { Call, Expression } from '#ir/target-tree';
import type { RowsCall, Site } from './target.js';

/** One expression for each parameter. An optional one makes it either of two lists. */
type ListFor<Parameters> = Parameters extends readonly [infer First, ...infer Rest]
  ? First extends `...${string}`
    ? readonly Expression[]
    : First extends `${string}?: ${string}`
      ? readonly [] | readonly [Expression, ...ListFor<Rest>]
      : readonly [Expression, ...ListFor<Rest>]
  : readonly [];

/** A call's arguments, already in the target's spelling and typed as the target types them. */
export type Arguments<Name extends FunctionName> = ListFor<(typeof FUNCTIONS)[Name]['takes']>;

/**
 * Builds the target's tree for one function. The tree may hold other functions of the catalogue,
 * which are spelt in turn, and may repeat an argument: a long or volatile one is computed once.
 */
export type Builds<Args, Node> = (args: Args, site: Site<Node>) => Expression;

/** Serves the named functions, and any other that has as many arguments. With no name, all. */
export type Mapping<Name extends ScalarName = ScalarName> =
  // By way of `infer`, TypeScript compares two mappings by their arguments and not by their names.
  Arguments<Name> extends infer Args ? Builds<Args, Call> : never;

type RowsName = Exclude<FunctionName, ScalarName>;

/** The same, for an aggregate or a window function. */
export type AggregateMapping<Name extends RowsName = RowsName> =
  Arguments<Name> extends infer Args ? Builds<Args, RowsCall> : never;

export type ScalarMappings = { readonly [Name in ScalarName]?: Mapping<Name> };

export type AggregateMappings = { readonly [Name in RowsName]?: AggregateMapping<Name> };

/** A mapping that is chosen by a name which is not known until it runs. */
export type AnyMapping = Builds<readonly Expression[], Call>;

/** For a mapping of times that wraps another of the same name, and so has its arguments. */
export function mappingNamed(functions: ScalarMappings, name: string): AnyMapping {
  const mapping = (functions as Partial<Record<string, AnyMapping>>)[name];
  return mapping ?? ((_, site) => site.refuse('this function of a time'));
}

/** Like `map`, for a mapping that passes its arguments on to another. */
export function mapArguments<Args extends readonly Expression[]>(
  args: Args,
  change: (argument: Expression, index: number) => Expression,
): Args {
  return args.map(change) as readonly Expression[] as Args;
}
