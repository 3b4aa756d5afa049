import fc from 'fast-check';

/** Checks a property on the same cases in every run. */
export const holds = (property, numRuns = 200) => fc.assert(property, { seed: 20261221, numRuns });
