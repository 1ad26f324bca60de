import type { Placeholder } from '../tree/index.js';

const JINJA_VARIABLE = /^(?:var|env_var)\(\s*(['"])(.*?)\1.*\)$/s;
const HIVE_NAMESPACE = /^(?:hivevar|hiveconf|sparkconf|spark):/;

/** The name in `{{ var('name') }}`, if that is what the placeholder holds. */
export function jinjaVariable({ name }: Placeholder): string | undefined {
  return JINJA_VARIABLE.exec(name)?.[2];
}

/** `${hivevar:x}` is `${x}`. */
export function withoutNamespace(name: string): string {
  return name.replace(HIVE_NAMESPACE, '');
}

/** The value of a `:name` where it must be text. NULL is none. */
export function textOfBound(value: string | undefined): string | undefined {
  if (value === undefined || /^null$/i.test(value)) return undefined;
  return /^'(?:[^']|'')*'$/.test(value) ? value.slice(1, -1).replaceAll("''", "'") : value;
}

/** The values that placeholders have: those that the user gave, and those of the script's own SETs. */
export class Variables {
  /** Undefined where a template decides whether the SET runs. */
  private readonly settings = new Map<string, string | undefined>();

  constructor(private readonly given: ReadonlyMap<string, string> = new Map()) {}

  set(key: string, value: string | undefined): void {
    this.settings.set(withoutNamespace(key), value);
  }

  /** Whether `$name` has a value. Asking does not count as using it. */
  has(name: string): boolean {
    return this.settings.has(name) || this.given.has(this.widgetName(name));
  }

  valueOf(placeholder: Placeholder): string | undefined {
    const { style, name } = placeholder;
    if (style === 'jinja') return this.given.get(jinjaVariable(placeholder) ?? name);
    if (style !== 'dollar' && style !== 'dollar-brace') return this.given.get(name);
    const bare = withoutNamespace(name);
    const key = style === 'dollar' ? this.widgetName(name) : this.given.has(name) ? name : bare;
    return this.settings.get(bare) ?? this.given.get(key);
  }

  /** Notebooks spell one widget in several cases. */
  private widgetName(name: string): string {
    if (this.given.has(name)) return name;
    const folded = name.toLowerCase();
    return [...this.given.keys()].find((key) => key.toLowerCase() === folded) ?? name;
  }
}
