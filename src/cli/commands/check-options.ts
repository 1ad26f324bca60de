import type { InferredOptionTypes, Options } from 'yargs';
import {
  APPROXIMATE_DECIMALS,
  choiceOption,
  INSTANTS,
  formatOption,
  pairsOption,
  REPEATABLE,
  TARGET_CHOICES,
  textOption,
  withSourceOptions,
} from './shared-options.js';
import type { Command, SourceArguments } from './shared-options.js';

const RULE_OPTIONS = {
  rule: pairsOption(
    'rule',
    'NAME=LEVEL',
    'NAME=LEVEL for a rule, a group or all: off, on, note, warning or error',
  ),
  to: {
    ...REPEATABLE,
    choices: TARGET_CHOICES,
    describe: 'Also report what translate would refuse or assume for this target',
  },
  'approximate-decimals': APPROXIMATE_DECIMALS,
  instants: INSTANTS,
  batch: { type: 'boolean', describe: 'The jobs run in batch mode: no streaming rules' },
  baseline: textOption('Accept the findings in this file, which is made if it is missing'),
  'update-baseline': { type: 'boolean', describe: "Write today's findings to the baseline" },
} as const satisfies Record<string, Options>;

const OUTPUT_OPTIONS = {
  fix: { type: 'boolean', describe: 'Make the edits that keep the result' },
  diff: { type: 'boolean', describe: 'Print what --fix would change, and change nothing' },
  format: formatOption('How to print the findings', ['text', 'json', 'sarif', 'github']),
  'fail-on': {
    ...choiceOption('The least severity that fails', ['error', 'warning', 'note', 'never']),
    default: 'warning',
  },
} as const satisfies Record<string, Options>;

export type CheckArguments = SourceArguments &
  InferredOptionTypes<typeof RULE_OPTIONS & typeof OUTPUT_OPTIONS>;

export const checkCommand: Command<CheckArguments> = {
  command: 'check',
  describe: 'Find the mistakes in windowing SQL',
  builder: (yargs) =>
    withSourceOptions(yargs, RULE_OPTIONS)
      .usage('Usage: $0 check [files or folders...] --from DIALECT [options]')
      .options(RULE_OPTIONS)
      .options(OUTPUT_OPTIONS)
      .group(Object.keys(RULE_OPTIONS), 'Rules:')
      .group(Object.keys(OUTPUT_OPTIONS), 'Output:')
      .example('$0 check models/ --from databricks', '')
      .example('$0 check jobs/ --from flink --to postgres --format sarif > transom.sarif', '')
      .example('$0 check models/ --from spark --rule style=on --fix', '')
      .epilogue(
        'Exit status: 0 clean, 1 an error or a warning, 2 wrong usage or an unreadable file.',
      ),
  handler: async (args) => (await import('./check.js')).checkFiles(args),
};

export const ruleCommand: Command<{ name?: string }> = {
  command: 'rule [name]',
  describe: 'Explain a rule of check, or list them all',
  builder: (yargs) =>
    yargs
      .usage('Usage: $0 rule [NAME]')
      .positional('name', { type: 'string', describe: 'A rule, or the code of a finding' })
      .example('$0 rule', '')
      .example('$0 rule last-value-default-frame', ''),
  handler: async (args) => (await import('./rule.js')).printRule(args.name),
};
