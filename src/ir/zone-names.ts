// The names that a session's zone may have, and what a wrong one may have meant.
import { closestName } from '#text';
import { readZone, zoneName, type Zone } from './time-zone.js';

const UTC = /^((etc\/)?(utc|uct|gmt0?|greenwich|universal|zulu)|z|(utc|gmt)?[+-]0?0(:?00)?)$/i;

/** Three capitals, but for those that are names in the zone database. */
const ABBREVIATION = /^(?!UTC|UCT|GMT|[CEMW]ET|PRC|ROK)[A-Z]{3}$/;

/** JavaScript may list these only under their older names. */
const NEWER_NAMES = `Asia/Kolkata Asia/Kathmandu Asia/Ho_Chi_Minh Asia/Yangon Europe/Kyiv
  America/Argentina/Buenos_Aires America/Nuuk US/Eastern US/Central US/Mountain US/Pacific`;

/** Places and clocks that people name, and that have no zone of their own. */
const OTHER_WORDS: readonly (readonly [RegExp, string])[] = [
  [/beijing|china|shenzhen/i, 'Asia/Shanghai'],
  [/india|mumbai|delhi|bangalore/i, 'Asia/Kolkata'],
  [/^(EDT|ET|eastern.*)$/i, 'America/New_York'],
  [/^(CDT|CT|central standard.*)$/i, 'America/Chicago'],
  [/^(PDT|PT|pacific( .*)?)$|san.francisco|seattle/i, 'America/Los_Angeles'],
  [/^CEST$/i, 'Europe/Berlin'],
];

/** What people mean by these, where Java takes an offset or a region that would surprise many. */
const USUAL_MEANINGS: ReadonlyMap<string, string> = new Map([
  ['EST', 'America/New_York'],
  ['MST', 'America/Denver or America/Phoenix'],
  ['HST', 'Pacific/Honolulu'],
  ['CST', 'America/Chicago or Asia/Shanghai'],
  ['BST', 'Europe/London or Asia/Dhaka'],
  ['AST', 'America/Halifax or America/Anchorage'],
]);

function knownRegions(): string[] {
  return [...NEWER_NAMES.split(/\s+/), ...Intl.supportedValuesOf('timeZone')];
}

/** As `readZone`, but UTC may have any of its names, and a region only its own capitals. */
export function readSessionZone(written: string): Zone | undefined {
  if (UTC.test(written)) return 0;
  const zone = readZone(written);
  // Most names have a capital only at the start of each word, and need no search.
  if (zone !== written || !/\/.*[A-Z]{2}|[a-z][A-Z]|[A-Z]{3}.*\/|_[a-z]/.test(written)) return zone;
  const listed = knownRegions().find((it) => it.toLowerCase() === written.toLowerCase());
  return listed === undefined || listed === written ? zone : undefined;
}

/** Such as CST, which is Chicago to Spark, and China to many who write it. */
export function isAbbreviation(written: string): boolean {
  return ABBREVIATION.test(written);
}

/** The zone that a user names for the source's session. An abbreviation could mislead. */
export function readGivenZone(written: string): Zone | undefined {
  return isAbbreviation(written) ? undefined : readSessionZone(written);
}

/** The name that the zone was given by, if that is one of its names, and else its usual one. */
export function givenName(zone: Zone, written: string | undefined): string {
  return written !== undefined && readZone(written) === zone ? written : zoneName(zone);
}

/** What Java calls the zone of that name. */
export function javaId(zone: Zone, written: string | undefined): string {
  const name = givenName(zone, written);
  const [isOffset, prefix = ''] = /^(GMT|UTC?)?[+-]/.exec(name) ?? [];
  if (isOffset) return zone === 0 ? prefix || 'Z' : prefix + zoneName(zone);
  return isAbbreviation(name) ? zoneName(zone) : name;
}

/** The way forward from a name that was not taken. */
export function zoneHelp(written: string): string {
  const meant = readZone(written);
  if (meant !== undefined && isAbbreviation(written)) {
    const regions = USUAL_MEANINGS.get(written) ?? zoneName(meant);
    return `An abbreviation can mean several zones, so name the region. Did you mean ${regions}?`;
  }
  const closest = closestZone(written.trim());
  const advice = 'Name a region such as Asia/Shanghai, or an offset such as GMT+08:00.';
  return closest === undefined ? advice : `Did you mean ${closest}?`;
}

function closestZone(written: string): string | undefined {
  const regions = knownRegions();
  const city = (name: string): string => name.replace(/.*[/\\]/, '').replaceAll(' ', '_');
  const byCity = (): string | undefined => {
    const closest = closestName(city(written), regions.map(city));
    return regions.find((it) => city(it) === closest);
  };
  return (
    regions.find((it) => city(it).toLowerCase() === city(written).toLowerCase()) ??
    OTHER_WORDS.find(([words]) => words.test(written))?.[1] ??
    byCity() ??
    closestName(written, regions)
  );
}
