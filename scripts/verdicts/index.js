// How many of a repository's translated statements get a verdict from verify, as it stands.
//   npm run verdicts -- FOLDER --from spark [--to duckdb] [--rounds N] [--out results.jsonl]
//     --every N --offset K   every Nth file from the Kth: a sample, or one of N shards
//     --match REGEX          the files whose path matches
//     --redo STATUS,...      measures again the files of --out that have one of these statuses
//     --list STATUS,...      prints each such statement with its message
//   npm run verdicts -- --report A.jsonl B.jsonl   adds up results, and runs nothing
// A file that is already in --out is not run again, so a run that was stopped goes on.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { report } from './report.js';

const { values: options, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: {
    from: { type: 'string' },
    to: { type: 'string', default: 'duckdb' },
    engine: { type: 'string' },
    rounds: { type: 'string' },
    seed: { type: 'string', default: '0' },
    every: { type: 'string', default: '1' },
    offset: { type: 'string', default: '0' },
    match: { type: 'string', default: '' },
    out: { type: 'string' },
    redo: { type: 'string', default: '' },
    list: { type: 'string', default: '' },
    report: { type: 'boolean', default: false },
  },
});

if (paths.length === 0 || !(options.report || options.from)) {
  console.error('Name a folder and give --from, or give --report and files of results.');
  process.exit(2);
}

/** By path. A later line takes the place of an earlier one, and a line cut short is run again. */
function readResults(files) {
  const lines = files.flatMap((file) => readFileSync(file, 'utf8').split('\n').slice(0, -1));
  return new Map(lines.map((line) => JSON.parse(line)).map((file) => [file.path, file]));
}

async function measured() {
  const { out, every, offset, match, redo } = options;
  const results = readResults(out !== undefined && existsSync(out) ? [out] : []);
  const isDone = (path) =>
    results.get(path)?.statements.every(({ status }) => !redo.split(',').includes(status));
  const isWanted = (path, index) =>
    index % Number(every) === Number(offset) && new RegExp(match).test(path) && !isDone(path);
  const { measure } = await import('./measure.js');
  for await (const file of measure(paths, options, isWanted)) {
    results.set(file.path, file);
    if (out !== undefined) appendFileSync(out, `${JSON.stringify(file)}\n`);
  }
  return results;
}

const results = options.report ? readResults(paths) : await measured();
console.log(report([...results.values()], options.list.split(',')));
