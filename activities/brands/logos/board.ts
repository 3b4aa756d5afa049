import type { LogoPicture } from '../../../media/logo-picture.js';
import { blur, clamp, newPlane, type Plane, quantile, resize, sample } from './plane.js';

export type Colour = [number, number, number];

/** The line y = `middle` + `slope` × (x − ½), in shares of the crop's width and height. */
interface Edge {
  middle: number;
  slope: number;
}

const WORK_AREA_PX = 6000;
const MAX_SLOPE = 1;
const MIN_STEP = 25;

export function colourGap(one: Colour, other: Colour): number {
  return Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2);
}

function channelsOf({ width, height, data }: LogoPicture): Plane[] {
  const shrink = Math.max(1, Math.sqrt((width * height) / WORK_AREA_PX));
  const size = { width: Math.ceil(width / shrink), height: Math.ceil(height / shrink) };
  return [0, 1, 2].map((channel) => {
    const plane = newPlane(width, height);
    for (let i = 0; i < width * height; i++) plane.data[i] = data[4 * i + channel];
    return resize(plane, size);
  });
}

/** The colour with the most weight near it. */
function modeOf(colours: Colour[], weights: Float32Array): Colour {
  const weightNear = (centre: Colour) =>
    colours.reduce((sum, colour, at) => sum + weights[at] * Math.max(0, 1 - colourGap(colour, centre) / 40), 0);
  const tried = colours.filter((_, at) => at % 37 === 0).map((colour) => ({ colour, weight: weightNear(colour) }));
  return tried.reduce((best, next) => (next.weight > best.weight ? next : best)).colour;
}

/** Above 0 where a pixel is foreign to the two main colours around the crop's central edges, below 0 where it is one. */
function foreignnessOf(channels: Plane[]): Plane {
  const { width, height } = channels[0];
  const colours = Array.from(channels[0].data, (red, at): Colour => [red, channels[1].data[at], channels[2].data[at]]);
  const gapAcross = (at: number, by: number) =>
    colourGap(colours[at - by] ?? colours[at], colours[at + by] ?? colours[at]);
  const slopes = Float32Array.from(colours, (_, at) => Math.hypot(gapAcross(at, 1), gapAcross(at, width)));
  const uprights = Float32Array.from(colours, (_, at) => gapAcross(at, 1));
  const weights = blur(blur(blur({ width, height, data: uprights }))).data.map((busy, at) => {
    const [x, y] = [((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height];
    return busy * x * (1 - x) * (y * (1 - y)) ** 3;
  });
  const first = modeOf(colours, weights);
  const second = modeOf(
    colours,
    weights.map((weight, at) => weight * colourGap(colours[at], first) ** 2),
  );
  const contrast = colourGap(first, second);
  const meanWeight = weights.reduce((sum, weight) => sum + weight, 1e-9) / weights.length;
  const byColour = slopes.map((slope, at) => {
    const [one, other] = [colourGap(colours[at], first), colourGap(colours[at], second)];
    const isBlend = one + other < 1.12 * contrast && slope > 0.15 * contrast;
    const strangeness = Math.min(one, other) / (14 + 0.09 * contrast);
    return clamp(3.5 * strangeness - 2.3, -1.5, isBlend ? -0.3 : 1);
  });
  // A logo may have a third colour, so what is busy and central is never foreign.
  return { width, height, data: byColour.map((value, at) => value - Math.max(0, weights[at] / meanWeight - 0.7)) };
}

/** The straight line above (or below) the middle that has the most foreignness beyond it, if that is much. */
function edgeOf({ width, height, data }: Plane, side: 'top' | 'bottom'): Edge | undefined {
  const sums = new Float32Array(width * (height + 1));
  for (let y = 0; y < height; y++) {
    const row = side === 'top' ? y : height - 1 - y;
    for (let x = 0; x < width; x++) sums[(y + 1) * width + x] = sums[y * width + x] + data[row * width + x];
  }
  let best: Edge | undefined;
  let most = 0.06 * width * height;
  const steepest = Math.min(MAX_SLOPE * width, 1.2 * height);
  for (let rise = -Math.round(steepest); rise <= steepest; rise++) {
    for (let middle = -Math.ceil(Math.abs(rise) / 2); middle < 0.42 * height; middle++) {
      let sum = 0;
      for (let x = 0; x < width; x++) {
        sum += sums[clamp(Math.round(middle + rise * ((x + 0.5) / width - 0.5)), 0, height) * width + x];
      }
      if (sum > most) [most, best] = [sum, { middle: (middle + 0.5) / height, slope: rise / height }];
    }
  }
  return best && side === 'bottom' ? { middle: 1 - best.middle, slope: -best.slope } : best;
}

/** Whether the colour steps along most of the line, as it does at a board's edge and not where light fades. */
function isStep(channels: Plane[], { middle, slope }: Edge): boolean {
  const { width, height } = channels[0];
  const colourAt = (x: number, y: number) => channels.map((channel) => sample(channel, x, y)) as Colour;
  const gaps = Array.from({ length: width }, (_, column) => {
    const [x, y] = [column + 0.5, (middle + slope * ((column + 0.5) / width - 0.5)) * height];
    return y > 0 && y < height ? colourGap(colourAt(x, y - 2.5), colourAt(x, y + 2.5)) : 0;
  });
  return quantile(gaps, 0.45) > MIN_STEP;
}

/** 1 where a crop from footage shows what lies above or below the board, such as crowd and grass. */
export function offBoardOf(picture: LogoPicture): Plane {
  const { width, height } = picture;
  const channels = channelsOf(picture);
  const foreignness = foreignnessOf(channels);
  const [top, bottom] = (['top', 'bottom'] as const)
    .map((side) => edgeOf(foreignness, side))
    .map((edge) => (edge && isStep(channels, edge) ? edge : undefined));
  const rowOf = ({ middle, slope }: Edge, x: number) => (middle + slope * ((x + 0.5) / width - 0.5)) * height;
  const off = newPlane(width, height);
  for (let x = 0; x < width; x++) {
    const [from, to] = [top ? rowOf(top, x) : 0, bottom ? rowOf(bottom, x) : height];
    for (let y = 0; y < height; y++) off.data[y * width + x] = +(y + 0.5 < from || y + 0.5 > to);
  }
  return off;
}
