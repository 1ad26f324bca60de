// Verifies a dbt model as a script with one query for each run, and points the findings at the model.
import type { Verification, VerifyDiagnostic, VerifyFinding } from '#library/types/verify';
import { locateSpan, SourceText, type Range } from '#text';
import type { Plan } from '../plan.js';
import { renderModel, type Run } from './model.js';
import { RenderedScript } from './rendered-script.js';

const NO_DATASETS = { compared: 0, exercised: 0, skipped: 0 };

export async function verifyModel(
  text: string,
  plan: Plan,
  verifyPlain: (sql: string, plan: Plan) => Promise<Verification>,
): Promise<Verification> {
  const model = renderModel(text, plan);
  // A file of macros renders as nothing.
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
    return { ...finding, ...range, diagnostics, ...(run && { run }) };
  });
  const failed = runs.filter((it) => !ready.includes(it)).map((it) => notChecked(it, text));
  const findings = [...checked, ...failed].sort(
    (a, b) => Number(b.run === 'full') - Number(a.run === 'full'),
  );
  const assumptions = [
    ...(ready.length > 0 ? model.assumptions : []),
    ...(verification.assumptions ?? []),
  ];
  return {
    ...verification,
    ok: verification.ok && failed.length === 0,
    findings,
    diagnostics: verification.diagnostics.map((it) => moved(it, findings[0] ?? it)),
    ...(assumptions.length > 0 && { assumptions }),
  };
}

export function hasSql(text: string): boolean {
  return text.replace(/--.*|\/\*[^]*?(?:\*\/|$)/g, '').trim() !== '';
}

function notChecked({ run, faults }: Run, text: string): VerifyFinding {
  const range = locateSpan(
    { start: text.search(/\S|$/), end: text.trimEnd().length },
    new SourceText(text),
  );
  const nothing = { datasets: NO_DATASETS, givenTables: [] };
  return { ...range, status: 'not-checked', ...nothing, diagnostics: faults, ...(run && { run }) };
}
