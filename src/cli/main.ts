import type createYargs from 'yargs/yargs';
import manifest from '../../package.json' with { type: 'json' };
import { checkCommand, ruleCommand } from './commands/check-options.js';
import { explainCommand } from './commands/explain-options.js';
import { playgroundCommand } from './commands/playground-options.js';
import { runCommand } from './commands/run-options.js';
import { translateCommand } from './commands/translate-options.js';
import { verifyCommand } from './commands/verify-options.js';
import { EXIT, Failure, failureOf } from './failure.js';
import { watchStandardStreams } from './interrupt.js';
import { printFailure } from './output/diagnostics.js';
import { requireLibrary } from './require.js';

// The CommonJS build is a few files where the other is dozens, and loads in half the time.
const yargs = requireLibrary('yargs/yargs') as typeof createYargs;

const HELP_WIDTH = 100;

function usageFailure(message: string): Failure {
  const oneLine = message.replace(/\s*\n\s*/g, ' ').trim();
  return new Failure('usage', oneLine, 'Add --help to see the commands, options and examples.');
}

function fail(error: unknown): void {
  printFailure(failureOf(error));
  process.exitCode = EXIT.misuse;
}

watchStandardStreams(fail);

async function main(): Promise<void> {
  await yargs(process.argv.slice(2))
    .scriptName('transom')
    .locale('en')
    .updateStrings({
      'Argument: %s, Given: %s, Choices: %s': '--%s cannot be %s. It takes %s.',
      'Not enough arguments following: %s': '--%s needs a value.',
    })
    .parserConfiguration({
      'greedy-arrays': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
    })
    .usage('Translates and runs Databricks and Flink SQL.\n\nUsage: $0 <command> [options]')
    // Each command's code is loaded only when it runs, to keep every start short.
    .command({
      ...translateCommand,
      handler: async (args) => (await import('./commands/translate.js')).translateFiles(args),
    })
    .command({
      ...runCommand,
      handler: async (args) => (await import('./commands/run.js')).runFile(args),
    })
    .command({
      ...verifyCommand,
      handler: async (args) => (await import('./commands/verify.js')).verifyFiles(args),
    })
    .command({
      ...checkCommand,
      handler: async (args) => (await import('./commands/check.js')).checkFiles(args),
    })
    .command({
      ...ruleCommand,
      handler: async (args) => (await import('./commands/rule.js')).printRule(args.name),
    })
    .command({
      ...explainCommand,
      handler: async (args) => (await import('./commands/explain.js')).explainFile(args),
    })
    .command({
      ...playgroundCommand,
      handler: async (args) => (await import('./commands/playground.js')).startPlayground(args),
    })
    .completion('completion', 'Print a script that completes commands and options in bash or zsh')
    .demandCommand(1, 'Name a command, such as translate or run.')
    .recommendCommands()
    .strictCommands()
    .strictOptions()
    .example('$0 translate query.sql --from databricks --to duckdb', '')
    .example('$0 run query.sql --from flink --table events=events.csv', '')
    .epilogue('Exit status: 0 done, 1 something was refused, 2 wrong usage or an unreadable file.')
    .version(manifest.version)
    .alias('help', 'h')
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      throw message === null ? error : usageFailure(message);
    })
    .parseAsync();
}

main().catch(fail);
