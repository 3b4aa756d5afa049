import pLimit from 'p-limit';
import { evidencePicture } from '../../../media/annotate.js';
import { encodeJpeg } from '../../../media/picture.js';
import { scaleQuad } from '../../../media/quads.js';
import { fingerprint, type ObjectStore } from '../../../media/store.js';
import { foldName } from '../../../schema/brands.js';
import type { Sighting } from '../../../schema/sightings.js';
import { bySample } from '../../engine/blocks.js';
import type { Footage } from '../../frames/footage.js';

const SIDE_PX = 1280;

/** The evidence pictures of one report. Drawn ones are kept beside the frames, since a changed list needs most again. */
export class Evidence {
  private readonly wanted: (Pick<Sighting, 'n' | 'box'> & { path: string })[] = [];

  constructor(
    private readonly footage: Footage,
    private readonly store: ObjectStore,
  ) {}

  /** Gives the picture's path within the report's folder. Only plain letters and digits of `name` get into it. */
  ask(name: string, { n, box }: Sighting): string {
    const slug =
      foldName(name)
        .replace(/[^a-z0-9]/g, '')
        .slice(0, 40) || 'brand';
    const path = `evidence/${String(this.wanted.length + 1).padStart(4, '0')}-${slug}.jpg`;
    this.wanted.push({ n, box, path });
    return path;
  }

  private async writeFrame(folder: string, n: number, pictures: typeof this.wanted): Promise<void> {
    let frame;
    for (const { box, path } of pictures) {
      const key = `${this.footage.key}/evidence/${n}-${fingerprint(box)}.jpg`;
      if (!(await this.store.head(key))) {
        frame ??= await this.footage.best(n);
        const inFrame = scaleQuad(box, frame.width / this.footage.sampling.display.width);
        await this.store.put(key, await encodeJpeg(await evidencePicture(frame, inFrame, SIDE_PX)));
      }
      await this.store.copy(key, `${folder}/${path}`);
    }
  }

  /** This stage has the cores to itself, and sharp works on threads of its own, so a few frames are drawn at once. */
  async writeTo(folder: string): Promise<void> {
    const limit = pLimit(3);
    await Promise.all(
      [...bySample(this.wanted)].map(([n, pictures]) => limit(() => this.writeFrame(folder, n, pictures))),
    );
  }
}
