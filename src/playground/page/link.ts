// The state lives in the link's fragment, which a browser never sends to a server.
import type { State } from '../messages.js';

const VERSION = '1';

export function toFragment({ zone, instants, ...state }: State): string {
  const chosen = { ...(zone && { zone }), ...(instants && { instants }) };
  return `#${new URLSearchParams({ v: VERSION, ...state, ...chosen })}`;
}

/** Whatever the link leaves out comes from `defaults`. */
export function fromFragment(fragment: string, defaults: State): State {
  const given = new URLSearchParams(fragment.replace(/^#/, ''));
  const read = (key: keyof State): string => given.get(key) ?? defaults[key];
  return {
    from: read('from'),
    to: read('to'),
    sql: read('sql'),
    table: read('table'),
    csv: read('csv'),
    zone: read('zone'),
    instants: read('instants'),
  };
}
