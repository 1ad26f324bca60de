import type { InferredOptionTypes, Options } from 'yargs';
import { lastValue, requireValues, textOption, type Command } from './shared-options.js';

const HIGHEST_PORT = 65_535;

function port(value: string | string[]): number {
  const text = lastValue(value);
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new Error(`--port takes a number from 0 to ${HIGHEST_PORT}, and was given "${text}".`);
}

const OPTIONS = {
  port: { ...textOption('The port on 127.0.0.1. Without it, any free one'), coerce: port },
  'out-dir': textOption('Write the page here for a static host, and serve nothing'),
} as const satisfies Record<string, Options>;

export type PlaygroundArguments = InferredOptionTypes<typeof OPTIONS>;

export const playgroundCommand: Command<PlaygroundArguments> = {
  command: 'playground',
  describe: 'Serve a page that translates, runs and draws windows in the browser',
  builder: (yargs) =>
    yargs
      .usage('Usage: $0 playground [--port N | --out-dir FOLDER]')
      .middleware(requireValues(OPTIONS), true)
      .options(OPTIONS)
      .conflicts('port', 'out-dir')
      .example('$0 playground --port 8080', '')
      .example('$0 playground --out-dir site/', ''),
  handler: async (args) => (await import('./playground.js')).startPlayground(args),
};
