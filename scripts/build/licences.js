// The licences of the libraries that are bundled into the command, the library and the playground.
import { readdir, readFile } from 'node:fs/promises';

/** A library that has bundled others itself, as prettier has, lists those in its notices. */
const LEGAL_FILE = /^(licen[cs]e|notice|third-party-notices)/i;

export async function licencesOf(inputs, root) {
  const folders = inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  const sections = [];
  for (const folder of [...new Set(folders.filter(Boolean))].sort()) {
    const read = (file) => readFile(`${root}${folder}/${file}`, 'utf8');
    const { name, version, license } = JSON.parse(await read('package.json'));
    const files = (await readdir(`${root}${folder}`)).filter((it) => LEGAL_FILE.test(it));
    const texts = await Promise.all(files.sort().map(read));
    const text = texts.join('\n').trim() || license;
    if (!text) throw new Error(`${name} is bundled, and states no licence.`);
    sections.push(`== ${name} ${version}\n\n${text}\n`);
  }
  return sections.join('\n');
}
