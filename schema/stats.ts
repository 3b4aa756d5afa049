/** Counts and times that a stage reports, by name. */
export type Stats = Record<string, number>;

export function addStats(total: Stats, more: Stats): Stats {
  for (const [name, value] of Object.entries(more)) total[name] = (total[name] ?? 0) + value;
  return total;
}
