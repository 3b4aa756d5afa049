import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { messageOf } from '../../schema/errors.js';

export interface Transfer {
  /** A transfer fails after this long without a byte. */
  stallMs: number;
  onBytes: (doneBytes: number, totalBytes: number) => void;
}

/** `fetch` refuses a user name and password in an address, which is how pip's settings give them. */
function request(address: URL, signal: AbortSignal): Promise<Response> {
  const url = new URL(address);
  const headers: Record<string, string> = { 'accept-encoding': 'identity' };
  if (url.username || url.password) {
    const login = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
    headers.authorization = `Basic ${Buffer.from(login).toString('base64')}`;
    url.username = url.password = '';
  }
  return fetch(url, { headers, signal });
}

/** Writes the reply to a file, and returns the address that gave it, after redirects. */
export async function fetchToFile(url: URL, path: string, { stallMs, onBytes }: Transfer): Promise<string> {
  const abort = new AbortController();
  const stall = setTimeout(() => abort.abort(), stallMs);
  try {
    const response = await request(url, abort.signal);
    if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
    const totalBytes = Number(response.headers.get('content-length') ?? 0);
    let doneBytes = 0;
    const count = async function* (chunks: AsyncIterable<Uint8Array>) {
      for await (const chunk of chunks) {
        stall.refresh();
        onBytes((doneBytes += chunk.length), totalBytes);
        yield chunk;
      }
    };
    await pipeline(count(response.body), createWriteStream(path));
    return response.url;
  } catch (error) {
    const reason = (error instanceof Error && error.cause instanceof Error && error.cause.message) || messageOf(error);
    throw new Error(abort.signal.aborted ? `no data for ${stallMs / 1000} s` : reason, { cause: error });
  } finally {
    clearTimeout(stall);
    abort.abort();
  }
}
