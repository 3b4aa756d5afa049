import type { Request } from 'express';
import { z } from 'zod';
import { pictureTypeOf } from '../../../media/picture-type.js';
import { fingerprint } from '../../../media/store.js';
import { InputError } from '../../../schema/errors.js';
import { BrandReply, LogoId, logoKey, MAX_LOGO_MB } from '../../../schema/requests/brands.js';
import { found, HttpError, type Route, route } from '../../route.js';
import { brandOf, editBrand } from './brand-edits.js';

const PICTURES = ['image/png', 'image/jpeg', 'image/webp', 'image/svg+xml', 'application/octet-stream'];
const params = z.object({ id: z.uuid(), logo: LogoId });

async function readPicture(request: Request): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_LOGO_MB * 2 ** 20) break;
    chunks.push(chunk);
  }
  if (size > MAX_LOGO_MB * 2 ** 20) {
    request.resume();
    throw new HttpError(413, 'too_large', `A logo can have at most ${MAX_LOGO_MB} MB.`);
  }
  if (size === 0) throw new InputError('Send the picture itself as the body.');
  return Buffer.concat(chunks);
}

const keyAmong = (logos: string[], id: string) =>
  found(
    logos.find((key) => key === logoKey(id)),
    `logo ${id} of that brand`,
  );

export const logoRoutes: Route[] = [
  route({
    method: 'post',
    path: '/api/brands/{id}/logos',
    summary: "Add an example picture of a brand's logo",
    params: params.pick({ id: true }),
    takes: PICTURES,
    status: 201,
    reply: BrandReply,
    async handle({ params, request }, { db, stores, checkLogo }) {
      await brandOf(db, params.id);
      const bytes = await readPicture(request);
      const key = logoKey(fingerprint(bytes));
      if (!(await stores.out.head(key))) {
        await checkLogo(bytes);
        await stores.out.put(key, bytes);
      }
      return editBrand(db, params.id, (brand) => ({ ...brand, logos: [...brand.logos, key] }));
    },
  }),

  route({
    method: 'get',
    path: '/api/brands/{id}/logos/{logo}',
    summary: 'Get an example picture',
    params,
    gives: PICTURES,
    async handle({ params, response }, { db, stores }) {
      const key = keyAmong((await brandOf(db, params.id)).logos, params.logo);
      found(await stores.out.head(key), `file ${key} in MEDIA_OUT`);
      const bytes = await stores.out.get(key);
      // An SVG may hold a script.
      response.set({ 'Content-Security-Policy': "sandbox; default-src 'none'; style-src 'unsafe-inline'" });
      response.type(await pictureTypeOf(bytes)).send(bytes);
    },
  }),

  route({
    method: 'delete',
    path: '/api/brands/{id}/logos/{logo}',
    summary: 'Take an example picture from a brand; its file stays for the jobs that used it',
    params,
    reply: BrandReply,
    handle: ({ params }, { db }) =>
      editBrand(db, params.id, (brand) => {
        const dropped = keyAmong(brand.logos, params.logo);
        return { ...brand, logos: brand.logos.filter((key) => key !== dropped) };
      }),
  }),
];
