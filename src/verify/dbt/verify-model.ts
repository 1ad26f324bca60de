// Verifies a dbt model as a script with one query for each run, and points the findings at the model.
import type { Verification, VerifyDiagnostic, VerifyFinding } from '#library/types/verify';
import { locateSpan, SourceText, type Range } from '#text';
import type { Plan } from '../plan.js';
import { renderModel, type RenderedModel, type Run } from './model.js';
import { RenderedScript } from './rendered-script.js';
import { compareTableAfterwards, type Afterwards } from './table-afterwards.js';

const NO_DATASETS = { compared: 0, exercised: 0, skipped: 0 };

export async function verifyModel(
  text: string,
  plan: Plan,
  verifyPlain: (sql: string, plan: Plan) => Promise<Verification>,
): Promise<Verification> {
  if (onlyDefines(text)) return verifyPlain('', { ...plan, against: undefined });
  const model = renderModel(text, plan);
  const runs = model.runs.filter(({ source }) => source === undefined || hasSql(source.text));
  const ready = runs.filter(({ faults }) => faults.length === 0);
  const source = new RenderedScript(
    text,
    ready.flatMap((it) => it.source ?? []),
  );
  const translation = new RenderedScript(
    plan.against ?? '',
    ready.flatMap((it) => it.translation ?? []),
  );
  const verification = await verifyPlain(source.text, {
    ...plan,
    schema: model.schema,
    against: translation.text,
    againstHost: 'sql',
    onProgress: ({ line, ...rest }) =>
      plan.onProgress?.({
        ...rest,
        line: source.inTemplate({ line, column: 1, endLine: line, endColumn: 1 }).line,
      }),
  });

  const moved = (diagnostic: VerifyDiagnostic, statement: Range): VerifyDiagnostic => {
    if (!diagnostic.inTranslation) return { ...diagnostic, ...source.inTemplate(diagnostic) };
    if (plan.against !== undefined) return { ...diagnostic, ...translation.inTemplate(diagnostic) };
    const { code, severity, message, help } = diagnostic;
    return { code, severity, message, help, ...statement };
  };
  const checked = verification.findings.map((finding): VerifyFinding => {
    const range = source.inTemplate(finding);
    const { run } = ready[source.partAt(finding)] ?? {};
    // What the translation assumes may be why it goes wrong.
    const isExplained = /^(?:mismatch|engine-error|check-written)$/.test(finding.status);
    const own = finding.diagnostics.map((it) => moved(it, range));
    const diagnostics = [...own, ...(isExplained ? model.warnings : [])];
    const { mutants } = finding;
    const survivors = (mutants?.survivors ?? []).map((it) => ({ ...it, ...source.inTemplate(it) }));
    const strength = mutants && { mutants: { ...mutants, survivors } };
    return { ...finding, ...range, diagnostics, ...strength, ...(run && { run }) };
  });
  const failed = runs.filter((it) => !ready.includes(it)).map((it) => notChecked(it, text));
  const ofRuns = [...checked, ...failed].sort(
    (a, b) => Number(b.run === 'full') - Number(a.run === 'full'),
  );
  const afterwards = await compareTableAfterwards(model, plan, verifyPlain);
  const findings = afterwards ? withAfterwards(ofRuns, afterwards, text, model) : ofRuns;
  const assumptions = [
    ...(ready.length > 0 ? model.assumptions : []),
    ...(verification.assumptions ?? []),
  ];
  return {
    ...verification,
    ok: verification.ok && failed.length === 0 && findings.length === ofRuns.length,
    findings,
    diagnostics: verification.diagnostics.map((it) => moved(it, findings[0] ?? it)),
    ...(assumptions.length > 0 && { assumptions }),
  };
}

/** A difference is a finding of its own, at the model's config(). Anything else is a note there. */
function withAfterwards(
  findings: readonly VerifyFinding[],
  { message, verification }: Afterwards,
  text: string,
  { warnings }: RenderedModel,
): readonly VerifyFinding[] {
  const { 0: call = '', index: start = 0 } = /\bconfig(?=\s*\()/.exec(text) ?? { 0: '', index: 0 };
  const range = locateSpan({ start, end: start + call.length }, new SourceText(text));
  const note = (message: string): VerifyDiagnostic => ({
    code: 'table-afterwards',
    severity: 'note',
    message,
    ...range,
  });
  const [outcome] = verification?.findings ?? [];
  if (outcome?.status === 'mismatch' || outcome?.status === 'engine-error') {
    const own = outcome.diagnostics.map((it) => ({ ...it, ...range, inTranslation: undefined }));
    const diagnostics = [note(message), ...own, ...warnings];
    return [
      ...findings,
      { ...outcome, ...range, run: 'incremental', diagnostics, mutants: undefined },
    ];
  }
  const why =
    verification?.ok === false && (outcome?.diagnostics[0]?.message ?? 'It could not be run.');
  const said = note(why ? `The table afterwards was not compared. ${why}` : message);
  return findings.map((it) =>
    it === findings.at(-1) ? { ...it, diagnostics: [...it.diagnostics, said] } : it,
  );
}

/** A file of macros, generic tests or materializations. */
function onlyDefines(text: string): boolean {
  const opening = /\{%[-+]?\s*(macro|test|materialization)\s/g;
  const closing = /\{%[-+]?\s*end(?:macro|test|materialization)\s*[-+]?%\}/;
  const parts = text.replace(/\{#[^]*?(?:#\}|$)/g, '').split(closing);
  return parts.length > 1 && parts.every((part) => !hasSql(part.split(opening)[0] ?? ''));
}

export function hasSql(text: string): boolean {
  return text.replace(/;|--.*|\/\*[^]*?(?:\*\/|$)/g, '').trim() !== '';
}

function notChecked({ run, faults }: Run, text: string): VerifyFinding {
  const range = locateSpan(
    { start: text.search(/\S|$/), end: text.trimEnd().length },
    new SourceText(text),
  );
  const nothing = { datasets: NO_DATASETS, givenTables: [] };
  return { ...range, status: 'not-checked', ...nothing, diagnostics: faults, ...(run && { run }) };
}
