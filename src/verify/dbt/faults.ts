// Why a model cannot be rendered, as a diagnostic.
import type { DbtFile } from '#dbt/model-catalog';
import type { VerifyDiagnostic } from '#library/types/verify';
import { locateAll, SourceText } from '#text';
import type { RenderError } from '../jinja/limits.js';

/** A fault in transom's own translation, which is in no file, is put at the same tag of the model. */
export function located(
  error: RenderError,
  text: string,
  file: DbtFile | undefined,
  translation?: string,
): VerifyDiagnostic {
  const { start = 0, end = 0 } = error.span ?? {};
  const at =
    translation === undefined ? start : Math.max(0, text.indexOf(translation.slice(start, end)));
  const span = { start: at, end: at + end - start };
  const what = translation === undefined ? 'This' : 'The translation of this';
  const where = error.within === undefined ? '' : ` That is in the macro ${error.within}.`;
  const message = `${what} cannot be rendered: ${error.message}.${where}`;
  const help = error.missing === undefined ? error.help : helpFor(error.missing, file);
  const fault = { code: 'not-rendered', severity: 'error', message, help, span } as const;
  return locateAll([fault], span, new SourceText(text))[0] as VerifyDiagnostic;
}

function helpFor(name: string, file: DbtFile | undefined): string {
  const [project] = file?.projects ?? [];
  if (!project?.settings.isMapping)
    return 'Macros are found in the dbt project that the file lies in.';
  const wanted = ['packages.yml', 'dependencies.yml'].map((it) => project.files.text(it)).join();
  return wanted.replaceAll('-', '_').includes(`/${name}`)
    ? `The package ${name} is not installed. Run \`dbt deps\`.`
    : 'If it belongs to a package, run `dbt deps`.';
}
