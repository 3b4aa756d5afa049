import { getJson } from '../../../media/store.js';
import type { Source } from '../../../schema/report.js';
import type { Appearance } from '../../../schema/sightings.js';
import type { Context } from '../../engine/stage.js';

export const ESCALATIONS = ['escalate_vlm', 'escalate_cloud'] as const;

/** What a vision model made of the track that these lines form. */
export interface Resolution {
  lineIds: string[];
  /** `nothing` when it saw that this is no sponsor. */
  kind: Exclude<Appearance['kind'], 'unresolved'> | 'nothing';
  name: string;
  confidence: number;
  source: Source;
}

export const resolutionsKey = (folder: string): string => `${folder}/resolutions.json`;

/** What the escalation stages among a stage's inputs resolved, by line. */
export async function readResolutions({ inputs, stores }: Context): Promise<Map<string, Resolution>> {
  const folders = ESCALATIONS.flatMap((stage) => inputs[stage]?.key ?? []);
  const lists = await Promise.all(folders.map((folder) => getJson<Resolution[]>(stores.out, resolutionsKey(folder))));
  return new Map(lists.flat().flatMap((resolution) => resolution.lineIds.map((id) => [id, resolution])));
}
