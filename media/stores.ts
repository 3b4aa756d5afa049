import { InputError } from '../schema/errors.js';
import type { Settings } from '../schema/settings.js';
import { FolderStore } from './folder-store.js';
import { S3Store } from './s3-store.js';
import { isKey, type ObjectStore, type Stores } from './store.js';

export function openStores({ mediaIn, mediaOut, s3Endpoint }: Settings): Stores {
  function open(setting: string, place: string): ObjectStore {
    if (!/^\w+:\/\//.test(place)) return new FolderStore(place);
    const [, bucket, prefix = ''] = /^s3:\/\/([\w.-]+)(?:\/(.*?))?\/*$/.exec(place) ?? [];
    if (!bucket || (prefix && !isKey(prefix)))
      throw new InputError(`${setting}: must be a folder or s3://bucket/prefix`);
    return new S3Store(bucket, prefix && `${prefix}/`, s3Endpoint);
  }
  return { in: open('MEDIA_IN', mediaIn), out: open('MEDIA_OUT', mediaOut) };
}
