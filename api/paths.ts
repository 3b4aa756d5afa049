import type { Route } from './route.js';

export const PARAMETER = /\{(\*?)(\w+)\}/g;

export const parameterNames = (path: string): string[] => [...path.matchAll(PARAMETER)].map(([, , name]) => name);

/** The routes of each path, whatever they call its parameters. A fixed segment comes before a parameter in its place. */
export function byPath(routes: readonly Route[]): Route[][] {
  const groups = new Map<string, Route[]>();
  for (const route of routes) {
    const shape = route.path.replace(PARAMETER, (_, star: string) => (star ? '~~' : '~'));
    groups.set(shape, [...(groups.get(shape) ?? []), route]);
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
}

/** In Express's notation. */
export function patternsOf(path: string): string[] {
  const pattern = path.replace(PARAMETER, (_, star: string, name: string) => `${star || ':'}${name}`);
  return pattern.startsWith('/detect/') ? [pattern, `/api${pattern}`] : [pattern];
}
