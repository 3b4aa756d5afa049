import type { Route } from '../route.js';
import { brandRoutes } from './catalogue/brands.js';
import { configRoutes } from './catalogue/config.js';
import { logoRoutes } from './catalogue/logos.js';
import { profileRoutes } from './catalogue/profiles.js';

export const catalogueRoutes: Route[] = [...configRoutes, ...profileRoutes, ...brandRoutes, ...logoRoutes];
