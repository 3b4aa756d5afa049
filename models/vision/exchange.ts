import type { Fetch } from './types.js';

const MAX_BODY_BYTES = 4 * 1024 * 1024;

/** Why a call gave no result. */
export type Fault =
  | { kind: 'status'; status: number; headers: Headers; body: string }
  | { kind: 'timeout'; seconds: number }
  | { kind: 'connection'; code: string }
  | { kind: 'unreadable' };

/** Undefined when the body is too long. */
async function readBody(response: Response): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    bytes += chunk.length;
    if (bytes > MAX_BODY_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function connectionCode(error: unknown): string {
  const { code } = (error instanceof Error ? (error.cause ?? {}) : {}) as { code?: unknown };
  return typeof code === 'string' ? code : 'no connection';
}

/**
 * Runs an SDK call on a `fetch` that makes all five SDKs fail alike. On their own, Ollama's can't be aborted and
 * prints to standard output, two drop `retry-after`, and some stop the clock once the headers are in.
 * A redirect is not followed, as it would carry the picture, and Gemini's key, to another address.
 */
export async function exchange<Result>(
  call: (fetch: Fetch) => Promise<Result>,
  timeoutSeconds: number,
  signal?: AbortSignal,
): Promise<{ result: Result } | { fault: Fault }> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const stop = () => controller.abort();
  const timer = setTimeout(stop, timeoutSeconds * 1000);
  signal?.addEventListener('abort', stop);

  let fault: Fault = { kind: 'unreadable' };
  const guardedFetch: Fetch = async (url, init) => {
    try {
      const response = await fetch(url, { ...init, signal: controller.signal, redirect: 'manual' });
      const { ok, status, headers } = response;
      const body = await readBody(response);
      if (ok && body) return new Response(body, { headers: { 'content-type': 'application/json' } });
      if (!ok) fault = { kind: 'status', status, headers, body: body ?? '' };
    } catch (error) {
      fault = controller.signal.aborted
        ? { kind: 'timeout', seconds: timeoutSeconds }
        : { kind: 'connection', code: connectionCode(error) };
    }
    throw new Error('The call failed');
  };

  try {
    return { result: await call(guardedFetch) };
  } catch {
    signal?.throwIfAborted();
    return { fault };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}
