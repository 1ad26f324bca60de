// Drives the built page in a real Chromium: the one that CHROMIUM names, or the one on the PATH.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { EXAMPLES } from '../../src/playground/examples.js';
import { toFragment } from '../../src/playground/page/link.js';
import { launchChromium } from './chromium.js';

const COMMAND = process.env.TRANSOM_BIN ?? 'dist/transom.cjs';

let server, address, browser;

test.before(async () => {
  server = spawn(process.execPath, [COMMAND, 'playground']);
  address = String((await once(server.stdout, 'data'))[0]).trim();
  browser = await launchChromium();
});

test.after.always(async () => {
  server?.kill();
  await browser?.close();
});

const idle = (page) => page.waitForSelector('body[data-busy="false"]');
const example = (title) => EXAMPLES.find((each) => each.title === title);
const cells = (page, rows) =>
  page
    .locator(rows)
    .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));

async function open(t, state, options = {}) {
  const page = await browser.newPage(options);
  const requests = [];
  const errors = [];
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  t.teardown(async () => {
    await page.close();
    if (errors.length > 0) throw new Error(errors.join('\n'));
  });
  await page.goto(address + (state ? toFragment(state) : ''));
  await idle(page);
  return { page, requests };
}

async function type(page, editor, text) {
  await page.locator(`${editor} .cm-content`).fill(text);
  await idle(page);
}

test.serial(
  'every example translates exactly, runs and is drawn, with no outside request',
  async (t) => {
    const { page, requests } = await open(t);
    for (const { title } of EXAMPLES.toReversed()) {
      await page.selectOption('#examples', title);
      await idle(page);
      t.is(await page.textContent('#status'), 'exact', title);
      t.true((await page.locator('#result tbody tr').count()) > 0, title);
      t.true((await page.locator('#picture .bar, #picture tbody tr').count()) > 0, title);
    }
    t.deepEqual(
      requests.filter((url) => !url.startsWith(address)),
      [],
    );
  },
);

test.serial(
  'typing updates the translation and the link, and the link restores both',
  async (t) => {
    const { page } = await open(t);
    await type(page, '#source', 'SELECT 7 / 2 AS half');
    t.regex(await page.textContent('#output'), /CAST\(7 AS DOUBLE PRECISION\) \/ 2/);
    await page.selectOption('#from', 'flink');
    await idle(page);
    await page.reload();
    await idle(page);
    t.is(await page.inputValue('#from'), 'flink');
    t.deepEqual(await cells(page, '#result tr'), [['half'], ['3']]);
  },
);

test.serial('a fault is underlined and listed', async (t) => {
  const { page } = await open(t, { ...EXAMPLES[0], sql: "SELECT '😀', amont FROM events" });
  t.is(await page.textContent('#status'), 'refused');
  t.is(await page.textContent('.cm-lintRange-error'), 'amont');
  t.regex(await page.textContent('#diagnostics'), /1:13.*amount/);
});

test.serial('the result follows the sample data', async (t) => {
  const { page } = await open(t, { ...EXAMPLES[0], sql: 'SELECT sum(n) AS total FROM events' });
  await type(page, '#data', 'n\n2\n40');
  t.deepEqual(await cells(page, '#result tbody tr'), [['42']]);
  await type(page, '#data', 'n\n2,3');
  t.regex(await page.textContent('#result'), /Row 1 has more cells/);
});

test.serial('the frame of the row under the pointer or the focus is lit', async (t) => {
  const { page } = await open(t, example('Moving average'));
  const litTimes = async () => (await cells(page, '.in-frame')).map((row) => row[1].slice(11, 16));
  await page.locator('.frames tbody tr').nth(4).hover();
  t.deepEqual(await litTimes(), ['09:08', '09:10', '09:26']);
  await page.locator('.frames tbody tr').nth(5).focus();
  await page.keyboard.press('ArrowDown');
  t.deepEqual(await litTimes(), ['09:06']);
});

test.serial('a window lights its events, and an event its windows', async (t) => {
  const { page } = await open(t, example('Hopping windows'));
  await page.locator('.bar').first().hover();
  t.is(
    await page.textContent('#picture-caption'),
    '2024-05-01 08:50:00 to 2024-05-01 09:05:00: 2 rows',
  );
  t.is(await page.locator('.event.lit').count(), 2);
  await page.locator('.event').last().hover();
  t.is(await page.locator('.bar.lit').count(), 3);
});

test.serial("the user's text is shown as text", async (t) => {
  const markup = '<img src=x onerror=alert(1)>';
  const sql = `SELECT \`${markup}\`, count(*) FROM events GROUP BY \`${markup}\`, session_window(ts, '1 hour')`;
  const { page } = await open(t, {
    ...EXAMPLES[0],
    sql,
    csv: `${markup},ts\n${markup},2024-01-01 00:00:00`,
  });
  t.is(await page.locator('main img:not(.cm-widgetBuffer)').count(), 0);
  t.is(await page.textContent('#result td'), markup);
  t.is(await page.textContent('.lane-label'), markup);
});

test.serial('a slow query is stopped, and the page goes on', async (t) => {
  const sql =
    'SELECT count(*) FROM range(300000) a WHERE (SELECT max(b.id % (a.id + 1)) FROM range(300000) b) > 0';
  const { page } = await open(t, { ...EXAMPLES[0], sql });
  t.regex(await page.textContent('#result'), /Stopped after/);
  await type(page, '#source', 'SELECT 1 AS one');
  t.deepEqual(await cells(page, '#result tbody tr'), [['1']]);
});

test.serial('a narrow dark screen needs no sideways scrolling', async (t) => {
  const { page } = await open(t, undefined, {
    viewport: { width: 360, height: 700 },
    colorScheme: 'dark',
  });
  const html = page.locator('html');
  t.is(await html.evaluate((root) => root.scrollWidth), 360);
  const background = await html.evaluate(
    (root) => root.ownerDocument.defaultView.getComputedStyle(root.lastChild).backgroundColor,
  );
  t.is(background, 'rgb(14, 17, 22)');
});

test.serial('the server is on loopback, and serves the page alone', async (t) => {
  t.regex(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  t.is((await fetch(`${address}%2e%2e/transom.cjs`)).status, 404);
  const second = spawnSync(process.execPath, [
    COMMAND,
    'playground',
    '--port',
    new URL(address).port,
  ]);
  t.is(second.status, 2);
  t.regex(String(second.stderr), /it is in use/);
});

test.serial('--out-dir writes the page for a static host', (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'transom-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  t.is(
    spawnSync(process.execPath, [COMMAND, 'playground', '--out-dir', join(folder, 'site')]).status,
    0,
  );
  t.deepEqual(readdirSync(join(folder, 'site')).sort(), [
    'index.html',
    'page.js',
    'style.css',
    'worker.js',
  ]);
});

test.serial('the zone changes the result and the picture, and the link keeps it', async (t) => {
  const sql = "SELECT window.start, count(*) AS n FROM events GROUP BY window(ts, '1 day')";
  const csv = 'ts\n2024-03-10 12:00:00Z';
  const { page } = await open(t, { ...EXAMPLES[0], sql, csv });
  await page.fill('#zone', 'America/New_York');
  await idle(page);
  await page.reload();
  await idle(page);
  t.deepEqual(await cells(page, '#result tbody tr'), [['2024-03-09 19:00:00-05:00', '1']]);
  t.is(
    await page.getAttribute('.bar', 'aria-label'),
    '2024-03-09 19:00:00-05:00 to 2024-03-10 20:00:00-04:00: 1 row',
  );
  await page.fill('#zone', 'America/New_Yrok');
  await idle(page);
  t.regex(await page.textContent('#diagnostics'), /is not a time zone.*America\/New_York/);
});
