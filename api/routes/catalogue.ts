import type { Route } from '../route.js';

export const catalogueRoutes: Route[] = [];
