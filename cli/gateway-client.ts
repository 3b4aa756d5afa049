import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, InputError, messageOf } from '../schema/errors.js';
import { readSettings } from '../schema/settings.js';

const DEFAULT_URL = 'http://127.0.0.1:8080';
const CALL_TIMEOUT_MS = 60_000;

const Announcement = z.object({ url: z.string(), pid: z.int().positive() });
const ErrorReply = z.object({ error: z.object({ message: z.string() }) });

/** The gateway gave no answer, or can't serve for now. The same request may succeed later. */
export class GatewayAway extends InputError {}

export interface GatewayClient {
  url: string;
  call<Reply>(method: string, path: string, body?: unknown): Promise<Reply>;
  /** Gives a successful response with its body unread. */
  open(path: string, init?: RequestInit & { headers?: Record<string, string> }): Promise<Response>;
}

/** Where `sightline serve` runs on this data folder. One that was killed leaves its file behind. */
function announcedUrl(home: string): string | undefined {
  let announced: z.infer<typeof Announcement> | undefined;
  try {
    announced = Announcement.parse(JSON.parse(readFileSync(join(home, 'gateway.json'), 'utf8')));
    process.kill(announced.pid, 0);
    return announced.url;
  } catch (error) {
    return codeOf(error) === 'EPERM' ? announced?.url : undefined;
  }
}

function baseOf(address: string): string {
  const full = address.includes('://') ? address : `http://${address}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new InputError(`The gateway's address must look like ${DEFAULT_URL}, not "${address}".`);
  return `${url.origin}${url.pathname.replace(/\/+$/, '')}`;
}

function causeOf(error: unknown): string {
  const cause = error instanceof Error ? (error.cause ?? error) : error;
  return codeOf(cause) ?? messageOf(cause);
}

/** Finds the gateway at `address`, else at `SIGHTLINE_URL`, else by the data folder, else on its default port. */
export function connectGateway(address?: string): GatewayClient {
  const { home, token } = readSettings();
  const url = baseOf(address || process.env.SIGHTLINE_URL || announcedUrl(home) || DEFAULT_URL);
  if (token && !/^[ -~]+$/.test(token)) throw new InputError('SIGHTLINE_TOKEN: must be printable ASCII');

  const open: GatewayClient['open'] = async (path, init) => {
    const headers = { ...init?.headers, ...(token && { authorization: `Bearer ${token}` }) };
    const response = await fetch(`${url}${path}`, { ...init, headers }).catch((error: unknown) => {
      throw new GatewayAway(`No gateway answers at ${url} (${causeOf(error)}). Run "sightline serve", or give --url.`);
    });
    if (response.ok) return response;
    const reply = ErrorReply.safeParse(await response.json().catch(() => undefined));
    const message = reply.data?.error.message ?? `${url} answered with status ${response.status}.`;
    if (response.status >= 502) throw new GatewayAway(message);
    throw new InputError(response.status === 401 ? `${message} Set SIGHTLINE_TOKEN to the gateway's.` : message);
  };

  return {
    url,
    open,
    async call<Reply>(method: string, path: string, body?: unknown) {
      const response = await open(path, {
        method: method.toUpperCase(),
        signal: AbortSignal.timeout(CALL_TIMEOUT_MS),
        ...(body !== undefined && { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }),
      });
      if (response.status === 204) return undefined as Reply;
      return (await response.json().catch(() => {
        throw new InputError(`${url} did not answer as a Sightline gateway does.`);
      })) as Reply;
    },
  };
}
