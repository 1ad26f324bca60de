// The optional packages behind the engines. npm does not enforce a peer's range, so verify does.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { EngineUnavailable, fieldOf, optional } from '../engine.js';

/** The ranges of package.json, each with what an older version would get wrong. */
export const PEERS = {
  pg: { range: '^8.12.0', reason: 'cannot hold a query to one statement' },
  mysql2: { range: '^3.10.0', reason: 'cannot give JSON values as text' },
  '@electric-sql/pglite': { range: '^0.6.4', reason: 'has not been tested' },
  '@sqlite.org/sqlite-wasm': {
    range: '3.46.1-build2',
    reason: 'lacks functions that translations use',
  },
} as const;

/** Loads the package, or says how to add or update it. */
export async function loadPeer<T>(
  name: keyof typeof PEERS,
  load: () => Promise<T> | T,
): Promise<T> {
  const { range, reason } = PEERS[name];
  const lowest = range.replace('^', '');
  const isPinned = range === lowest;
  const installed = installedVersion(name);
  if (installed !== undefined && isOlder(installed, lowest)) {
    throw new EngineUnavailable(
      'engine-not-installed',
      `This engine needs ${name} ${lowest}${isPinned ? '' : ' or later'}, and ${installed} is installed, which ${reason}.`,
      `Update it with: npm install "${name}@${range}" (with --global if transom was installed so)`,
    );
  }
  return optional(isPinned ? `${name}@${range}` : name, load);
}

/** Looks in the folders that Node would, since not every package exports its manifest. */
function installedVersion(name: string): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
  return manifest && String(fieldOf(JSON.parse(readFileSync(manifest, 'utf8')), 'version'));
}

function isOlder(version: string, other: string): boolean {
  const release = (text: string): string => text.split('-')[0] ?? '';
  return release(version).localeCompare(release(other), 'en', { numeric: true }) < 0;
}

export function needsNewer(name: keyof typeof PEERS, option: string): EngineUnavailable {
  const message = `The engine's option ${option} needs a newer ${name} than the one installed.`;
  return new EngineUnavailable(
    'engine-not-installed',
    message,
    `Update it with: npm update ${name}`,
  );
}
