import { InputError } from '../schema/errors.js';
import type { Settings } from '../schema/settings.js';
import { FolderStore } from './folder-store.js';
import type { Stores } from './store.js';

export function openStores({ mediaIn, mediaOut }: Settings): Stores {
  const open = (setting: string, place: string) => {
    if (/^\w+:\/\//.test(place)) throw new InputError(`${setting}: must be a folder, not ${place}`);
    return new FolderStore(place);
  };
  return { in: open('MEDIA_IN', mediaIn), out: open('MEDIA_OUT', mediaOut) };
}
