import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** The environment without any setting that a developer's shell may hold. */
export const cleanEnv = (env = {}) => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(TWILIO_|WORDSCRIPT_|PUBLIC_URL|DATABASE_URL|PORT|HOST|LOG_LEVEL|RETENTION_DAYS|CHAT_|NODE_EXTRA_CA_CERTS|FALLBACK_NUMBER)/.test(
          name,
        ),
    ),
  ),
  ...env,
});

/** A folder of files that lasts for the current test, with the built command to run in it. */
export function project(files = {}, cli = CLI) {
  const dir = mkdtempSync(join(tmpdir(), 'wordscript-'));
  const children = [];
  onTestFinished(async () => {
    await Promise.all(children.map((stop) => stop('SIGKILL')));
    rmSync(dir, { recursive: true, force: true });
  });

  function write(path, content) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  for (const [path, content] of Object.entries(files)) write(path, content);

  /** Runs a command to its end. */
  function run(args, { input = '', env } = {}) {
    return new Promise((resolve) => {
      const options = { cwd: dir, env: cleanEnv(env), maxBuffer: 2 ** 28 };
      const child = execFile(process.execPath, [cli, ...args], options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      );
      child.stdin.on('error', () => {}).end(input);
    });
  }

  /** Starts a command that goes on running. It is stopped when the test ends. */
  function start(args, env) {
    const child = spawn(process.execPath, [cli, ...args], { cwd: dir, env: cleanEnv(env) });
    const closed = once(child, 'close');
    const stop = (signal = 'SIGTERM') => {
      child.kill(signal);
      return closed;
    };
    children.push(stop);
    return { child, closed, stop };
  }

  /** Starts `wordscript serve` in a process of its own, on a free port unless PORT is given. */
  async function serve(env = {}, args = []) {
    const { child, closed, stop } = start(['serve', ...args], { PORT: '0', ...env });
    const server = { output: '', pid: child.pid, stop };
    server.url = await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          server.output += chunk;
          const url = / is serving .* at (http:\S+)\n/.exec(server.output)?.[1];
          if (url) resolve(url);
        });
      }
      closed.then(() => reject(new Error(`The server stopped:\n${server.output}`)));
    });
    server.port = new URL(server.url).port;
    return server;
  }

  return { dir, path: (path) => join(dir, path), write, run, start, serve };
}
