import type { InferredOptionTypes, Options } from 'yargs';
import { TABLE_OPTIONS, type TableArguments } from './run-options.js';
import {
  APPROXIMATE_DECIMALS,
  choiceOption,
  INSTANTS,
  formatOption,
  lastValue,
  TARGET_CHOICES,
  textOption,
  withSourceOptions,
} from './shared-options.js';
import type { Command, SourceArguments } from './shared-options.js';

const asNumber = { coerce: (value: string | string[]): number => Number(lastValue(value)) };

const TRANSLATION_OPTIONS = {
  to: choiceOption('The dialect of the translation', TARGET_CHOICES),
  against: textOption("A file or folder of translations to check, in place of transom's own"),
  pipeline: {
    type: 'boolean',
    describe: 'Run all the files in their order, and compare every table',
  },
  collation: { type: 'boolean', describe: "Compare text in the engine's default collation" },
  'approximate-decimals': APPROXIMATE_DECIMALS,
  instants: INSTANTS,
  engine: textOption('The URL of your own PostgreSQL, MySQL or Trino server'),
  timeout: { ...textOption('The seconds that one query may take (10)'), ...asNumber },
} as const satisfies Record<string, Options>;

const DATA_OPTIONS = {
  seed: { ...textOption('Chooses the generated tables (0)'), ...asNumber },
  rounds: { ...textOption('How many datasets to try for each statement (about 80)'), ...asNumber },
  now: textOption('The current time on both sides, such as 2024-03-01T12:00:00'),
} as const satisfies Record<string, Options>;

const OUTPUT_OPTIONS = {
  format: formatOption('How to report', ['text', 'json']),
  save: textOption('Write each counterexample under this folder, as a script that repeats it'),
  'emit-check': textOption(
    'Run nothing, and write queries that check themselves under this folder',
  ),
} as const satisfies Record<string, Options>;

const OPTIONS = { ...TRANSLATION_OPTIONS, ...DATA_OPTIONS, ...OUTPUT_OPTIONS };

export type VerifyArguments = SourceArguments &
  TableArguments &
  InferredOptionTypes<typeof OPTIONS>;

export const verifyCommand: Command<VerifyArguments> = {
  command: 'verify',
  describe: 'Show that a translation gives the same rows, or find a table on which it does not',
  builder: (yargs) =>
    withSourceOptions(yargs, { ...TABLE_OPTIONS, ...OPTIONS })
      .usage('Usage: $0 verify [files or folders...] --from DIALECT --to DIALECT [options]')
      .options(OPTIONS)
      .options(TABLE_OPTIONS)
      .group(Object.keys(TRANSLATION_OPTIONS), 'Translation:')
      .group(Object.keys(DATA_OPTIONS), 'Generated tables:')
      .group(Object.keys(TABLE_OPTIONS), 'Your own tables:')
      .group(Object.keys(OUTPUT_OPTIONS), 'Output:')
      .example('$0 verify query.sql --from databricks --to duckdb --schema tables.sql', '')
      .example('$0 verify old/ --from flink --to postgres --against new/ --save found/', '')
      .example('$0 verify jobs/ --pipeline --from databricks --to duckdb', '')
      .example('$0 verify query.sql --from spark --to mysql --engine mysql://me@localhost', '')
      .example('$0 verify query.sql --from spark --to snowflake --emit-check checks/', '')
      .epilogue(
        'Exit status: 0 all agree, 1 a mismatch, an engine error or a statement not checked, 2 wrong usage or no engine.',
      ),
  handler: async (args) =>
    args.pipeline
      ? (await import('./verify-pipeline.js')).verifyPipelineFiles(args)
      : (await import('./verify.js')).verifyFiles(args),
};
