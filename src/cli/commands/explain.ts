import { explain } from '../../explain/index.js';
import type { ExplainedStatement } from '../../library/types/explain.js';
import { EXIT, Failure, failureOf } from '../failure.js';
import { readSql, readStdin, STDIN } from '../files/read.js';
import { printMessages } from '../output/diagnostics.js';
import { coloursFor, printable } from '../output/terminal.js';
import { loadSchemas } from '../schemas/load.js';
import type { ExplainArguments } from './explain-options.js';
import { findSettings, inputPaths, requireDialect } from './inputs.js';

const FORMAT_VERSION = 1;

export async function explainFile(args: ExplainArguments): Promise<void> {
  const [path = STDIN, extra] = inputPaths(args) ?? [];
  if (extra !== undefined) {
    const help = 'Give definitions with --schema.';
    throw new Failure(
      'usage',
      `Only one file can be explained, and ${extra} would be a second.`,
      help,
    );
  }
  await printExplanation(path, args).catch((error: unknown) => {
    throw failureOf(error, path);
  });
}

async function printExplanation(path: string, args: ExplainArguments): Promise<void> {
  const settings = findSettings(args, { to: args.to }).settingsFor(path);
  const from = requireDialect(settings, 'from', path);
  const text =
    path === STDIN ? await readStdin(settings.encoding) : readSql(path, settings.encoding);
  const schema = loadSchemas(settings, from).catalog;
  const { statements, diagnostics } = explain(text, { ...settings, from, schema });
  const isRefused = diagnostics.some(({ severity }) => severity === 'error');
  if (isRefused) process.exitCode = EXIT.refused;
  if (args.format === 'json') {
    process.stdout.write(
      `${JSON.stringify({ version: FORMAT_VERSION, statements, diagnostics })}\n`,
    );
    return;
  }
  const paragraphs = statements.flatMap((statement) => paragraphsOf(statement, path));
  if (paragraphs.length > 0 || !isRefused)
    process.stdout.write(`${paragraphs.join('\n\n') || 'There are no windows.'}\n`);
  printMessages(diagnostics, path, text);
}

function paragraphsOf(
  { windows, rewrites, line, column }: ExplainedStatement,
  path: string,
): string[] {
  const { bold, dim } = coloursFor(process.stdout);
  const paragraph = (location: string, title: string, sentences: readonly string[]): string =>
    [
      `${dim(printable(`${path}:${location}`))} ${bold(printable(title))}`,
      ...sentences.map((it) => `  ${printable(it)}`),
    ].join('\n');
  const summaries = rewrites.map(({ summary }) => summary);
  return [
    ...windows.map((it) => paragraph(`${it.line}:${it.column}`, it.text, it.summary)),
    ...(rewrites.length === 0 ? [] : [paragraph(`${line}:${column}`, 'Rewrites', summaries)]),
  ];
}
