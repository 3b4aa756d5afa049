import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';

const SQUASH = fileURLToPath(new URL('../../shared/media/sports/squash', import.meta.url));

/** Marks on the players' clothes, which are labelled in only some of their frames, and a class that names no brand. */
const NOT_COURT_LOGOS = new Set(['CIB_logo', 'princeton_logo', 'nike_logo', 'molifang_logo', 'Logos']);

/** Each rule picks one of a logo's labelled instances, which come smallest first. */
const RULES = {
  median: (instances) => instances[instances.length >> 1],
  upper_quartile: (instances) => instances[Math.floor(instances.length * 0.75)],
  largest: (instances) => instances.at(-1),
};

/** A YOLO line holds a polygon, or with just four numbers a box's centre and size. */
function boxOf(numbers, frame) {
  const [x, y, width, height] = numbers;
  const points = numbers.length === 4 ? [x - width / 2, y - height / 2, x + width / 2, y + height / 2] : numbers;
  const xs = points.filter((_, i) => i % 2 === 0).map((share) => share * frame.width);
  const ys = points.filter((_, i) => i % 2 === 1).map((share) => share * frame.height);
  const [left, top] = [Math.floor(Math.min(...xs)), Math.floor(Math.min(...ys))];
  return { left, top, width: Math.ceil(Math.max(...xs)) - left, height: Math.ceil(Math.max(...ys)) - top };
}

const linesOf = async (path) => (await readFile(path, 'utf8')).split(/\r?\n/).filter((line) => line.trim());

async function readFrames() {
  const classes = await linesOf(join(SQUASH, 'classes.txt'));
  const frames = [];
  for (const file of (await readdir(join(SQUASH, 'images'))).sort()) {
    const [stem, path] = [parse(file).name, join(SQUASH, 'images', file)];
    const { width, height } = await sharp(path).metadata();
    const labels = (await linesOf(join(SQUASH, 'labels', `${stem}.txt`)))
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter(([index]) => !NOT_COURT_LOGOS.has(classes[index]))
      .map(([index, ...numbers]) => ({ name: classes[index], box: boxOf(numbers, { width, height }) }));
    frames.push({ stem, path, width, height, labels });
  }
  return frames;
}

function isWhole({ frame, box: { left, top, width, height } }) {
  return left > 2 && top > 2 && left + width < frame.width - 2 && top + height < frame.height - 2;
}

/**
 * Writes one crop per court logo and a brands.csv into `folder`. The crop is the bounding box of the instance that
 * `rule` picks by area (`median`, `upper_quartile` or `largest`) among those that the frame's edge does not cut.
 * Brands keep their class names, such as `head_logo`, which no board spells, so reading does not find them.
 */
export async function writeSquashList(folder, rule = 'median') {
  if (!Object.hasOwn(RULES, rule)) throw new Error(`The rule is one of ${Object.keys(RULES).join(', ')}, not ${rule}.`);
  const frames = await readFrames();
  const instances = frames
    .flatMap((frame) => frame.labels.map((label) => ({ ...label, frame })))
    .filter(isWhole)
    .sort((a, b) => a.box.width * a.box.height - b.box.width * b.box.height);
  await mkdir(folder, { recursive: true });
  const brands = [];
  for (const name of [...new Set(instances.map((instance) => instance.name))].sort()) {
    const { frame, box } = RULES[rule](instances.filter((instance) => instance.name === name));
    const logo = join(folder, `${name}.png`);
    await sharp(frame.path).extract(box).toFile(logo);
    const shownIn = frames.filter(({ labels }) => labels.some((label) => label.name === name));
    brands.push({ name, logo, exampleStem: frame.stem, labelledStems: shownIn.map(({ stem }) => stem) });
  }
  const list = join(folder, 'brands.csv');
  await writeFile(list, ['name,logos', ...brands.map(({ name }) => `${name},${name}.png`), ''].join('\n'));
  return { list, images: join(SQUASH, 'images'), stems: frames.map(({ stem }) => stem), brands };
}

/**
 * Scores by brand and frame, leaving out for each brand the frame that its crop came from.
 * `right`, `missed` and `false` are counts; `faults` names each miss and each false find.
 */
export function scoreSquash({ stems, brands }, foundByImage) {
  const counts = { right: 0, missed: 0, false: 0 };
  const faults = [];
  for (const { name, exampleStem, labelledStems } of brands) {
    for (const stem of stems) {
      const [isLabelled, isFound] = [labelledStems.includes(stem), foundByImage.get(stem)?.has(name) ?? false];
      if (stem === exampleStem || !(isLabelled || isFound)) continue;
      const kind = isLabelled ? (isFound ? 'right' : 'missed') : 'false';
      counts[kind]++;
      if (kind !== 'right') faults.push({ kind, name, stem });
    }
  }
  const shareRight = (wrong) => (counts.right === 0 ? 0 : counts.right / (counts.right + wrong));
  return { recall: shareRight(counts.missed), precision: shareRight(counts.false), ...counts, faults };
}
