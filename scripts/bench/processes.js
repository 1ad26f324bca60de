// Times whole processes.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../dist/transom.cjs', import.meta.url));

/** Makes the child write what it used to its fourth stream, as sqlglot_peer.py does. */
const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const usage = { cpuMs: (userCPUTime + systemCPUTime) / 1000, peakMb: maxRSS / 1024 };
    writeSync(3, JSON.stringify(usage));
  });`;

/** With this variable, Node reads certificates at every start, whatever it goes on to run. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function timeProcess(program, args, { input, output = 'ignore', cwd } = {}) {
  const stdio = ['pipe', output, 'pipe', 'pipe'];
  const start = performance.now();
  const child = spawnSync(program, args, {
    input,
    stdio,
    cwd,
    env: ENVIRONMENT,
    maxBuffer: 2 ** 30,
  });
  const ms = performance.now() - start;
  if (child.status !== 0) {
    throw new Error(`${args.join(' ')} failed:\n${String(child.stderr).slice(-2000)}`);
  }
  return { ms, ...JSON.parse(String(child.output[3]) || '{}') };
}

/** `{ ms, cpuMs, peakMb }` of a run of transom. CPU time is user and system, on all threads. */
export function timeCommand(args, options) {
  return timeProcess(process.execPath, ['--import', REPORT_USAGE, BIN, ...args], options);
}

/** The milliseconds of a run that is so short that asking for its memory would show. */
export function timeShortCommand(args, options) {
  return timeProcess(process.execPath, [BIN, ...args], options).ms;
}
