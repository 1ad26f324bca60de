// Verifies some files of a folder as the command does: each sees the tables that any other defines.
import { findSettings } from '../../src/cli/commands/inputs.js';
import { planPairs } from '../../src/cli/commands/verify-inputs.js';
import { verifyFile } from '../../src/cli/commands/verify.js';
import { surroundingsOf } from '../../src/cli/files/surroundings.js';
import { Progress } from '../../src/cli/output/progress.js';
import { gatherCatalogs } from '../../src/cli/schemas/gather.js';
import { translate } from '../../src/translate/index.js';
import { openEngine } from '../../src/verify/engines/index.js';
import { checkSettings } from '../../src/verify/plan.js';

/** Stands for the present, so that runs repeat. As without --now, verify may choose another time. */
const NOW = '2024-03-15T12:00:00';

export async function* measure(paths, { from, to, engine: url, rounds, seed }, isWanted) {
  const args = { _: ['verify', ...paths], from };
  const { jobs } = await planPairs(args, findSettings(args, { to }));
  const progress = new Progress();
  const { catalogFor } = gatherCatalogs(jobs, progress);
  const settings = checkSettings({
    rounds: rounds && Number(rounds),
    seed: Number(seed),
    now: NOW,
  });
  const wanted = jobs.filter((job, index) => isWanted(job.relativePath, index));
  const engine = await openEngine(to, url);
  const shared = { ...settings, choosesNow: true, tables: [], openEngine: async () => engine };
  try {
    for (const [index, job] of wanted.entries()) {
      progress.show('Verifying', index, wanted.length);
      const start = performance.now();
      const { text, verification, failure } = await verifyFile(job, catalogFor(job), shared);
      const seconds = Math.round(performance.now() - start) / 1000;
      const { findings = [], ...rest } = verification ?? {};
      const refused = findings.length > 0 ? refusedIn(text, job, catalogFor(job)) : [];
      const statements = findings.map((finding) => ({
        ...finding,
        isTranslated: !refused.some((it) => overlap(it, finding)),
      }));
      yield { path: job.relativePath, seconds, failure: failure?.message, ...rest, statements };
    }
  } finally {
    progress.clear();
    await engine.close();
  }
}

/** What `translate` refuses of the file as it stands, with no values. */
function refusedIn(text, { path, settings, from, to, host }, schema) {
  const options = { ...settings, from, to, host, schema, surroundings: surroundingsOf(path) };
  return translate(text, options).statements.filter(({ status }) => status === 'refused');
}

function overlap(one, other) {
  const startsBeforeEnd = (a, b) => (a.line - b.endLine || a.column - b.endColumn) < 0;
  return startsBeforeEnd(one, other) && startsBeforeEnd(other, one);
}
