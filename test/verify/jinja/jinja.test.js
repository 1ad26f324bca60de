import { readFileSync } from 'node:fs';
import test from 'ava';
import { RenderError } from '../../../src/verify/jinja/limits.js';
import { render } from '../../../src/verify/jinja/render.js';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const BY_JINJA = JSON.parse(read('rendered.json'));
const rendered = (template) => render(template, () => undefined).text;

for (const template of read('templates.txt').trimEnd().split(/\r?\n/)) {
  test(`renders as Jinja does: ${template}`, (t) => t.is(rendered(template), BY_JINJA[template]));
}

const doubled = (step) =>
  `{% set s = namespace(a=['x']) %}{% for i in range(99) %}{% set s.a = ${step} %}{% endfor %}`;

const FAULTS = [
  ['a {{ b', /never closed/, '{{'],
  ['{% if a %} b {% for c in d %}{% endfor %}', /never closed/, '{% if a %}'],
  ['{% if a %} b {% endfor %}', /not valid Jinja/, '{% endfor %}'],
  ['{{ 1 }} {{ 1 + }} {{ 2 }}', /not valid Jinja/, '{{ 1 + }}'],
  ['{{ 1 }} {{ a.b }}', /a is not defined/, '{{ a.b }}'],
  ['{{ 1 | wobble }}', /filter wobble/],
  ['{{ 1 // 0 }}', /divides by zero/],
  ["{% include 'other.sql' %}", /does not know \{% include %\}/],
  ["{{ range.constructor('return 1')() }}", /'constructor' is not defined/],
  ['{{ range(10 ** 12) }}', /million steps/],
  ["{{ 'a' * 10 ** 12 }}", /longer than/],
  ["{{ '1'.zfill(10 ** 9) }}", /longer than/],
  ['{{ 9 ** (9 ** 9) }}', /thousands of digits/],
  [`${doubled('s.a ~ s.a')}`, /longer than/, '{% set s.a = s.a ~ s.a %}'],
  [`${doubled('[s.a, s.a]')}{{ s.a }}`, /million/, '{{ s.a }}'],
  ['{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}', /nests too deeply/, '{{ f() }}'],
];

for (const [template, message, place = template] of FAULTS) {
  test(`says what stops it, and where: ${template}`, (t) => {
    const { span } = t.throws(() => rendered(template), { instanceOf: RenderError, message });
    t.is(template.slice(span.start, span.end), place);
  });
}

test('loops that write nothing still end', (t) => {
  const loops = '{% for a in range(999) %}'.repeat(4) + '{% endfor %}'.repeat(4);
  t.throws(() => rendered(loops), { message: /million steps/ });
});
