// The options that say how from_json and its kin read and write dates and timestamps.
import { call, caseWhen, copy, isNotNull } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import { fieldValues, partTypes, transformed } from '#ir/nested';
import type { Call, Expression } from '#ir/source-tree';
import type { TimePattern } from '#ir/time';
import { readZone, type Zone } from '#ir/time-zone';
import { INSTANT, isInstant, STRING, TIMESTAMP, type SqlType } from '#ir/types';
import { offClock } from '#ir/zone-moves';
import { zoneHelp } from '#ir/zone-names';
import { withIsoInstants } from '#ir/zone-text';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { readPattern, type PatternUse } from '#lower/scalar/date-patterns';
import { formatTime } from '#lower/scalar/nodes';
import { isZone } from '#lower/scalar/time-text';
import { readInZone } from '#lower/zones/documents';
import { formattedIn } from '#lower/zones/patterns';
import type { Options } from './json-schemas.js';

const FORMATS = ['dateformat', 'timestampformat', 'timestampntzformat'] as const;

export const TIME_OPTIONS = Object.fromEntries([...FORMATS, 'timezone'].map((it) => [it, /./]));

type Change = (part: Expression, pattern: TimePattern, type: SqlType) => Expression;

function optionFor(type: SqlType): (typeof FORMATS)[number] | undefined {
  if (type.kind !== 'timestamp') return type.kind === 'date' ? 'dateformat' : undefined;
  return type.isInstant ? 'timestampformat' : 'timestampntzformat';
}

/** The patterns and the zone that options give to the dates and timestamps within a value. */
export class TimeFormats {
  private readonly patterns = new Map<string | undefined, TimePattern>();
  /** Where it is not the session's. */
  private readonly zone: Zone | undefined;

  constructor(
    options: Options,
    use: PatternUse,
    private readonly site: CallSite,
  ) {
    const at = site.count - 1;
    const name = options.get('timezone');
    const zone =
      name === undefined
        ? site.context.zone
        : (readZone(name) ??
          site.fail('unknown-time-zone', `'${name}' is not a time zone.`, zoneHelp(name), at));
    this.zone = zone === site.context.zone ? undefined : zone;
    for (const option of FORMATS) {
      const written = options.get(option);
      if (written === undefined) continue;
      const context = { ...site.context, zone, zoneText: name ?? site.context.zoneText };
      this.patterns.set(option, readPattern(written, use, site.spanOf(at), context));
    }
  }

  private occurIn(type: SqlType): boolean {
    return this.patterns.has(optionFor(type)) || partTypes(type).some((it) => this.occurIn(it));
  }

  /** Those in a map cannot be reached, and a value of unknown type may or may not be one. */
  canReach(type: SqlType): boolean {
    if (type.kind === 'unknown') return this.patterns.size === 0 && this.zone === undefined;
    return type.kind === 'map'
      ? !this.occurIn(type)
      : partTypes(type).every((it) => this.canReach(it));
  }

  /** The type, with text in place of each time that has a pattern. */
  asText(type: SqlType): SqlType {
    if (type.kind === 'array') return { ...type, element: this.asText(type.element) };
    if (type.kind !== 'struct') return this.patterns.has(optionFor(type)) ? STRING : type;
    return { ...type, fields: type.fields.map((it) => ({ ...it, type: this.asText(it.type) })) };
  }

  /** A value of the type, from a call that gives its `asText`. */
  read(given: Call, type: SqlType): Expression {
    const { zone } = this;
    const value = zone === undefined ? given : readInZone(given, zone);
    return this.replaced(value, type, (written, pattern, own) => {
      const parsed = (kind: SqlType): Expression =>
        copy(call('parseTime', [written], kind), { pattern, lenient: true });
      if (!isInstant(own)) return widen(parsed(TIMESTAMP), own);
      if (zone === undefined || pattern.some(isZone)) return parsed(INSTANT);
      return offClock(parsed(TIMESTAMP), zone);
    });
  }

  /** The value, with text in place of each time that the options spell. */
  written(given: Expression): Expression {
    const { zone, site } = this;
    const value = this.replaced(given, given.type, (time, pattern) =>
      zone === undefined || pattern.length === 0
        ? formatTime(time, pattern)
        : formattedIn(zone, time, pattern, site.node.span, site.context),
    );
    return zone === undefined ? value : withIsoInstants(value, zone);
  }

  /** The value, with `change` applied wherever `shape` has a time with a pattern. */
  private replaced(value: Expression, shape: SqlType, change: Change): Expression {
    const pattern = this.patterns.get(optionFor(shape));
    if (pattern !== undefined) return change(value, pattern, shape);
    if (!this.occurIn(shape)) return value;
    if (shape.kind === 'array')
      return transformed(value, (it) => this.replaced(it, shape.element, change));
    if (shape.kind !== 'struct') return value;
    const parts = fieldValues(value);
    const fields = shape.fields.map(({ name, type }, index) => {
      const changed = this.replaced(parts[index] ?? value, type, change);
      return { name, type: changed.type, changed };
    });
    const type = {
      kind: 'struct',
      fields: fields.map(({ name, type }) => ({ name, type })),
    } as const;
    const struct = call(
      'struct',
      fields.map((it) => it.changed),
      type,
    );
    return mayBeNull(value) ? caseWhen(isNotNull(value), struct) : struct;
  }
}
