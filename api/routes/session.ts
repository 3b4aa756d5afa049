import { SESSION_COOKIE, sessionOf } from '../../media/access.js';
import { type Route, route } from '../route.js';

const COOKIE = { httpOnly: true, sameSite: 'strict' } as const;

export const sessionRoutes: Route[] = [
  route({
    method: 'post',
    path: '/api/session',
    summary: 'Trade the token for a cookie, for EventSource and media tags, which can send no header',
    status: 204,
    handle({ request, response }, { settings: { token } }) {
      const secure = request.headers.origin?.startsWith('https:');
      if (token) response.cookie(SESSION_COOKIE, sessionOf(token), { ...COOKIE, secure });
    },
  }),
  route({
    method: 'delete',
    path: '/api/session',
    summary: 'Drop the cookie',
    status: 204,
    handle: ({ response }) => void response.clearCookie(SESSION_COOKIE, COOKIE),
  }),
];
