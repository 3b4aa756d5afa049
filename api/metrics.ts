import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Database } from '../db/database.js';

export type Metrics = ReturnType<typeof createMetrics>;

/** The gateway's own figures. `text` gives them along with those of the process. */
export function createMetrics(db: Database, ofProcess: Registry) {
  const own = new Registry();
  const registers = [own];
  new Gauge({
    name: 'sightline_jobs',
    help: 'Jobs in the database.',
    labelNames: ['kind', 'status'],
    registers,
    async collect() {
      const counts = await db.jobs.counts().catch(() => []); // The other figures matter most when the database is down.
      this.reset();
      for (const { kind, status, count } of counts) this.set({ kind, status }, count);
    },
  });
  return {
    requestSeconds: new Histogram({
      name: 'sightline_http_request_seconds',
      help: 'Time from a request to the end of its answer.',
      labelNames: ['method', 'route', 'status'],
      buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
      registers,
    }),
    listeners: new Gauge({ name: 'sightline_sse_listeners', help: 'Open event streams.', registers }),
    queries: new Counter({
      name: 'sightline_temporal_queries_total',
      help: 'Workflow queries sent to Temporal.',
      labelNames: ['query'],
      registers,
    }),
    text: async () => (await Promise.all([ofProcess.metrics(), own.metrics()])).join('\n'),
  };
}
