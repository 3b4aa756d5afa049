import { join } from 'node:path';
import { TEMPORAL_CLI } from '../infra/temporal-part.js';
import { FFMPEG } from '../media/ffmpeg-part.js';
import { TEXT_DETECTOR, TEXT_RECOGNISER } from '../models/catalogue.js';
import { inspectPart } from '../models/download/inspect.js';
import type { PartPlaces } from '../models/download/locate.js';
import { obtainParts } from '../models/download/obtain.js';
import type { Part, PartProgress, PartStatus, WorkerParts } from '../schema/parts.js';
import type { Settings } from '../schema/settings.js';

function neededParts(settings: Settings): Part[] {
  return [FFMPEG, TEXT_DETECTOR, TEXT_RECOGNISER, ...(settings.temporal.address ? [] : [TEMPORAL_CLI])];
}

function placesOf({ cache, ffmpegPath, temporalCliPath, modelFolder }: Settings): PartPlaces {
  const configured = (part: Part) => {
    if (part === FFMPEG) return ffmpegPath;
    if (part === TEMPORAL_CLI) return temporalCliPath;
    return modelFolder && join(modelFolder, part.fileName);
  };
  return { cache, configured, env: process.env };
}

/** Finds every program and model that a job needs, and downloads what is missing. */
export async function ensureParts(
  settings: Settings,
  onProgress?: (progress: PartProgress) => void,
): Promise<WorkerParts & { temporalCli?: string }> {
  const paths = await obtainParts(neededParts(settings), { ...placesOf(settings), onProgress });
  const [ffmpeg, textDetector, textRecogniser, temporalCli] = paths;
  return { ffmpeg, textDetector, textRecogniser, temporalCli };
}

/** The state of each of those parts. Downloads nothing. */
export function findParts(settings: Settings): Promise<PartStatus[]> {
  return Promise.all(neededParts(settings).map((part) => inspectPart(part, placesOf(settings))));
}
