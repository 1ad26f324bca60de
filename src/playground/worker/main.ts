// Translates and runs away from the page, which can stop this worker whenever it takes too long.
import Papa from 'papaparse';
import { SqlDocument } from '#document/document';
import { OptionError } from '#document/read-source';
import { Catalog } from '#lower/catalog';
import { runOverColumns } from '#run/index';
import { TableError, type RawTable } from '#tables/raw-table';
import { inferredTable } from '#tables/typed-table';
import { translate } from '#translate/index';
import type { Executed, Picture, Reply, State, Translated } from '../messages.js';
import { gridOf } from './grid.js';
import { picturesOf } from './pictures.js';

function sampleTable({ table, csv }: State): RawTable {
  const { data, errors, meta } = Papa.parse<string[]>(csv, { skipEmptyLines: 'greedy' });
  const [header = [], ...rows] = data;
  const cells = header.map((_, at) => rows.map((row) => row[at] || null));
  const names = header.map((name) => name.trim());
  const sample = { name: table, names, cells, rowCount: rows.length, separator: meta.delimiter };
  if (errors.some(({ type }) => type === 'Quotes')) {
    const message = 'A quoted cell does not end where a cell should.';
    const help = 'Close the quote, and double each quote inside the cell.';
    throw new TableError(sample, 'invalid-csv', message, help);
  }
  const long = rows.findIndex((row) => row.length > header.length);
  if (long < 0) return sample;
  throw new TableError(sample, 'ragged-row', `Row ${long + 1} has more cells than the header.`, '');
}

/** The sample's column types, where it can be read. Running it reports why it cannot. */
function sampleSchema(state: State): Catalog {
  const catalog = new Catalog();
  try {
    const { timestamp } = SqlDocument.read('', { from: state.from }).dialect.scalars.time;
    catalog.declareTable(state.table, inferredTable(sampleTable(state), { timestamp }).columns);
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
  }
  return catalog;
}

function translated(state: State): Translated {
  const { from, to } = state;
  const timeZone = state.zone || undefined;
  const instants = state.instants === 'zoned' ? 'zoned' : 'utc';
  const options = { from, to, timeZone, schema: sampleSchema(state), partial: true, lineWidth: 80 };
  const { sql = '', status, diagnostics } = translate(state.sql, { ...options, instants });
  return { kind: 'translated', sql, status, diagnostics };
}

function executed(state: State): Executed {
  const pictures: Picture[] = [];
  const document = SqlDocument.read(state.sql, { from: state.from });
  try {
    const { results, diagnostics } = runOverColumns(state.sql, [sampleTable(state)], {
      from: state.from,
      timeZone: state.zone || undefined,
      afterEach: (lowered, database) => pictures.push(...picturesOf(lowered, database, document)),
    });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    const last = results.at(-1);
    const problem = error && `Line ${error.line}: ${error.message}`;
    return {
      kind: 'executed',
      result: last && !error ? gridOf(last, last.zone) : undefined,
      problem,
      pictures,
    };
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    return { kind: 'executed', problem: `Sample data: ${error.message} ${error.help}`, pictures };
  }
}

addEventListener('message', ({ data }: MessageEvent<State>) => {
  const reply = (message: Reply): void => postMessage(message);
  try {
    reply(translated(data));
    reply(executed(data));
  } catch (error) {
    // The zone is the one option that is typed, and so can be wrong.
    if (!(error instanceof OptionError)) throw error;
    reply({
      kind: 'translated',
      sql: '',
      status: 'refused',
      diagnostics: [],
      problem: error.message,
    });
    reply({ kind: 'executed', problem: error.message, pictures: [] });
  }
});
