// The options of every command that reads SQL. Whatever this file imports slows every start.
import type { Arguments, Argv, CommandModule, InferredOptionTypes, Options } from 'yargs';
import configSchema from '../../../transom.config.schema.json' with { type: 'json' };
import { Failure } from '../failure.js';
import { isKnownEncoding } from '../files/encoding.js';

const { definitions } = configSchema;

/** A command's handler imports its code only when it runs, to keep every start short. */
export type Command<T> = CommandModule<object, Omit<T, '_'>>;

interface ValueOption<T> {
  readonly type: 'string';
  readonly requiresArg: true;
  readonly describe: string;
  readonly coerce: (written: string[]) => T;
}

/** An option with one text value. Given twice, the later one wins. */
export function textOption(describe: string): ValueOption<string> {
  return { type: 'string', requiresArg: true, describe, coerce: lastValue } as const;
}

export function choiceOption<T extends string>(
  describe: string,
  choices: readonly T[],
): ValueOption<T> & { readonly choices: readonly T[] } {
  return { ...textOption(describe), choices, coerce: (value) => lastValue(value) as T };
}

/** The first format is the default. */
export function formatOption<T extends string>(
  describe: string,
  formats: readonly [T, ...T[]],
): ValueOption<T> & { readonly choices: readonly T[]; readonly default: T } {
  return { ...choiceOption(describe, formats), default: formats[0] };
}

export const REPEATABLE = { type: 'string', array: true, requiresArg: true } as const;

/** An option that can be repeated, and whose values are `name=value`. */
export function pairsOption(
  option: string,
  form: string,
  describe: string,
): ValueOption<[string, string][]> & { readonly array: true } {
  const split = (pair: string): [string, string] => {
    const at = pair.indexOf('=');
    if (at < 1) throw new Error(`--${option} takes ${form}, and was given "${pair}".`);
    return [pair.slice(0, at), pair.slice(at + 1)];
  };
  return { ...REPEATABLE, describe, coerce: (pairs) => pairs.map(split) };
}

/** Stops `--no-report`, and the empty path that an unset variable of the shell leaves. */
export function requireValues(options: Record<string, Options>): (args: Arguments) => void {
  return (args) => {
    for (const [name, { type }] of Object.entries(options)) {
      const isMissing = (value: unknown): boolean =>
        value === '' || (value === false && name !== 'config');
      if (type !== 'string' || ![args[name]].flat().some(isMissing)) continue;
      const help = 'Give it one, or leave the option out.';
      throw new Failure('usage', `--${name} needs a value.`, help);
    }
  };
}

export function lastValue(value: string | string[]): string {
  return String([value].flat().at(-1));
}

function encodingValue(value: string | string[]): string {
  const label = lastValue(value);
  if (isKnownEncoding(label)) return label;
  throw new Error(`--encoding does not know "${label}". It takes names such as windows-1252.`);
}

export const TARGET_CHOICES = definitions.to.enum;

export const APPROXIMATE_DECIMALS = {
  type: 'boolean',
  describe: "Accept a double's precision in decimal division, avg and rounding",
} as const;

export const INSTANTS = choiceOption(
  "Give zoned where instants have the target's zoned type, such as timestamptz",
  ['utc', 'zoned'],
);

const SOURCE_OPTIONS = {
  from: choiceOption('The dialect of the source', definitions.from.enum),
  schema: {
    ...REPEATABLE,
    describe: "A file or folder of CREATE statements, or dbt's catalog.json",
  },
  'schema-dialect': choiceOption(
    'The system that printed the --schema files, if not the source',
    definitions.schemas.items.properties.dialect.enum,
  ),
  var: pairsOption('var', 'NAME=VALUE', 'NAME=VALUE for a parameter or template variable'),
  rowtime: textOption("The column that stands in for Flink's undeclared event time"),
  proctime: textOption("The column that stands in for Flink's processing time"),
  ansi: { type: 'boolean', describe: 'Give --no-ansi if the source runs with ANSI mode off' },
  'time-zone': textOption("The source's session zone, such as Asia/Shanghai, if not UTC"),
  encoding: {
    ...textOption('The encoding of files that are neither UTF-8 nor UTF-16'),
    coerce: encodingValue,
  },
  config: {
    ...textOption('A configuration to use instead of the nearest; --no-config uses none'),
    coerce: (value: string | string[] | false) => value !== false && lastValue(value),
  },
} as const satisfies Record<string, Options>;

export type SourceArguments = InferredOptionTypes<typeof SOURCE_OPTIONS> & {
  /** The command's name, then its paths. A declared positional would lose `-`. */
  readonly _: readonly (string | number)[];
};

/** Starts a command that reads SQL. `needValues` are those of its own options that may not be empty. */
export function withSourceOptions(
  yargs: Argv<object>,
  needValues: Record<string, Options> = {},
): Argv<Omit<SourceArguments, '_'>> {
  return yargs
    .strictCommands(false)
    .middleware(requireValues({ ...SOURCE_OPTIONS, ...needValues }), true)
    .options(SOURCE_OPTIONS)
    .group(Object.keys(SOURCE_OPTIONS), 'Input:');
}
