// The options that the library and the command share, checked.
import { parseTimestamp } from '../ir/calendar.js';
import { OptionError } from '../document/read-source.js';
import type { RunSettings } from '../library/types/verify.js';
import type { Plan } from './script.js';

const LONGEST_TIMEOUT = 86_400;

export function settle(settings: RunSettings): Pick<Plan, 'seed' | 'rounds' | 'now' | 'timeout'> {
  const { seed = 0, rounds = 80, timeout = 10, now = new Date() } = settings;
  if (!Number.isSafeInteger(seed)) throw new OptionError('seed takes a whole number.');
  if (!Number.isSafeInteger(rounds) || rounds < 1) {
    throw new OptionError('rounds takes a whole number of 1 or more.');
  }
  if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT)) {
    throw new OptionError(`timeout takes a number of seconds above 0, up to ${LONGEST_TIMEOUT}.`);
  }
  // Whole seconds, since engines keep different numbers of the clock's digits.
  const time = parseTimestamp(typeof now === 'string' ? now : (now.toJSON() ?? ''));
  if (time === undefined) throw new OptionError('now takes a time such as 2024-03-01T12:00:00.');
  return { seed, rounds, timeout, now: time - (time % 1_000_000n) };
}
