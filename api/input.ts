import { promisify } from 'node:util';
import express, { type Request, type Response } from 'express';
import { InputError, messageOf, parseInput } from '../schema/errors.js';
import { HttpError, type Route } from './route.js';

const MAX_BODY_MB = 16;
const MAX_DEPTH = 32;
/** Postgres refuses both. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

const parseJson = promisify(express.json({ limit: `${MAX_BODY_MB}mb`, strict: false, type: () => true }));

/** Refuses what JSON can say but the database or a plain object can't hold. */
function requireStorable(value: unknown, path: string[]): void {
  const refuse = (fault: string) => {
    throw new InputError(`${path.join('.') || 'body'}: ${fault}`);
  };
  if (typeof value === 'string' && UNSTORABLE.test(value)) refuse('holds a NUL or half a surrogate pair');
  if (typeof value === 'number' && !Number.isFinite(value)) refuse('is too large a number');
  if (typeof value !== 'object' || value === null) return;
  if (path.length >= MAX_DEPTH) refuse(`is nested more than ${MAX_DEPTH} deep`);
  for (const [key, inner] of Object.entries(value)) {
    if (key === '__proto__' || UNSTORABLE.test(key)) refuse(`can't have the key ${JSON.stringify(key)}`);
    requireStorable(inner, [...path, key]);
  }
}

async function readJson(request: Request, response: Response): Promise<unknown> {
  if (!request.headers['transfer-encoding'] && !Number(request.headers['content-length'])) return {};
  if (!request.is(['json', '+json'])) {
    throw new HttpError(415, 'unsupported_media_type', 'Send the body with "Content-Type: application/json".');
  }
  await parseJson(request, response).catch((error: Error & { status?: number }) => {
    if (error.status === 413) throw new HttpError(413, 'too_large', `The body is larger than ${MAX_BODY_MB} MB.`);
    if (error.status === 415) throw new HttpError(415, 'unsupported_media_type', messageOf(error));
    throw new HttpError(400, 'invalid_json', `The body is not JSON: ${messageOf(error)}`);
  });
  return request.body;
}

function readParams({ params }: Route, request: Request): unknown {
  const given = Object.entries(request.params).map(([name, value]) => [name, [value].flat().join('/')] as const);
  const values = Object.fromEntries(given);
  try {
    requireStorable(values, []);
    return params ? parseInput(params, values, '') : values;
  } catch (error) {
    throw error instanceof InputError
      ? new HttpError(404, 'not_found', `Nothing is at this path (${error.message}).`)
      : error;
  }
}

/** The parts of a request, as its route declares them. */
export async function readInput(route: Route, request: Request, response: Response) {
  const params = readParams(route, request);
  const sent = route.body && !(route.takes && !request.is('json')) ? await readJson(request, response) : undefined;
  requireStorable(request.query, ['query']);
  requireStorable(sent, []);
  const query = route.query && parseInput(route.query, { ...request.query }, 'query');
  const isObject = typeof sent === 'object' && sent !== null && !Array.isArray(sent);
  const body = route.body && sent !== undefined ? parseInput(route.body, sent, isObject ? '' : 'body') : undefined;
  return { params, query, body, request, response };
}
