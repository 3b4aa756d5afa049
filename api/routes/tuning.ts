import type { Route } from '../route.js';

export const tuningRoutes: Route[] = [];
