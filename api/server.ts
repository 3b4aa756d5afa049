import { once } from 'node:events';
import { createServer, STATUS_CODES } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Registry } from 'prom-client';
import { requireTokenOffLoopback } from '../media/access.js';
import { codeOf, InputError, messageOf } from '../schema/errors.js';
import { createApp } from './app.js';
import { LiveJobs } from './live-jobs.js';
import { createMetrics } from './metrics.js';
import type { Gateway } from './route.js';

/** How long requests under way may take once the server is closing. */
const GRACE_MS = 5000;
const EVERY_ADDRESS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

export interface Address {
  host: string;
  /** 0 takes any free one. */
  port: number;
}

/** Node would answer what it can't parse with no body. */
function refuseUnreadable(error: Error, socket: Duplex): void {
  if (!socket.writable || !codeOf(error)?.startsWith('HPE_')) return void socket.destroy();
  const status = codeOf(error) === 'HPE_HEADER_OVERFLOW' ? 431 : 400;
  const body = JSON.stringify({ error: { code: 'invalid_request', message: error.message } });
  const headers = ['Connection: close', 'Content-Type: application/json', `Content-Length: ${Buffer.byteLength(body)}`];
  socket.end([`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...headers, '', body].join('\r\n'), () => socket.destroy());
}

export async function startServer(parts: Omit<Gateway, 'live'>, { host, port }: Address, registry: Registry) {
  requireTokenOffLoopback(host, parts.settings.token);
  const metrics = createMetrics(parts.db, registry);
  const live = new LiveJobs(parts, metrics);
  // An upload may take hours, so only the headers have a time limit.
  const limits = { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: 65_000 };
  const server = createServer(limits, createApp({ ...parts, live }, metrics)).on('clientError', refuseUnreadable);
  await once(server.listen(port, host), 'listening').catch(async (error: unknown) => {
    await live.close();
    const cause = codeOf(error) === 'EADDRINUSE' ? 'it is in use; choose another with --port' : messageOf(error);
    throw new InputError(`can't listen on port ${port} of ${host}: ${cause}`);
  });
  const name = EVERY_ADDRESS[host] ?? host;
  return {
    url: `http://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`,
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      const timers = [
        setInterval(() => server.closeIdleConnections(), 50),
        setTimeout(() => server.closeAllConnections(), GRACE_MS),
      ];
      await Promise.all([live.close(), closed]);
      timers.forEach(clearTimeout);
    },
  };
}
