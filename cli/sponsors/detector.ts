import { PLAYER } from '../../activities/brands/detect-objects.js';
import { openYolo } from '../../models/yolo/index.js';
import { type Brand, foldName } from '../../schema/brands.js';
import { InputError } from '../../schema/errors.js';
import type { Profile } from '../../schema/profile.js';
import { DetectObjectsConfig } from '../../schema/stages/brands.js';

/** Opens the profile's own detector, if it has one: a slip in the map of classes would otherwise lose a brand unnoticed. */
export async function checkDetector(profile: Profile, brands: readonly Brand[] | undefined): Promise<void> {
  const { yolo_model, yolo_classes } = DetectObjectsConfig.parse(profile.configs.detect_objects);
  if (!yolo_model) return;
  const { classes } = await openYolo(yolo_model, 'cpu');
  const names = brands && new Set(brands.flatMap(({ name, aliases }) => [name, ...aliases].map(foldName)));
  for (const [label, target] of Object.entries(yolo_classes)) {
    if (target === PLAYER || target === 'ignore') continue;
    const place = `detect_objects.yolo_classes.${label}`;
    if (classes.length > 0 && !classes.includes(label)) throw new InputError(`${place}: the model has no such class`);
    if (names && !names.has(foldName(target))) throw new InputError(`${place}: "${target}" is not on the brand list`);
  }
}
