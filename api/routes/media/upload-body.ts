import type { Readable } from 'node:stream';
import busboy from 'busboy';
import type { Request } from 'express';
import { InputError, messageOf } from '../../../schema/errors.js';
import { MAX_UPLOAD_BYTES } from '../../../schema/requests/media.js';
import { HttpError } from '../../route.js';

const tooLarge = () => new HttpError(413, 'too_large', `An upload holds ${MAX_UPLOAD_BYTES / 2 ** 30} GiB at most.`);

const broken = (error: unknown) => new InputError(`the upload is cut short or malformed (${messageOf(error)})`);

async function* bounded(stream: Readable): AsyncIterable<Buffer> {
  let sizeBytes = 0;
  try {
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((sizeBytes += chunk.length) > MAX_UPLOAD_BYTES) break;
      yield chunk;
    }
  } catch (error) {
    throw broken(error);
  }
  if (sizeBytes > MAX_UPLOAD_BYTES) throw tooLarge();
}

function firstFileOf(request: Request): Promise<{ name?: string; stream: Readable }> {
  return new Promise((resolve, reject) => {
    const form = busboy({ headers: request.headers, defParamCharset: 'utf8', limits: { files: 1, fields: 0 } });
    form.on('file', (_, stream, { filename }) => {
      stream.on('error', () => undefined); // It may fail before it is read. Reading it then throws.
      resolve({ name: filename, stream });
    });
    form.on('error', reject).on('close', () => reject(new Error('the form holds no file')));
    request.on('error', (error) => form.destroy(error)).pipe(form);
  });
}

/** The file that a request carries: its whole body, or the first file of a form. */
export async function uploadedFile(request: Request): Promise<{ name?: string; bytes: AsyncIterable<Buffer> }> {
  if (Number(request.get('Content-Length')) > MAX_UPLOAD_BYTES) throw tooLarge();
  if (!request.is('multipart/form-data')) return { bytes: bounded(request) };
  const { name, stream } = await firstFileOf(request).catch((error: unknown) => Promise.reject(broken(error)));
  return { name, bytes: bounded(stream) };
}
