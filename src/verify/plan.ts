// The options that the library and the command share, checked.
import { OptionError, type SourceOptions } from '#document/read-source';
import { parseTimestamp } from '#ir/calendar';
import type { Host } from '#library/types/common';
import type { RunSettings, VerifyOptions } from '#library/types/verify';
import type { CellOptions, RawTable } from '#tables/raw-table';
import type { Target } from '#target';
import type { Engine } from './engines/engine.js';
import type { MadeUpValues } from './setup/values/made-up.js';
import type { SessionVariables } from './setup/values/session-variables.js';
import type { StandIns } from './stand-ins/stand-ins.js';

type Settings = Required<Omit<RunSettings, 'now'>> & {
  readonly now: bigint;
  /** Whether verify may choose another time than `now`, as the user named none. */
  readonly choosesNow: boolean;
  /** Likewise for the number of rounds. */
  readonly choosesRounds: boolean;
};
type PassedOn = Pick<
  VerifyOptions,
  'against' | 'collation' | 'approximateDecimals' | 'renames' | 'signal' | 'onProgress'
>;

/** The options of `verify`, checked and with their defaults. */
export interface Plan extends SourceOptions, CellOptions, Settings, PassedOn {
  readonly target: Target;
  /** The kind of file that `against` is, where it is not that of the source. */
  readonly againstHost?: Host;
  /** The catalog of `against`, which leads to its own dbt project. */
  readonly againstSchema?: SourceOptions['schema'];
  readonly tables: readonly RawTable[];
  /** Those of `variables` that verify chose. A translation may still have their placeholders. */
  readonly madeUp?: MadeUpValues;
  readonly sessionVariables?: SessionVariables;
  /** For the functions that cannot be run. Whatever runs SQL under test must put them in it. */
  readonly standIns?: StandIns;
  /** Called at most once, when a query is about to run. Absent where checks are to be written. */
  readonly openEngine?: () => Promise<Engine>;
}

const LONGEST_TIMEOUT = 86_400;

export function checkSettings(settings: RunSettings): Settings {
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
  return {
    seed,
    rounds,
    timeout,
    now: time - (time % 1_000_000n),
    choosesNow: !settings.now,
    choosesRounds: settings.rounds === undefined,
  };
}
