// The part of Python's datetime that models use for their dates. Its clock is verify's, in UTC.
import { RenderError } from '../jinja/limits.js';
import {
  instance,
  Instance,
  integer,
  textOf,
  withParameters,
  wrongValue,
} from '../jinja/values.js';
import type { Value } from '../jinja/values.js';

const SECONDS = { days: 86_400, seconds: 1, minutes: 60, hours: 3600, weeks: 604_800 };
const FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/** `aware` is a datetime that knows its zone. */
type Kind = 'date' | 'naive' | 'aware';

/** The seconds of each time since 1970, and those of each timedelta. */
const moments = new WeakMap<Instance, number>();
const durations = new WeakMap<Instance, number>();

export function moment(given: number, kind: Kind): Instance {
  const seconds = kind === 'date' ? Math.floor(given / SECONDS.days) * SECONDS.days : given;
  const written = new Date(seconds * 1000).toISOString().slice(0, 19);
  const parts = written.split(/\D/);
  const text =
    kind === 'date' ? written.slice(0, 10) : written + (kind === 'aware' ? '+00:00' : '');
  const made = instance(text.replace('T', ' '), {
    ...Object.fromEntries(FIELDS.map((name, index) => [name, BigInt(parts[index] ?? 0)])),
    date: () => moment(seconds, 'date'),
    weekday: () => BigInt((new Date(seconds * 1000).getUTCDay() + 6) % 7),
    isoformat: () => text,
    strftime: ([format]) => formatted(parts, textOf(format)),
    replace: (_, named) =>
      ofFields(
        FIELDS.map((name, index) => named.get(name) ?? BigInt(parts[index] ?? 0)),
        kind,
      ),
    __add__: ([other]) => moment(seconds + secondsOf(other), kind),
    __sub__([other]) {
      const earlier = other instanceof Instance ? moments.get(other) : undefined;
      return earlier === undefined
        ? moment(seconds - secondsOf(other), kind)
        : duration(seconds - earlier);
    },
  });
  moments.set(made, seconds);
  return made;
}

export function datetimeModule(now: number): Instance {
  const type = (kind: Kind): Instance => {
    const clock = (): Value => moment(now, kind);
    const make = withParameters(FIELDS, (...fields) => ofFields(fields, kind));
    return instance(kind, { today: clock, now: clock, utcnow: clock }, make);
  };
  return instance('datetime', {
    date: type('date'),
    datetime: type('naive'),
    timedelta: withParameters(Object.keys(SECONDS), (...counts) =>
      duration(
        Object.values(SECONDS).reduce((sum, size, at) => sum + size * integer(counts[at] ?? 0n), 0),
      ),
    ),
  });
}

function ofFields(fields: readonly (Value | undefined)[], kind: Kind): Instance {
  const [year = 0, month = 1, ...rest] = fields.map((it) => integer(it ?? 0n));
  return moment(Date.UTC(year, month - 1, ...rest) / 1000, kind);
}

function duration(seconds: number): Instance {
  const days = BigInt(Math.floor(seconds / SECONDS.days));
  const made = instance(`${days} days`, { days, total_seconds: () => seconds });
  durations.set(made, seconds);
  return made;
}

function secondsOf(value: Value | undefined): number {
  const seconds = value instanceof Instance ? durations.get(value) : undefined;
  if (seconds === undefined) throw wrongValue(value, 'a timedelta');
  return seconds;
}

function formatted([Y = '', m, d, H, M, S]: readonly string[], format: string): string {
  const fields = new Map(
    Object.entries({ Y, m, d, H, M, S, y: Y.slice(2), f: '000000', '%': '%' }),
  );
  return format.replace(/%./g, (written) => {
    const value = fields.get(written.charAt(1));
    if (value === undefined) throw new RenderError(`verify does not know the format ${written}`);
    return value;
  });
}
