import { readFileSync } from 'node:fs';

/** What `record.js` kept of the release. */
export function released(name) {
  return JSON.parse(readFileSync(new URL(`released/${name}.json`, import.meta.url), 'utf8'));
}

/** The names that the release had and that are gone. */
export function lost(before, now) {
  return before.filter((name) => !now.includes(name));
}

/** `now` without the keys that were added since `before`, at any depth. */
export function withoutAdditions(now, before) {
  if ([now, before].some((it) => typeof it !== 'object' || it === null)) return now;
  if (Array.isArray(now)) return now.map((item, index) => withoutAdditions(item, before[index]));
  const kept = Object.keys(now).filter((key) => Object.hasOwn(before, key));
  return Object.fromEntries(kept.map((key) => [key, withoutAdditions(now[key], before[key])]));
}
