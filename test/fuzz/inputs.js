// An input of the fuzzer: a script, the command to give it to, and that command's options.
import { TARGET_NAMES } from '../../dialects/index.js';
import { SEEDS, SOURCES } from './corpus.js';
import * as mutations from './mutations.js';

const COMMANDS = [...Array(10).fill('translate'), 'check', 'fix', 'explain', 'run', 'roundTrip'];

function mutant(dice, seed) {
  if (dice.chance(0.15)) return mutations.tokenSoup(dice);
  if (dice.chance(0.4)) return mutations.loneValue(dice, seed.from);
  const breaksTokens = dice.chance(0.4);
  let sql = mutations.withPartsChanged(
    dice,
    seed,
    dice.pick(breaksTokens ? [0] : [0, 1, 1, 1, 2, 3]),
  );
  if (breaksTokens) sql = mutations.withTokensChanged(dice, sql);
  if (dice.chance(0.08)) sql = mutations.asOtherStatement(dice, seed.from, sql);
  if (dice.chance(0.08)) sql = mutations.withNameChanged(dice, sql);
  if (dice.chance(0.1)) sql = mutations.withTags(dice, sql);
  if (dice.chance(0.15) || sql === seed.sql) sql = mutations.withComments(dice, sql);
  return sql;
}

export function anyInput(dice) {
  const seed = dice.pick(SEEDS);
  const sometimes = (probability, value) => (dice.chance(probability) ? value : undefined);
  return {
    command: dice.pick(COMMANDS),
    sql: mutant(dice, seed),
    hasSchema: dice.chance(0.7),
    options: {
      from: sometimes(0.05, dice.pick(SOURCES)) ?? seed.from,
      to: dice.pick(TARGET_NAMES),
      rowtime: seed.rowtime,
      proctime: seed.proctime,
      timeZone: seed.timeZone,
      partial: sometimes(0.5, true),
      ansi: sometimes(0.1, false),
      collation: sometimes(0.1, true),
      keywordCase: sometimes(0.1, 'lower'),
      variables: sometimes(0.1, { x: dice.pick(['1', 'usr', "'", '']), w: '5 minutes', n: '2' }),
    },
  };
}
