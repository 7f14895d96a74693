import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Each folder and server is cleaned up at exit.
process.setMaxListeners(50);

export const TOKEN = 'bench-auth-token';
export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export const machine = () =>
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A process's resident memory. */
export const megabytes = (pid) =>
  Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`])) / 1024);

/** A temporary folder with these files, which is removed when the benchmark ends. */
export function folder(files = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'wordscript-bench-'));
  process.on('exit', () => rmSync(dir, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  }
  return dir;
}

/** Starts a server in a process of its own, and waits for it to print its address. */
export async function start(args, { cwd, env } = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, PORT: '0', TWILIO_AUTH_TOKEN: TOKEN, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => child.kill('SIGKILL'));
  const closed = once(child, 'close');
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(chunk) ?? [];
      if (address) resolve(address);
    });
    closed.then(() => reject(new Error(`${args.join(' ')} stopped.`)));
  });
  const stop = (signal) => {
    child.kill(signal);
    return closed;
  };
  return { url, pid: child.pid, stop };
}

export const serve = (cwd, env) => start([CLI, 'serve'], { cwd, env });
