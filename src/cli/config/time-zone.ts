import { readGivenZone, zoneHelp } from '#ir/zone-names';
import { Failure, type FileLocation } from '../failure.js';

/** Stops the run where the zone of the command line or of a configuration is none. */
export function knownZone(
  name: string | undefined,
  locate?: () => FileLocation,
): string | undefined {
  if (name === undefined || readGivenZone(name) !== undefined) return name;
  const message = `${locate ? '"timeZone"' : '--time-zone'} names "${name}", which is not a time zone.`;
  throw new Failure('unknown-time-zone', message, zoneHelp(name), locate?.());
}
