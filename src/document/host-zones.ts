// Which statements of a Python file each setting of the time zone holds for.
import type { SettingRules } from '#lower/source';
import type { FoundZone } from '#regions/found';
import type { Region } from '#regions/index';
import type { Script, ZoneSetting } from '#syntax/tree/index';
import { asZoneSet } from './zone-statements.js';

type Scripts = Map<Region, Script>;

interface Setting extends ZoneSetting, Pick<FoundZone, 'at'> {
  /** Whether it is a SET, which takes effect where it stands without a mark. */
  readonly isStatement?: boolean;
}

export function markZones(
  scripts: Scripts,
  found: readonly FoundZone[],
  rules: SettingRules,
): void {
  const settings = [...found, ...settingsInCalls(scripts, rules)].sort((a, b) => a.at - b.at);
  for (const setting of settings) markZone(scripts, setting, setting === settings[0]);
}

function settingsInCalls(scripts: Scripts, rules: SettingRules): Setting[] {
  return [...scripts].flatMap(([{ at, call }, { statements }]) => {
    const set = asZoneSet(statements[0], rules);
    if (call === undefined || set === undefined) return [];
    const { value, offset, valueSpan: span } = set;
    return { value: value.trim(), offset, span, at, isUnsure: call.isInBranch, isStatement: true };
  });
}

/**
 * Puts the setting before the next statement. A job often sets its zone last, in its `main`, and
 * then calls the functions above, so the first setting also goes before those.
 */
function markZone(scripts: Scripts, setting: Setting, isFirst: boolean): void {
  const held = [...scripts].filter(([, { statements }]) => statements.length > 0);
  const lastSure = held.findLastIndex(
    ([{ at, call }]) => at < setting.at && !(isFirst && call?.isConditional),
  );
  const [region, script] = held[lastSure + 1] ?? [];
  if (region === undefined || script === undefined) return;
  const isUnsure = setting.isUnsure === true || region.at < setting.at;
  if (setting.isStatement === true && !isUnsure) return;
  const zoneBefore = { ...setting, isUnsure };
  const statements = script.statements.map((it, index) =>
    index === 0 ? { ...it, zoneBefore } : it,
  );
  scripts.set(region, { ...script, statements });
}
