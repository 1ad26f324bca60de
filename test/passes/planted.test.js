// A bad pass among a target's own must be caught, and be named.
import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { call, integer, item, reference } from '../../src/ir/build.js';
import { newColumn } from '../../src/ir/column.js';
import { sizeOf } from '../../src/ir/facts.js';
import { copy, makeTarget } from '../../src/ir/nodes.js';
import { BOOLEAN, INT } from '../../src/ir/types.js';
import { fn, op, syntaxForm } from '../../src/target/native.js';
import { inputOf } from './inputs.js';
import { validatePasses } from './validated.js';

const OPTIONS = { from: 'databricks', schema: 'CREATE TABLE t (n INT)' };
const ONE = integer(1);
const stranger = () => reference(newColumn('stranger', INT));
const where = (condition) => (query) => copy(query, { where: condition });

function changedInPlace(query) {
  const changed = copy(query, {});
  sizeOf(changed);
  return Object.assign(changed, { where: op('=', ONE, ONE) });
}

function faultsWith(phase, change) {
  const duckdb = TARGETS.get('duckdb');
  const apply = phase === 'prepare' ? change : (it) => ({ ...it, query: change(it.query) });
  const target = { ...duckdb, passes: [...duckdb.passes, { name: 'planted', phase, apply }] };
  return validatePasses(target, [inputOf('input', 'SELECT n FROM t', OPTIONS)]).faults;
}

/** The fault, the phase of the pass, and what it does to the query. */
const PLANTED = [
  ['the column stranger is not in scope', 'prepare', where(op('=', stranger(), ONE))],
  [
    'the column stranger is not in scope',
    'finish',
    where(syntaxForm('comparison', ['', ' > 1'], [stranger()])),
  ],
  ['WHERE is INT, not boolean', 'finish', where(ONE)],
  ['of not is INT', 'prepare', where(call('not', [ONE], BOOLEAN))],
  ['a select has the fields', 'prepare', (query) => ({ ...query, extra: true })],
  ['a select has the fields', 'prepare', (query) => ({ span: query.span, ...query })],
  ['the cached facts of a select are stale', 'prepare', changedInPlace],
  ['helpers have outlived', 'prepare', (query) => copy(query, { helpers: [item('h', ONE)] })],
  [
    'a later WHERE has outlived',
    'finish',
    (query) => copy(query, { laterWhere: op('=', ONE, ONE) }),
  ],
  ['isNull is not spelt', 'finish', where(call('isNull', [ONE], BOOLEAN))],
  [
    'a cast is not spelt',
    'finish',
    where(makeTarget.cast({ ...ONE, operand: ONE, type: BOOLEAN })),
  ],
  ['BETWEEN has 2 operands', 'finish', where(op('BETWEEN', ONE, ONE))],
  ['= has 3 operands', 'finish', where(op('=', ONE, ONE, ONE))],
  ['IS NULL has 2 operands', 'finish', where(op('IS NULL', ONE, ONE))],
  ['< cannot be negated', 'finish', where(copy(op('<', ONE, ONE), { negated: true }))],
  ['a form has 1 words around 1', 'finish', where(syntaxForm('atom', ['x'], [ONE]))],
  ['has no name', 'finish', where(fn(''))],
];

PLANTED.forEach(([fault, phase, change], index) => {
  test(`finds that ${fault} (${index + 1})`, (t) => {
    const [first = ''] = faultsWith(phase, change);
    t.true(first.startsWith('input: after planted, ') && first.includes(fault), first);
  });
});

test('finds nothing after a sound pass', (t) => {
  for (const phase of ['prepare', 'finish']) {
    t.deepEqual(faultsWith(phase, where(op('=', ONE, ONE))), []);
  }
});
