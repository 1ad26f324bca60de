// On the source's own engine, the script sets each zone that an option or Python gave to a file.
import type { SqlDocument } from '#document/document';
import { asZoneSet, isZoneReset } from '#document/zone-statements';
import { zoneName, type Zone } from '#ir/time-zone';
import { OF_MACHINE } from '#lower/statements/session-zone';
import { runsOn } from '#target';
import type { Writer } from './writer.js';

export interface Setting {
  readonly sql: string;
  readonly sets: { readonly setting: string };
}

/** The SETs that the script must add, by the index of the statement that each goes before. */
export function missingZoneSettings(document: SqlDocument, writer: Writer): Map<number, Setting> {
  const missing = new Map<number, Setting>();
  const { setZone } = writer.rules;
  if (setZone === undefined || !runsOn(writer.target, document.dialect.name)) return missing;
  const nodes = new Map(document.syntax.statements.map((node) => [node.span.start, node]));
  /** Absent just after a SET of the file's own, which gives the next statement its zone. */
  let current: Zone | undefined = 0;
  for (const [index, { span, zone = 0, isTag }] of document.statements.entries()) {
    const node = nodes.get(span.start);
    if (isTag || node === undefined) continue;
    const set = asZoneSet(node, document.dialect.settings);
    if (set !== undefined) {
      current = OF_MACHINE.test(set.value.trim()) ? 0 : undefined;
    } else if (isZoneReset(node, document.dialect.settings)) {
      current = 0;
    } else {
      if (current === undefined ? node.zoneBefore !== undefined : current !== zone) {
        const sql = writer.asWritten(setZone.sql(zoneId(zone)));
        missing.set(index, { sql, sets: { setting: setZone.key } });
      }
      current = zone;
    }
  }
  return missing;
}

/** Flink takes an offset only after GMT. */
function zoneId(zone: Zone): string {
  return typeof zone === 'string' || zone === 0 ? zoneName(zone) : `GMT${zoneName(zone)}`;
}
