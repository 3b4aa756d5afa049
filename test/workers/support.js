import { once } from 'node:events';
import { createServer } from 'node:http';
import { after } from 'node:test';
import { sightline } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

const children = [];
after(() => children.forEach((child) => child.kill('SIGKILL')));

const linesOf = (text) => text.split('\n').slice(0, -1);

/** Runs `worker` or `inference` in a data folder of its own, until it has logged that it started. */
export async function startService(args, env) {
  const { promise, resolve } = withResolvers();
  const home = scratchFolder();
  const onStderr = (text) => {
    const line = linesOf(text).find((each) => each.endsWith(' started"}'));
    if (line) resolve(JSON.parse(line));
  };
  const run = sightline(home, args, { env: { SIGHTLINE_CORES: '1', LOG_LEVEL: 'info', ...env }, onStderr });
  children.push(run.child);
  const started = await Promise.race([promise, run.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
  return {
    ...started,
    home,
    /** Gives the exit status and the log. Its pipes close only when the processes of its pool have gone too. */
    async stop() {
      run.child.kill('SIGTERM');
      const { status, stderr } = await run;
      return { status, stderr, log: linesOf(stderr).map((line) => JSON.parse(line)) };
    },
  };
}

export function withResolvers() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

/** Takes spans over OTLP/HTTP. */
export async function startCollector() {
  const spans = [];
  const server = createServer(async (request, response) => {
    const { resourceSpans } = JSON.parse(Buffer.concat(await request.toArray()));
    spans.push(...resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans)));
    response.end('{}');
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { spans, url: `http://127.0.0.1:${server.address().port}` };
}
