import type { Database } from '../../db/database.js';
import type { Ffmpeg } from '../../media/ffmpeg.js';
import type { Stores } from '../../media/store.js';
import type { Settings } from '../../schema/settings.js';

/** What a worker hands to the factories of its activities. */
export interface Dependencies {
  db: Database;
  stores: Stores;
  settings: Settings;
  ffmpeg: Ffmpeg;
}
