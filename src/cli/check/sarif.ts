// SARIF 2.1.0, as code scanning services read it.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Finding } from '#library/types/check';
import { reasonOf, rulePage } from '#lint/page';
import { severityOf, type Rule } from '#lint/rule';
import { RULES } from '#lint/rules/index';
import type { Range } from '#text';
import manifest from '../../../package.json' with { type: 'json' };
import type { Failure } from '../failure.js';
import { messageWithTargets, portablePath } from './formats.js';
import type { CheckedFile } from './outcome.js';

export function formatSarif(files: readonly CheckedFile[], failures: readonly Failure[]): string {
  const toolExecutionNotifications = failures.map(({ message, location }) => ({
    level: 'error',
    message: plainText(message),
    locations: location && [{ physicalLocation: { artifactLocation: artifact(location.path) } }],
  }));
  const run = {
    tool: {
      driver: { name: 'transom', version: manifest.version, rules: RULES.map(describeRule) },
    },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications }],
    columnKind: 'unicodeCodePoints',
    newlineSequences: ['\r\n', '\n', '\r'],
    results: files.flatMap(({ path, findings }) => findings.map((it) => describeFinding(it, path))),
  };
  const log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

function describeRule(rule: Rule): object {
  return {
    id: rule.name,
    shortDescription: { text: rule.summary },
    fullDescription: { text: reasonOf(rule) },
    help: { text: reasonOf(rule), markdown: doubleBraces(rulePage(rule)) },
    defaultConfiguration: { enabled: !rule.optIn, level: severityOf(rule) },
    properties: { tags: [rule.group] },
  };
}

function describeFinding(finding: Finding, path: string): object {
  const { rule, code, severity, help, fix, fingerprint } = finding;
  const artifactLocation = artifact(path);
  const replacements = fix?.edits.map((edit) => ({
    deletedRegion: region(edit),
    insertedContent: { text: edit.text },
  }));
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ name }) => name === rule),
    level: severity,
    message: plainText([messageWithTargets(finding), help].filter(Boolean).join(' ')),
    locations: [{ physicalLocation: { artifactLocation, region: region(finding) } }],
    partialFingerprints: { 'transom/v1': fingerprint },
    fixes: fix && [
      { description: plainText(fix.title), artifactChanges: [{ artifactLocation, replacements }] },
    ],
    properties: { code },
  };
}

function region({ line, column, endLine, endColumn }: Range): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function artifact(path: string): object {
  const shown = portablePath(path);
  if (isAbsolute(shown)) return { uri: pathToFileURL(shown).href };
  return { uri: shown.split('/').map(encodeURIComponent).join('/') };
}

/** In a SARIF message, square brackets make links, and braces make placeholders. */
function plainText(text: string): object {
  return { text: doubleBraces(text.replace(/[\\[\]]/g, '\\$&')) };
}

function doubleBraces(text: string): string {
  return text.replace(/[{}]/g, '$&$&');
}
