import type { InferredOptionTypes, Options } from 'yargs';
import {
  choiceOption,
  formatOption,
  INSTANTS,
  TARGET_CHOICES,
  withSourceOptions,
} from './shared-options.js';
import type { Command, SourceArguments } from './shared-options.js';

const OUTPUT_OPTIONS = {
  to: choiceOption('Also say what this target needs rewritten', TARGET_CHOICES),
  instants: INSTANTS,
  format: formatOption('How to print the explanation', ['text', 'json']),
} as const satisfies Record<string, Options>;

export type ExplainArguments = SourceArguments & InferredOptionTypes<typeof OUTPUT_OPTIONS>;

export const explainCommand: Command<ExplainArguments> = {
  command: 'explain',
  describe: 'Say in plain words what each window does',
  builder: (yargs) =>
    withSourceOptions(yargs)
      .usage('Usage: $0 explain [file] --from DIALECT [--to DIALECT] [options]')
      .options(OUTPUT_OPTIONS)
      .group(Object.keys(OUTPUT_OPTIONS), 'Output:')
      .example('$0 explain query.sql --from databricks', '')
      .example('$0 explain job.sql --from flink --to postgres --format json', ''),
  handler: async (args) => (await import('./explain.js')).explainFile(args),
};
