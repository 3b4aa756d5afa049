import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import express, { type NextFunction, type Request, type Response, type Router } from 'express';
import { refusalOf } from '../media/access.js';
import { codeOf, InputError, messageOf } from '../schema/errors.js';
import type { Logger } from './logger.js';
import { registry } from './metrics.js';

/** How long requests in flight have to end once the server closes. */
const DRAIN_MS = 5000;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export interface ServerOptions {
  host: string;
  port: number;
  token: string | undefined;
  logger: Logger;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

/** Express's body parsers throw errors that carry a status. */
function refusalFor(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, 'invalid_request', error.message);
  const { status = 500 } = error as { status?: number };
  const code = { 413: 'too_large', 415: 'unsupported_media_type' }[status] ?? 'invalid_request';
  return status < 500 ? new Refusal(status, code, messageOf(error).slice(0, 200)) : undefined;
}

/** Serves health to anyone, and the metrics and `routes` behind the same checks as the gateway's. */
export async function startServer(
  { host, port, token, logger }: ServerOptions,
  routes?: Router,
): Promise<RunningServer> {
  const app = express().disable('x-powered-by').disable('etag');
  app.get(['/healthz', '/readyz'], (_, response) => void response.json({ status: 'ok' }));
  app.use((request, _, next) => {
    const refusal = refusalOf(request, { token });
    next(refusal && new Refusal(refusal.status, refusal.code, refusal.message));
  });
  app.get('/metrics', async (_, response) => void response.type(registry.contentType).send(await registry.metrics()));
  if (routes) app.use(routes);
  app.use((_, __, next) => next(new Refusal(404, 'not_found', 'There is no such route.')));
  app.use((error: unknown, request: Request, response: Response, next: NextFunction) => {
    if (response.headersSent) return next(error);
    const refusal = refusalFor(error);
    if (!refusal && !response.destroyed) logger.error({ err: error, path: request.path }, 'request failed');
    const { status, code, message } =
      refusal ?? new Refusal(500, 'internal', "The request failed; the server's log has the cause.");
    if (status === 401) response.set('www-authenticate', 'Bearer');
    response.status(status).json({ error: { code, message } });
  });

  const server = createServer(app);
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new InputError(
      `can't listen on ${host} port ${port} (${codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error)})`,
    );
  });
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const timers = [
        setInterval(() => server.closeIdleConnections(), 50),
        setTimeout(() => server.closeAllConnections(), DRAIN_MS),
      ];
      await new Promise((resolve) => server.close(resolve));
      timers.forEach(clearTimeout);
    },
  };
}
