import type { Route } from '../route.js';

export const mediaRoutes: Route[] = [];
