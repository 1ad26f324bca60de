import type { LocatedDiagnostic } from '#text';
import configSchema from '../../../transom.config.schema.json' with { type: 'json' };
import { EXAMPLES } from '../examples.js';
import type { Executed, State, Translated } from '../messages.js';
import { byId, html } from './dom.js';
import { Editor } from './editor.js';
import { describeSize, gridTable } from './grid.js';
import { fromFragment, toFragment } from './link.js';
import { PicturePanel } from './picture-panel.js';
import { Runner } from './runner.js';

const TYPING_PAUSE_MILLISECONDS = 150;
const CONFIRMATION_MILLISECONDS = 1500;
const MOST_DIAGNOSTICS_SHOWN = 50;

const examples = byId('examples', HTMLSelectElement);
const from = byId('from', HTMLSelectElement);
const to = byId('to', HTMLSelectElement);
const zone = byId('zone', HTMLInputElement);
const instants = byId('instants', HTMLSelectElement);
const tableName = byId('table-name', HTMLInputElement);
const source = new Editor(byId('source', HTMLDivElement), {
  label: 'Source SQL',
  isSql: true,
  onChange: schedule,
});
const output = new Editor(byId('output', HTMLDivElement), { label: 'Translation', isSql: true });
const data = new Editor(byId('data', HTMLDivElement), {
  label: 'Sample data as CSV',
  isSql: false,
  onChange: schedule,
});
const pictures = new PicturePanel();
const runner = new Runner((reply) =>
  reply.kind === 'translated' ? showTranslation(reply) : showResult(reply),
);

let pause: ReturnType<typeof setTimeout> | undefined;

function currentState(): State {
  return {
    from: from.value,
    to: to.value,
    sql: source.text,
    table: tableName.value.trim() || 'events',
    csv: data.text,
    zone: zone.value.trim(),
    instants: instants.value,
  };
}

function load(state: State): void {
  for (const [picker, value] of [
    [from, state.from],
    [to, state.to],
    [instants, state.instants],
  ] as const) {
    picker.value = value;
    if (picker.selectedIndex < 0) picker.selectedIndex = 0;
  }
  zone.value = state.zone;
  tableName.value = state.table;
  source.text = state.sql;
  data.text = state.csv;
  schedule();
}

function schedule(): void {
  document.body.dataset.busy = 'true';
  clearTimeout(pause);
  pause = setTimeout(() => {
    const state = currentState();
    pause = undefined;
    examples.selectedIndex = 1 + EXAMPLES.findIndex(({ sql }) => sql === state.sql);
    history.replaceState(null, '', toFragment(state));
    runner.submit(state);
  }, TYPING_PAUSE_MILLISECONDS);
}

function diagnosticItem({ severity, message, help, line, column }: LocatedDiagnostic): HTMLElement {
  const place = html('button', { type: 'button', class: 'place' }, `${line}:${column}`);
  place.addEventListener('click', () => source.goTo(line, column));
  const words = html('span', {}, message, ' ', html('span', { class: 'help' }, help ?? ''));
  return html(
    'li',
    { class: severity },
    html('span', { class: 'severity' }, severity),
    place,
    words,
  );
}

function showTranslation({ sql, status, diagnostics, problem }: Translated): void {
  // The text has changed since, and the positions may no longer fit it.
  if (pause !== undefined) return;
  const badge = byId('status', HTMLSpanElement);
  badge.textContent = status;
  badge.dataset.status = status;
  output.text = sql;
  source.underline(diagnostics);
  const items = diagnostics.slice(0, MOST_DIAGNOSTICS_SHOWN).map(diagnosticItem);
  if (problem) {
    items.push(
      html(
        'li',
        { class: 'error' },
        html('span', { class: 'severity' }, 'error'),
        html('span', {}, problem),
      ),
    );
  }
  zone.setAttribute('aria-invalid', String(problem !== undefined));
  byId('diagnostics', HTMLUListElement).replaceChildren(...items);
}

function showResult({ result, problem, pictures: drawn }: Executed): void {
  if (pause !== undefined) return;
  const message = html(
    'p',
    { class: problem ? 'empty problem' : 'empty' },
    problem ?? 'The rows of the last query appear here.',
  );
  byId('result', HTMLDivElement).replaceChildren(result ? gridTable(result) : message);
  byId('result-size', HTMLSpanElement).textContent = result ? describeSize(result) : '';
  pictures.show(drawn);
  document.body.dataset.busy = 'false';
}

function copiesOnClick(id: string, text: () => string): void {
  const button = byId(id, HTMLButtonElement);
  const label = button.textContent;
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'Not allowed';
    }
    setTimeout(() => (button.textContent = label), CONFIRMATION_MILLISECONDS);
  });
}

function loadLink(): void {
  load(fromFragment(location.hash, EXAMPLES[0]));
}

from.append(...configSchema.definitions.from.enum.map((name) => html('option', {}, name)));
to.append(...configSchema.definitions.to.enum.map((name) => html('option', {}, name)));
byId('zones', HTMLDataListElement).append(
  ...Intl.supportedValuesOf('timeZone').map((name) => html('option', {}, name)),
);
examples.append(...EXAMPLES.map(({ title }) => html('option', {}, title)));
examples.addEventListener('change', () =>
  load(EXAMPLES[examples.selectedIndex - 1] ?? currentState()),
);
for (const control of [from, to, zone, instants, tableName])
  control.addEventListener('input', schedule);
copiesOnClick('copy-link', () => new URL(toFragment(currentState()), location.href).href);
copiesOnClick('copy-sql', () => output.text);
addEventListener('hashchange', loadLink);
loadLink();
