import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { InputError } from '../schema/errors.js';

export interface Refusal {
  status: number;
  code: string;
  message: string;
}

export const OPEN_PATHS = ['/healthz', '/readyz'];
export const SESSION_COOKIE = 'sightline_session';

export function isLoopback(host: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(host.toLowerCase()) || (isIPv4(host) && host.startsWith('127.'));
}

export function requireTokenOffLoopback(host: string, token: string | undefined): void {
  if (token || isLoopback(host)) return;
  throw new InputError(`--host ${host}: other machines could reach this address, so SIGHTLINE_TOKEN must be set`);
}

/** What the cookie holds. A browser sends cookies to every port of a host, so it is not the token itself. */
export const sessionOf = (token: string): string => createHmac('sha256', token).update(SESSION_COOKIE).digest('hex');

const digest = (text: string) => createHash('sha256').update(text).digest();
const isSame = (given: string, secret: string) => timingSafeEqual(digest(given), digest(secret));
const urlOf = (text: string) => (URL.canParse(text) ? new URL(text) : undefined);

function showsToken({ headers }: IncomingMessage, token: string): boolean {
  if (headers.authorization) return isSame(/^Bearer +(.+)$/i.exec(headers.authorization)?.[1] ?? '', token);
  const expected = `${SESSION_COOKIE}=${sessionOf(token)}`;
  return (headers.cookie ?? '').split(';').some((cookie) => isSame(cookie.trim(), expected));
}

/** Following a link is let through, since the page that holds the link learns nothing from it. */
function isFromAnotherSite({ headers, method }: IncomingMessage): boolean {
  const site = headers['sec-fetch-site'];
  if (site === 'same-origin') return false; // Only the browser sets this, and it holds behind a proxy that rewrites Host.
  if (headers.origin !== undefined) {
    const origin = urlOf(headers.origin);
    return !origin?.host || origin.host !== urlOf(`${origin.protocol}//${headers.host}`)?.host;
  }
  const followsLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
  return site !== undefined && site !== 'none' && !followsLink;
}

/** With a token any Host will do: a site whose name is made to point here has neither the token nor the cookie. */
export function refusalOf(request: IncomingMessage, { token }: { token?: string }): Refusal | undefined {
  if (!token && !isLoopback(request.headers.host?.replace(/:\d+$/, '') ?? '')) {
    const message = 'Without SIGHTLINE_TOKEN, the Host must be localhost or a loopback address.';
    return { status: 403, code: 'forbidden_host', message };
  }
  if (isFromAnotherSite(request)) {
    return { status: 403, code: 'forbidden_origin', message: 'Requests from other web sites are refused.' };
  }
  if (!token || OPEN_PATHS.includes(request.url?.split('?')[0] ?? '') || showsToken(request, token)) return undefined;
  return { status: 401, code: 'unauthorized', message: 'Send the token as "Authorization: Bearer TOKEN".' };
}
