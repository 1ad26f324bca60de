// What Java's pattern letters for a zone print.
import { DAY_SECONDS, offsetAt, offsetText, zoneName, type Zone } from './time-zone.js';
import { PRESENT } from './zone-days.js';

/** A short and a long name for the time in winter, and then in summer. */
const TIME_NAMES = Object.entries({
  UTC: 'UTC,Coordinated Universal Time',
  'America/New_York America/Toronto America/Detroit US/Eastern':
    'EST,Eastern Standard Time,EDT,Eastern Daylight Time',
  'America/Chicago America/Winnipeg US/Central':
    'CST,Central Standard Time,CDT,Central Daylight Time',
  'America/Denver America/Edmonton America/Phoenix US/Mountain':
    'MST,Mountain Standard Time,MDT,Mountain Daylight Time',
  'America/Los_Angeles America/Vancouver US/Pacific':
    'PST,Pacific Standard Time,PDT,Pacific Daylight Time',
  'America/Sao_Paulo': 'BRT,Brasilia Standard Time,BRST,Brasilia Summer Time',
  'Europe/London': 'GMT,Greenwich Mean Time,BST,British Summer Time',
  'Europe/Amsterdam Europe/Berlin Europe/Brussels Europe/Copenhagen Europe/Madrid Europe/Oslo Europe/Paris Europe/Prague Europe/Rome Europe/Stockholm Europe/Vienna Europe/Warsaw Europe/Zurich':
    'CET,Central European Standard Time,CEST,Central European Summer Time',
  'Europe/Athens Europe/Bucharest Europe/Helsinki':
    'EET,Eastern European Standard Time,EEST,Eastern European Summer Time',
  'Asia/Kolkata Asia/Calcutta': 'IST,India Standard Time',
  'Asia/Shanghai': 'CST,China Standard Time,CDT,China Daylight Time',
  'Asia/Tokyo': 'JST,Japan Standard Time,JDT,Japan Daylight Time',
  'Asia/Seoul': 'KST,Korean Standard Time,KDT,Korean Daylight Time',
  'Australia/Sydney Australia/Melbourne Australia/Brisbane':
    'AEST,Australian Eastern Standard Time,AEDT,Australian Eastern Daylight Time',
  'Pacific/Auckland': 'NZST,New Zealand Standard Time,NZDT,New Zealand Daylight Time',
});

/** The text at each offset. Undefined where the letters ask for a name that is not known. */
export function zoneSpelling(
  letters: string,
  zone: Zone,
): ((offset: number) => string) | undefined {
  if (!letters.startsWith('z')) return (offset) => offsetByLetters(letters, offset);
  const name = zoneName(zone);
  const names = TIME_NAMES.find(([regions]) => regions.split(' ').includes(name))?.[1].split(',');
  if (names === undefined) return undefined;
  const [winter = '', summer = winter] = names.filter(
    (_, index) => index % 2 === Number(letters === 'zzzz'),
  );
  const [january, july] = [PRESENT, PRESENT + 182 * DAY_SECONDS];
  const standard = Math.min(offsetAt(zone, january), offsetAt(zone, july));
  return (offset) => (offset === standard + 3600 ? summer : winter);
}

function offsetByLetters(letters: string, offset: number): string {
  const signed = offsetText(offset);
  const [sign, exact] = [signed.charAt(0), signed.slice(1)];
  const minutes = exact.slice(0, 5);
  if (letters === 'O' || letters === 'OOOO' || letters === 'ZZZZ') {
    const shown = letters === 'O' ? exact.replace(/^0|(?<=^\d\d):00$/g, '') : exact;
    return offset === 0 ? 'GMT' : `GMT${sign}${shown}`;
  }
  const iso = letters === 'ZZZZZ' ? 'XXXXX' : letters.startsWith('Z') ? 'xx' : letters;
  if (offset === 0 && iso.startsWith('X')) return 'Z';
  const shown = iso.length === 1 ? minutes.replace(/:00$/, '') : iso.length < 4 ? minutes : exact;
  return sign + (iso.length === 3 || iso.length === 5 ? shown : shown.replaceAll(':', ''));
}
