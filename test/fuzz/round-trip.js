// A translation to the source's own dialect must give the source's rows in the interpreter.
import { difference } from '../../golden/support/compare.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { CATALOGS, ROWS } from './support.js';

const VOLATILE =
  /rand|uuid|shuffle|now|current_|local(time|timestamp)|proctime|unix_timestamp\(\)/i;

/** Only their definitions say how these tables hold their times. */
const NEEDS_SCHEMA = /epoch_events|raw_events/;

const errorIn = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === 'error');

/** `{ compared }`, with a `fault` if the rows differ. A script that fails or is refused has none. */
export function roundTrip(sql, given) {
  const { from, rowtime, proctime, timeZone, hasSchema = true, tables = ROWS[from] } = given;
  const options = { from, rowtime, proctime, timeZone, schema: CATALOGS[from], tables };
  const before = run(sql, options);
  // A warning here is an assumption, such as that ANSI mode is off, which needs the schema.
  if (before.diagnostics.some(({ severity }) => severity !== 'note') || before.results.length === 0)
    return { compared: false };
  const schema = hasSchema || NEEDS_SCHEMA.test(sql) ? CATALOGS[from] : undefined;
  const translation = translate(sql, { ...options, schema, to: from });
  if (translation.status !== 'exact' || VOLATILE.test(sql + translation.sql))
    return { compared: false };

  const after = run(translation.sql, options);
  return { compared: true, fault: differenceOf(before, after), translation: translation.sql };
}

/** A column with no name of its own is called after its SQL, which a translation may change. */
function expectedOf({ columns, rows }) {
  const names = columns.map((name) => (/^[a-z_]\w*$/i.test(name) ? name : `(${name})`));
  return { columns: names, rows, text: [] };
}

function differenceOf(before, after) {
  const error = errorIn(after);
  if (error) return `${error.code}: ${error.message}`;
  if (after.results.length !== before.results.length) return 'another number of results';
  return before.results
    .map((result, at) => difference(expectedOf(result), after.results[at]))
    .find((found) => found !== undefined);
}
