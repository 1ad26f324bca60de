// No function or operator doubles the output at each level that it is nested.
import test from 'ava';
import { TARGET_NAMES } from '../../dialects/index.js';
import { catalogOf } from '../../src/document/read-source.js';
import { translate } from '../../src/translate/index.js';
import { nested, nestingsOf, SCHEMA } from './nestings.js';

const [SHALLOW, DEEP] = [6, 12];
/** Twice the depth gives 64 times the length where each level doubles it. */
const MOST_GROWTH = 4;

const REFUSALS = ['too-long-to-repeat', 'not-on-target'];

for (const from of ['databricks', 'flink']) {
  test(`${from}: nested calls stay in proportion, or are refused`, (t) => {
    const schema = catalogOf({ from, schema: SCHEMA });
    const nestings = [...new Map(nestingsOf(from).map((it) => [it.form, it])).values()];
    const faults = [];
    let [compared, refused] = [0, 0];
    for (const [index, nesting] of nestings.entries()) {
      // Each form meets a third of the targets, and its neighbours the others.
      for (const to of TARGET_NAMES.filter((_, at) => (at + index) % 3 === 0)) {
        const atDepth = (depth) =>
          translate(`SELECT ${nested([nesting], depth)} AS y FROM t`, { from, to, schema });
        if (atDepth(2).sql === undefined) continue;
        const [shallow, deep] = [SHALLOW, DEEP].map(atDepth);
        const error = deep.diagnostics.find(({ severity }) => severity === 'error');
        if (error !== undefined) {
          refused++;
          if (!REFUSALS.includes(error.code)) faults.push(`${to} ${nesting.form}: ${error.code}`);
          continue;
        }
        compared++;
        const [before, after] = [shallow, deep].map(({ sql }) => sql.replace(/\s+/g, ' ').length);
        if (after > MOST_GROWTH * before)
          faults.push(`${to} ${nesting.form}: ${before} to ${after}`);
      }
    }
    t.deepEqual(faults, []);
    t.true(compared > 500 && refused < compared / 50, `${compared} compared, ${refused} refused`);
  });
}
