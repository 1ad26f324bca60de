// Loaded before the command, to bring about the fault that TRANSOM_FAULT names.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const NOBODY = 65534;

const FAULTS = {
  /** An exception that nothing expects, for any file that holds the word. */
  internal() {
    const { decode } = TextDecoder.prototype;
    TextDecoder.prototype.decode = function (...args) {
      const text = decode.apply(this, args);
      return text.includes('poison') ? poisoned() : text;
    };
  },

  /** The signal comes when a temporary file is written and not yet renamed. */
  signal() {
    const { renameSync } = fs;
    fs.renameSync = (...args) => {
      process.kill(process.pid, process.env.TRANSOM_SIGNAL);
      // Long enough for the signal to land, and for the command to look for it afterwards.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      renameSync(...args);
    };
  },

  /** Root may write anywhere, so the calls that change files are made as another user. */
  unprivileged() {
    if (process.getuid() !== 0) return;
    for (const name of ['openSync', 'mkdirSync', 'renameSync', 'accessSync']) {
      const call = fs[name];
      fs[name] = (path, ...rest) => {
        const isRead = name === 'openSync' && (rest[0] ?? 'r') === 'r';
        if (isRead) return call(path, ...rest);
        process.seteuid(NOBODY);
        try {
          // access() goes by the real user, so an attempt to open stands in for it.
          return name === 'accessSync' ? fs.closeSync(open(path, 'r+')) : call(path, ...rest);
        } finally {
          process.seteuid(0);
        }
      };
    }
  },
};

const open = fs.openSync;

/** Passes the decoder's search for a NUL, and fails at any other use. */
function poisoned() {
  const fail = () => {
    throw new Error('poisoned text');
  };
  const includes = (part) => (part === '\0' ? false : fail());
  return new Proxy({}, { get: (_, key) => (key === 'includes' ? includes : fail()) });
}

FAULTS[process.env.TRANSOM_FAULT]();
syncBuiltinESMExports();
