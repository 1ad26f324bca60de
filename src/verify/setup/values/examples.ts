// The values that a file itself shows: in a usage comment, or as a default.
const VALUE = String.raw`("[^"\n]*"|'[^'\n]*'|[^\s\\]+)`;
const QUOTED = String.raw`("[^"\n]*"|'[^'\n]*')`;
const NAME = String.raw`['"]([\w.]+)['"]`;

const FORMS = [
  String.raw`(?:^|\s)--?(?:d|define|hivevar|hiveconf|var)[ \t]+([\w.]+)=${VALUE}`,
  String.raw`\bWIDGET\s+\w+\s+\x60?(\w+)\x60?\s+DEFAULT\s+${QUOTED}`,
  String.raw`\b(?:widgets\.(?:text|dropdown|combobox)|getArgument)\(\s*${NAME}\s*,\s*${QUOTED}`,
  String.raw`\b(?:var|env_var)\(\s*${NAME}\s*,\s*("[^"\n]*"|'[^'\n]*'|[\d.]+)\s*\)`,
];

/** Nothing that a shell would expand, that needs an escape, or that only one dialect can read. */
const PLAIN = /^[\w./][\w.:/@+ -]*$/;

/** By name, without their quotes. */
export function examplesIn(text: string): Map<string, string> {
  const examples = new Map<string, string>();
  for (const form of FORMS) {
    for (const [, name = '', written = ''] of text.matchAll(new RegExp(form, 'gi'))) {
      const value = written.replace(/^["']+|["']+$/g, '');
      if (PLAIN.test(value) && !value.includes('--') && !examples.has(name))
        examples.set(name, value);
    }
  }
  return examples;
}
