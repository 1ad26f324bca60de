// The values that are worth trying for each variable, the most plausible first.
import type { Place } from './places.js';
import { timePattern, timeText } from './times.js';
import { anyWord, wordsOf, type Variable } from './variable.js';

export interface Setting {
  readonly examples: ReadonlyMap<string, string>;
  readonly year: number;
  /** Whether the script or either dialect has a meaning for the word already. */
  readonly isTaken: (word: string) => boolean;
  /** Whether a table of the name is declared, or has given rows. */
  readonly isKnownTable: (name: string) => boolean;
  /** Those of the declared tables that the script reads. */
  readonly columns: readonly string[];
}

const FIXED: Partial<Record<Place, readonly string[]>> = {
  condition: ['1 = 1'],
  operator: ['=', '+'],
  direction: ['DESC', ''],
  type: ['STRING', 'BIGINT'],
  format: ['parquet'],
  partitions: ['part = 1'],
  assignments: ['changed = 1'],
  definitions: ['extra STRING'],
  unit: ['day', 'month'],
};

const NUMBER = /^-?\d+(?:\.\d+)?$/;
const COLUMN = anyWord('col cols column columns field fields expr expression dimension dimensions');
const NUMERIC = anyWord(
  'id ids n k num number count limit size threshold top min max amount price days hours months years minutes seconds partitions version percent',
);
const TEXTUAL = anyWord(
  'name names code codes country countries city region status type category currency env email user wiki source label',
);
const FRACTION = anyWord('rate ratio fraction probability quantile percentile');
const FLAG = /^(?:is|has|use|include|enable)_|(?:^|_)(?:flag|enabled)$/;
const PATH = anyWord('path dir directory location folder file url uri jar');
const ZONE = anyWord('tz timezone time_zone');
const FORMAT = anyWord('format fmt');

/** Gives different variables different values, and so is asked once for each. */
export class Candidates {
  private readonly names = new Set<string>();
  private readonly patterns: ReadonlyMap<Variable, string | undefined>;
  private readonly times: string[] = [];
  private readonly hasAllTimes: boolean;
  private lastNumber = 1;

  constructor(
    private readonly all: readonly Variable[],
    private readonly setting: Setting,
  ) {
    const mayBeTime = ({ place, words }: Variable): boolean =>
      /^(?:value|list|item|name|setting)$/.test(place) &&
      ![PATH, ZONE, FORMAT, COLUMN].some((it) => it.test(words));
    this.patterns = new Map(
      all.map((it) => [it, mayBeTime(it) ? timePattern(it, all) : undefined]),
    );
    // An example for a start could lie after an end that is made up.
    this.hasAllTimes = all.every((it) => !this.patterns.get(it) || setting.examples.has(it.name));
  }

  /** Tables that are read choose first, and the start of a range before its end. */
  byName(): Map<string, readonly string[]> {
    const order = ({ place, rank }: Variable): number => (place === 'table' ? -2 : rank);
    const sorted = this.all.toSorted((a, b) => order(a) - order(b));
    const chosen = new Map(sorted.map((it) => [it, [...new Set(this.of(it))]]));
    return new Map(this.all.map((it) => [it.name, chosen.get(it) ?? []]));
  }

  private of(variable: Variable): readonly string[] {
    const { place, words, uses } = variable;
    const [{ form, needsParentheses }] = uses;
    const isSql = uses.every((it) => it.form === 'sql');
    if (form === 'bound' && place !== 'table' && place !== 'destination' && place !== 'unit') {
      return place === 'condition' ? ['true'] : this.values(variable);
    }
    switch (place) {
      case 'table':
      case 'destination':
        return this.tables(variable);
      case 'query':
        return [`SELECT * FROM ${this.newName(words)}`];
      case 'clause':
        return ['', `SELECT * FROM ${this.newName(words)}`, 'AND', '1'];
      case 'interval':
        return [isSql ? '2 DAY' : '2 days'];
      case 'zone':
        return [quoted('Europe/Paris', variable)];
      case 'column':
        return this.columns(variable);
      case 'item':
        return this.patterns.get(variable) && !/s$/.test(words)
          ? this.values(variable)
          : this.columns(variable);
      case 'name':
        return this.nameParts(variable);
      case 'list': {
        const lists = this.values(variable).map((it) => `${it}, ${another(it)}`);
        return needsParentheses ? lists.map((it) => `(${it})`) : lists;
      }
      default:
        if (place === 'value' && isSql && COLUMN.test(words)) return this.columns(variable);
        return FIXED[place] ?? this.values(variable);
    }
  }

  private tables({ name, words, uses }: Variable): string[] {
    const { examples, isKnownTable, isTaken } = this.setting;
    const takesPath = uses.every((it) => it.takesPath !== false);
    const example = /^\w+(?:\.\w+){0,2}$/.exec(examples.get(name) ?? '')?.[0] ?? '';
    const stem = words.replace(/^(?:source_)?table_|_table(?:_name)?$/, '');
    const wanted = [name, takesPath ? example : (example.split('.').at(-1) ?? ''), stem];
    const fits = (table: string, index: number): boolean =>
      /^[a-z_][\w.]*$/i.test(table) &&
      !this.names.has(lastPart(table)) &&
      (table.includes('.') || !isTaken(table.toLowerCase())) &&
      (index === 1 || isKnownTable(table));
    const known = wanted.find(fits);
    if (known !== undefined) this.names.add(lastPart(known));
    return [...(known === undefined ? [] : [known]), this.newName(words)];
  }

  private columns(variable: Variable): string[] {
    const { words, uses } = variable;
    const isList = /[^su]s$|_list$/.test(words) && uses.every(({ form }) => form === 'sql');
    const name = this.newName(words);
    const list = isList ? [`${name}_1, ${name}_2`] : [];
    const unused = this.setting.columns.filter((it) => !this.setting.isTaken(it.toLowerCase()));
    return [...list, name, ...unused.slice(0, 4), ...this.setting.columns.slice(0, 4), '1'];
  }

  private nameParts(variable: Variable): string[] {
    const example = this.example(variable);
    const time = this.time(variable)?.replace(/\W/g, '');
    const own = time ?? this.newName(variable.words);
    return example !== undefined && /^\w+$/.test(example) ? [example, own] : [own];
  }

  /** For one value: of the likeliest type first, and then of others. */
  private values(variable: Variable): string[] {
    const { words, uses, place } = variable;
    const number = this.number(variable);
    const text = quoted(this.text(variable), variable);
    const time = this.time(variable);
    const types = new Set(uses.map(({ isWhole, type }) => (isWhole ? type?.kind : undefined)));
    const isCalculated = uses.some((it) => it.isCalculated && it.isWhole);
    const isNumber =
      place === 'count' ||
      place === 'hint' ||
      ['integer', 'decimal', 'float'].some((kind) => types.has(kind as 'float')) ||
      (isCalculated && time === undefined);
    const isBare = uses.some(({ form }) => form === 'sql');
    const hints = [words, ...uses.map(({ partner = '' }) => wordsOf(partner))];
    const says = (form: RegExp): boolean => hints.some((it) => form.test(it));
    const seemsNumber =
      !types.has('string') &&
      !PATH.test(words) &&
      (says(NUMERIC) || says(FRACTION) || variable.rank !== 0 || (isBare && !says(TEXTUAL)));

    const own = [];
    if (time !== undefined) own.push(NUMBER.test(time) ? time : quoted(time, variable));
    if (types.has('boolean') || (!isNumber && !types.has('string') && FLAG.test(words)))
      own.push('true');
    own.push(...(isNumber || (seemsNumber && !ZONE.test(words)) ? [number, text] : [text, number]));

    const example = this.example(variable);
    if (example === undefined) return own;
    if (!NUMBER.test(example)) return isNumber ? own : [quoted(example, variable), ...own];
    // A real threshold is one that a few generated rows never reach.
    const isThreshold =
      time === undefined && (place === 'count' || uses.some(({ limit }) => limit));
    return isThreshold ? own : [example, ...own];
  }

  private example(variable: Variable): string | undefined {
    const isUsable = this.hasAllTimes || this.patterns.get(variable) === undefined;
    return isUsable ? this.setting.examples.get(variable.name) : undefined;
  }

  private time(variable: Variable): string | undefined {
    const { rank, uses } = variable;
    const pattern = this.patterns.get(variable);
    if (pattern === undefined) return undefined;
    const serial = this.times.filter((it) => it === `${rank} ${pattern}`).length;
    this.times.push(`${rank} ${pattern}`);
    const text = timeText(pattern, rank, serial, this.setting.year);
    const forms = new Set(uses.map(({ form }) => form));
    // Only digits can stand both in a string and outside one, or in a name.
    const needsDigits = forms.has('name') || (forms.has('sql') && forms.has('text'));
    return needsDigits ? text.replace(/\D/g, '') : text;
  }

  /** Small, so that a few rows can pass it and a LIMIT cuts some off. */
  private number({ words, rank, place, uses }: Variable): string {
    const isPercentile = uses.some(
      ({ call = '', argument }) => argument && call.includes('PERCENTILE'),
    );
    if (isPercentile || (FRACTION.test(words) && place !== 'count')) return String(0.5 + rank / 4);
    if (place === 'hint' || place === 'setting') return '1';
    const endsRange = rank > 0 && place !== 'count' && this.all.some((it) => it.rank < 0);
    return String(++this.lastNumber + (endsRange ? 10 : 0));
  }

  private text({ words, uses }: Variable): string {
    if (ZONE.test(words)) return 'Europe/Paris';
    const isPattern = uses.some(
      ({ call = '', argument }) => argument === 1 && /DATE|TIME/.test(call),
    );
    if (FORMAT.test(words) && isPattern) return 'yyyy-MM-dd';
    return PATH.test(words) && uses.every(({ form }) => form !== 'name') ? `/data/${words}` : words;
  }

  private newName(words: string): string {
    const { isTaken, isKnownTable } = this.setting;
    const stem = words.replace(/^(?=\d)/, 'n').slice(0, 40);
    let name = stem;
    for (let copy = 1; this.names.has(name) || isTaken(name) || isKnownTable(name); copy++) {
      name = `${stem}_${copy}`;
    }
    this.names.add(name);
    return name;
  }
}

/** Text brings its own quotes where it is pasted in as SQL. */
function quoted(text: string, { uses }: Variable): string {
  const forms = new Set(uses.map(({ form }) => form));
  return forms.has('sql') && !forms.has('text') && !forms.has('name') ? `'${text}'` : text;
}

/** A second value for a list. */
function another(value: string): string {
  if (NUMBER.test(value)) return String(Number(value) + 1);
  const next = value.replace(/\d(?='?$)/, (digit) => String((Number(digit) % 8) + 1));
  return next === value ? value.replace(/'?$/, '_2$&') : next;
}

function lastPart(table: string): string {
  return table.slice(table.lastIndexOf('.') + 1).toLowerCase();
}
