// The type of a value that nothing declares, which takes shape as its uses are met.
import type { Literal } from '#ir/source-tree';
import { arrayType, mapType, STRING, type SqlType } from '#ir/types';
import {
  bestCandidates,
  candidateByName,
  candidateFor,
  CANDIDATES,
  kinOf,
  NUMBERS,
  type Candidate,
  type Evidence,
  type Strength,
} from './evidence.js';

/** What all the values that must have one type share. */
interface Facts {
  readonly evidence: Evidence[];
  /** The constants that those values meet. */
  readonly constants: Literal[];
  readonly fields: Map<string, { readonly name: string; readonly guess: Guess }>;
  element?: Guess;
  entry?: { readonly key: Guess; readonly value: Guess };
  /** It is an array, unless something shows that it is a map. */
  isCollection?: boolean;
}

/** A value that is said to hold itself would have no end. */
const MOST_NESTED = 6;

/** Guesses that are made the same form a set, as in union-find, whose root holds the facts. */
export class Guess {
  private parent: Guess | undefined;
  private readonly own: Facts = { evidence: [], constants: [], fields: new Map() };
  private readonly named: Candidate | undefined;

  constructor(name?: string) {
    this.named = name === undefined ? undefined : candidateByName(name);
    if (this.named) this.expect('named', [this.named]);
  }

  /** A value of this type, any part of which may be unknown. */
  static ofType(type: SqlType): Guess {
    const guess = new Guess();
    const candidate = candidateFor(type);
    if (candidate) guess.expect('needed', kinOf(candidate)).expect('faint', [candidate]);
    if (type.kind === 'array') guess.element.sameAs(Guess.ofType(type.element));
    if (type.kind === 'map') {
      guess.entry.key.sameAs(Guess.ofType(type.key));
      guess.entry.value.sameAs(Guess.ofType(type.value));
    }
    if (type.kind === 'struct') {
      for (const field of type.fields) guess.field(field.name).sameAs(Guess.ofType(field.type));
    }
    return guess;
  }

  expect(strength: Strength, fits: readonly Candidate[]): this {
    this.facts.evidence.push({ strength, fits });
    return this;
  }

  meets(constant: Literal): this {
    this.facts.constants.push(constant);
    return this;
  }

  expectCollection(): void {
    this.facts.isCollection = true;
  }

  /** Asking for a part says that the value has one. */
  get element(): Guess {
    return (this.facts.element ??= new Guess());
  }

  get entry(): { readonly key: Guess; readonly value: Guess } {
    // Most maps hold text, even where a query takes one of their values for a number.
    return (this.facts.entry ??= {
      key: new Guess(),
      value: new Guess().expect('named', ['text']),
    });
  }

  field(name: string): Guess {
    const { fields } = this.facts;
    const field = fields.get(name.toLowerCase()) ?? { name, guess: new Guess(name) };
    fields.set(name.toLowerCase(), field);
    return field.guess;
  }

  get fields(): Guess[] {
    return Array.from(this.facts.fields.values(), ({ guess }) => guess);
  }

  get constants(): readonly Literal[] {
    return this.facts.constants;
  }

  /** Whether some use takes it for a date or a timestamp, as a cast of text does. */
  get isReadAsTime(): boolean {
    return this.facts.evidence.some(
      ({ strength, fits }) =>
        strength === 'usual' && fits.includes('date') && !fits.includes('int'),
    );
  }

  isSameAs(other: Guess): boolean {
    return this.root === other.root;
  }

  sameAs(other: Guess): void {
    let [kept, merged] = [this.root, other.root];
    if (kept === merged) return;
    if (kept.own.evidence.length < merged.own.evidence.length) [kept, merged] = [merged, kept];
    merged.parent = kept;
    const { evidence, constants, fields, element, entry, isCollection } = merged.own;
    for (const piece of evidence) kept.own.evidence.push(piece);
    for (const constant of constants) kept.own.constants.push(constant);
    if (isCollection) kept.expectCollection();
    for (const { name, guess } of fields.values()) kept.field(name).sameAs(guess);
    if (element) kept.element.sameAs(element);
    if (entry) {
      kept.entry.key.sameAs(entry.key);
      kept.entry.value.sameAs(entry.value);
    }
  }

  /** The type that fits all that has been met. */
  type(depth = 0): SqlType {
    const { entry, element, fields, isCollection } = this.facts;
    if (depth > MOST_NESTED) return STRING;
    if (entry) return mapType(entry.key.type(depth + 1), entry.value.type(depth + 1));
    if (element || isCollection) return arrayType(element?.type(depth + 1) ?? STRING);
    if (fields.size === 0) return CANDIDATES[this.candidate()];
    const typed = [...fields.values()].map(({ name, guess }) => ({
      name,
      type: guess.type(depth + 1),
    }));
    return { kind: 'struct', fields: typed };
  }

  /** Numbers of different types can meet, so each may be the one that its own name suggests. */
  private candidate(): Candidate {
    const { evidence } = this.facts;
    const [best = 'text'] = bestCandidates(evidence, 'faint');
    if (!NUMBERS.includes(best)) return best;
    // A number that is named like a time counts from 1970.
    const own = this.named === 'timestamp' ? 'bigint' : this.named;
    const fits = own && NUMBERS.includes(own) && bestCandidates(evidence, 'usual').includes(own);
    return fits ? own : best;
  }

  private get root(): Guess {
    if (this.parent === undefined) return this;
    return (this.parent = this.parent.root);
  }

  private get facts(): Facts {
    return this.root.own;
  }
}
