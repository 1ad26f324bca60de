import { readFileSync } from 'node:fs';
import test from 'ava';
import { compatibilityPage, PAGE_PATH } from '../../scripts/compatibility-page.js';

test('the compatibility page says what the dialect descriptions do', async (t) => {
  t.is(
    readFileSync(PAGE_PATH, 'utf8'),
    await compatibilityPage(),
    'run `npm run docs:compatibility`',
  );
});

test('the page tells what a target only partly has, and what its own passes refuse', (t) => {
  const page = readFileSync(PAGE_PATH, 'utf8');
  const cells = (start) => page.match(new RegExp(`^\\| ${start}.*`, 'm'))[0].split(/ *\| */);
  t.is(cells('FILTER on')[cells('Feature').indexOf('`trino`')], 'partly');
  t.regex(page, /^- .*Trino.*recursive CTE/m);
});
