import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import type { Metrics } from '../metrics.js';
import { type Gateway, HttpError, type Route, route } from '../route.js';

const CHECK_MS = 3000;
const Health = z.object({ status: z.literal('ok') });

async function silentParts({ client, db, stores }: Gateway): Promise<string[]> {
  const { namespace } = client.options;
  const checks = {
    Temporal: client.withDeadline(Date.now() + CHECK_MS, () => client.workflowService.describeNamespace({ namespace })),
    'the database': db.ping(),
    'the store': Promise.all([stores.in.head('readyz'), stores.out.head('readyz')]),
  };
  const silent = Object.entries(checks).map(([name, check]) =>
    Promise.race([check.then(() => []), setTimeout(CHECK_MS, [name], { ref: false })]).catch(() => [name]),
  );
  return (await Promise.all(silent)).flat();
}

export const healthRoutes = (metrics: Metrics): Route[] => [
  route({
    method: 'get',
    path: '/healthz',
    summary: 'Whether the gateway runs',
    reply: Health,
    handle: () => ({ status: 'ok' as const }),
  }),
  route({
    method: 'get',
    path: '/readyz',
    summary: 'Whether Temporal, the database and the store answer',
    reply: Health,
    async handle(_, gateway) {
      const silent = await silentParts(gateway);
      if (silent.length > 0) throw new HttpError(503, 'unavailable', `No answer from ${silent.join(' and ')}.`);
      return { status: 'ok' as const };
    },
  }),
  route({
    method: 'get',
    path: '/metrics',
    summary: "Figures in Prometheus's format",
    gives: ['text/plain'],
    async handle({ response }) {
      response.type('text/plain; version=0.0.4').send(await metrics.text());
    },
  }),
];
