import { isGrpcServiceError } from '@temporalio/client';
import type { Refusal } from '../media/access.js';
import { codeOf, InputError } from '../schema/errors.js';
import { HttpError } from './route.js';

const MAX_MESSAGE_LENGTH = 2000;
const NETWORK_CODES = /^(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)$/;
/** Postgres's classes for a lost connection, a lack of resources and a shutdown. */
const POSTGRES_DOWN = /^(08...|53...|57P0.)$/;
/** The driver gives these no code. */
const DRIVER_DOWN =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection)/;

const unavailable = (what: string) => ({ status: 503, code: 'unavailable', message: `${what} does not answer.` });

function knownFailure(error: unknown): Refusal | undefined {
  if (!(error instanceof Error)) return undefined;
  const { message } = error;
  if (error instanceof HttpError) return { status: error.status, code: error.code, message };
  if (error instanceof InputError) return { status: 400, code: 'invalid_request', message };
  if (error instanceof URIError)
    return { status: 400, code: 'invalid_request', message: 'The path has a bad % escape.' };
  const code = codeOf(error) ?? '';
  if (POSTGRES_DOWN.test(code) || DRIVER_DOWN.test(message)) return unavailable('The database');
  if (NETWORK_CODES.test(code) || ('syscall' in error && error.syscall === 'connect')) {
    return unavailable('The database or the store');
  }
  const cause = knownFailure(error instanceof AggregateError ? error.errors[0] : error.cause);
  return isGrpcServiceError(error) ? unavailable('Temporal') : cause;
}

/** The answer to a thrown error. An unforeseen one may hold secrets, so its text is for the log alone. */
export function failureOf(error: unknown): Refusal {
  const failure = knownFailure(error) ?? {
    status: 500,
    code: 'internal',
    message: "Something failed; the gateway's log says what.",
  };
  return { ...failure, message: failure.message.slice(0, MAX_MESSAGE_LENGTH) };
}
