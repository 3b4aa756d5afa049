import { coverOf } from '../../../media/quads.js';
import { type Frame, samplesOf } from '../../../schema/footage.js';
import type { Appearance, Sighting } from '../../../schema/sightings.js';
import type { CompileReportConfig } from '../../../schema/stages/brands.js';
import type { Sampling } from '../../../schema/stages/frames.js';
import { bySample, groupBy } from '../../engine/blocks.js';
import type { Resolution } from '../escalation/answers.js';
import { addSample, applyRules, type Run, secondsOf } from './runs.js';
import { Tally } from './tally.js';
import { type UnlistedText, UnlistedTexts } from './unlisted.js';

export interface Findings {
  sampling: Sampling;
  frames: (block: number) => Promise<Frame[]>;
  appearances: (block: number) => Promise<Appearance[]>;
  resolutions: ReadonlyMap<string, Resolution>;
}

export interface Measures {
  gaps: (Run & { reason: string })[];
  /** Only the brands that were seen. */
  tallies: Map<string, Tally>;
  /** Most seconds first. */
  unlisted: (UnlistedText & { seconds: number })[];
}

/** A block's appearances, with what vision models named put in the place of the unread lines. */
async function resolvedIn(block: number, { appearances, resolutions }: Findings): Promise<Appearance[]> {
  const named = (await appearances(block)).flatMap((appearance): Appearance[] => {
    if (appearance.kind !== 'unresolved') return [appearance];
    const resolution = resolutions.get(appearance.name);
    if (!resolution || resolution.kind === 'nothing') return [];
    const { kind, name, source, confidence } = resolution;
    return [{ kind, name, sightings: appearance.sightings.map((sighting) => ({ ...sighting, source, confidence })) }];
  });
  return [...groupBy(named, ({ kind, name }) => `${kind} ${name}`).values()].map((group) => {
    if (group.length === 1) return group[0];
    const all = group
      .flatMap(({ sightings }) => sightings)
      .sort((a, b) => a.n - b.n || Number(b.found) - Number(a.found));
    const sightings: Sighting[] = [];
    for (const one of all)
      if (!sightings.some(({ n, box }) => n === one.n && coverOf(box, one.box) > 0.4)) sightings.push(one);
    return { ...group[0], sightings };
  });
}

async function gather(findings: Findings) {
  const [gaps, seen] = [[] as Measures['gaps'], new Map<string, Run[]>()];
  const texts = new UnlistedTexts(findings.sampling.steps);
  for (let block = 0; block < findings.sampling.blocks; block++) {
    for (const { n, gap } of await findings.frames(block)) {
      const last = gaps.at(-1);
      if (gap && last?.end === n) last.end++;
      else if (gap) gaps.push({ first: n, end: n + 1, reason: gap });
    }
    for (const appearance of await resolvedIn(block, findings)) {
      if (appearance.kind === 'unlisted') {
        texts.add(appearance);
        continue;
      }
      const runs = seen.get(appearance.name) ?? [];
      for (const { n } of appearance.sightings) addSample(runs, n);
      seen.set(appearance.name, runs);
    }
  }
  return { gaps, seen, texts };
}

/** Two passes over the blocks: the first finds the runs that count, the second adds up what was seen inside them. */
export async function measure(findings: Findings, rules: CompileReportConfig): Promise<Measures> {
  const { sampling } = findings;
  const { gaps, seen, texts } = await gather(findings);
  const tallies = new Map(
    [...seen].map(([name, runs]) => [name, new Tally(applyRules(runs, gaps, rules, sampling), sampling)]),
  );
  for (let block = 0; block < sampling.blocks; block++) {
    const brands = (await resolvedIn(block, findings)).filter(({ kind }) => kind === 'brand');
    const sightings = new Map(brands.map((brand) => [brand.name, bySample(brand.sightings)]));
    for (let [n, end] = samplesOf(block, sampling); n < end; n++) {
      const inView = [...tallies].filter(([, tally]) => tally.inView(n));
      for (const [name, tally] of inView) tally.add(n, sightings.get(name)?.get(n), inView.length);
    }
  }
  const unlisted = texts
    .groups()
    .map((text) => ({ ...text, runs: applyRules(text.runs, gaps, rules, sampling) }))
    .filter(({ runs }) => runs.length > 0)
    .map((text) => ({ ...text, seconds: text.runs.reduce((sum, run) => sum + secondsOf(run, sampling), 0) }))
    .sort((a, b) => b.seconds - a.seconds);
  return { gaps, tallies, unlisted: unlisted.slice(0, rules.max_unlisted) };
}
