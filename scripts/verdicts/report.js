// Adds up what verify found in a repository.
const VERDICTS = ['agrees', 'unspecified', 'mismatch'];
/** A statement with several findings counts once, as the last of these that it has. */
const STATUSES = [...VERDICTS, 'engine-error', 'not-exercised', 'not-checked'];
const CAUSES_SHOWN = 25;

function statementsOf({ path, statements }) {
  const byWeight = statements.toSorted(
    (a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status),
  );
  return [...new Map(byWeight.map((it) => [`${it.line}:${it.column}`, { ...it, path }])).values()];
}

function reasonOf({ diagnostics }) {
  return diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
}

function counts(keys) {
  const tally = new Map();
  for (const key of keys) tally.set(key, (tally.get(key) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1]);
}

function describeStatus(status, statements) {
  const line = (count, text) => `${String(count).padStart(6)}  ${text}`;
  const causes = status === 'agrees' ? [] : counts(statements.map((it) => reasonOf(it)?.code));
  return [
    line(statements.length, status),
    ...causes.slice(0, CAUSES_SHOWN).map(([code, count]) => `      ${line(count, code ?? '-')}`),
  ];
}

export function report(files, listed) {
  const all = files.flatMap(statementsOf);
  const translated = all.filter(({ isTranslated }) => isTranslated);
  const withStatus = (statuses) => translated.filter(({ status }) => statuses.includes(status));
  const verdicts = withStatus(VERDICTS).length;
  const share = ((100 * verdicts) / (translated.length || 1)).toFixed(1);
  const seconds = files.reduce((sum, file) => sum + file.seconds, 0).toFixed(0);
  const describe = (it) =>
    `${it.path}:${it.line}: ${it.status}: ${reasonOf(it)?.message.split('\n')[0] ?? ''}`;
  return [
    ...withStatus(listed).map(describe),
    ...files.flatMap(({ path, failure }) => (failure ? `${path}: ${failure}` : [])),
    ...STATUSES.flatMap((status) => describeStatus(status, withStatus([status]))),
    `${files.length} files in ${seconds} s. translate refuses ${all.length - translated.length} of their ${all.length} statements that read or write rows.`,
    `${verdicts} of the other ${translated.length} get a verdict: ${share}%.`,
  ].join('\n');
}
