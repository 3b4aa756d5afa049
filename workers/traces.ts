import { createHash, randomBytes } from 'node:crypto';
import { type Attributes, ROOT_CONTEXT, SpanStatusCode, trace, TraceFlags } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';

/** A span that ends now. */
export interface EndedSpan {
  jobId: string;
  /** Undefined for the span of the whole job. */
  stage?: string;
  startMs: number;
  attributes: Attributes;
  error?: string;
}

const EXPORT_MS = 3000;

const randomId = (bytes: number) => randomBytes(bytes).toString('hex');

/** Both come from the job's id, so that workers on any host add to the same trace without sharing anything. */
const idsOf = (jobId: string) => ({
  traceId: jobId.replaceAll('-', ''),
  spanId: createHash('sha256').update(jobId).digest('hex').slice(0, 16),
});

/** Exports to where the standard `OTEL_EXPORTER_OTLP_*` variables say. */
export function openTraces() {
  let root: ReturnType<typeof idsOf> | undefined;
  const provider = new NodeTracerProvider({
    resource: resourceFromAttributes({ 'service.name': 'sightline' }).merge(
      detectResources({ detectors: [envDetector] }),
    ),
    idGenerator: {
      generateTraceId: () => root?.traceId ?? randomId(16),
      generateSpanId: () => root?.spanId ?? randomId(8),
    },
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ timeoutMillis: EXPORT_MS }))],
  });
  const tracer = provider.getTracer('sightline');
  return {
    add({ jobId, stage, startMs, attributes, error }: EndedSpan): void {
      const ids = idsOf(jobId);
      root = stage ? undefined : ids;
      const parent = stage
        ? trace.setSpanContext(ROOT_CONTEXT, { ...ids, traceFlags: TraceFlags.SAMPLED })
        : ROOT_CONTEXT;
      const span = tracer.startSpan(
        stage ?? 'job',
        { startTime: new Date(startMs), attributes: { 'sightline.job_id': jobId, ...attributes } },
        parent,
      );
      if (error) span.setStatus({ code: SpanStatusCode.ERROR, message: error });
      span.end(new Date());
    },
    /** Sends what is left. */
    close: () => provider.shutdown(),
  };
}
