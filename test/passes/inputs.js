// The scripts that the passes are tested on, lowered once for all targets.
import { loadCases } from '../../golden/support/cases.js';
import { schemaOf } from '../../golden/support/tables.js';
import { SqlDocument } from '../../src/document/document.js';
import { catalogOf } from '../../src/document/read-source.js';
import { gradeOf } from '../../src/text/diagnostic.js';
import { CASES } from '../statements/cases.js';

const catalogs = new Map();

function catalogFor(from) {
  if (!catalogs.has(from)) catalogs.set(from, catalogOf({ from, schema: schemaOf(from) }));
  return catalogs.get(from);
}

/** `settings` are those of `emitStatement`. */
export function inputOf(id, sql, options, settings = {}) {
  const statements = SqlDocument.read(sql, options)
    .statements.filter(({ diagnostics }) => gradeOf(diagnostics) !== 'refused')
    .flatMap(({ statement }) => statement ?? []);
  return { id, statements, settings };
}

export function loadInputs() {
  const goldens = loadCases().flatMap(({ id, sql, source: from, options }) => {
    const { rowtime, proctime } = options;
    return [
      inputOf(id, sql, { from, rowtime, proctime, schema: catalogFor(from) }),
      inputOf(`${id} without a schema`, sql, { from, rowtime, proctime }),
    ];
  });
  const statements = CASES.map(({ title, sql, from }) => inputOf(title, sql, { from }));
  return [...goldens, ...statements];
}
