import type { Tools } from '../activities/engine/stage.js';
import { doWork } from '../activities/engine/work.js';
import { Ffmpeg } from '../media/ffmpeg.js';
import { openStores } from '../media/folder-store.js';
import { Models } from '../models/models.js';
import { codeOf, InputError, messageOf } from '../schema/errors.js';
import type { FromProcess, ToProcess } from './pool-protocol.js';

const answer = (message: FromProcess) => process.connected && process.send?.(message);

function describe(error: unknown) {
  const diskFull = codeOf(error) === 'ENOSPC' || /No space left on device/.test(messageOf(error));
  return {
    message: diskFull ? 'the disk is full; make room and run again, and what was finished is reused' : messageOf(error),
    badInput: diskFull || error instanceof InputError,
    stack: error instanceof Error ? error.stack : undefined,
  };
}

let tools: Tools;
let current = new AbortController();

process.on('message', (message: ToProcess) => {
  if ('setUp' in message) {
    const { settings, parts } = message.setUp;
    tools = {
      settings,
      stores: openStores(settings),
      ffmpeg: new Ffmpeg(parts.ffmpeg),
      models: new Models(parts, settings.device),
    };
    answer({ result: { stats: {}, notes: [] } });
  } else if ('abort' in message) {
    current.abort();
  } else {
    current = new AbortController();
    doWork(tools, message.work, current.signal).then(
      (result) => answer({ result, residentBytes: process.memoryUsage.rss() }),
      (error: unknown) => answer({ error: describe(error) }),
    );
  }
});

process.on('disconnect', () => process.exit());
