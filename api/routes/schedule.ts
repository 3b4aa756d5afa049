import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { setUpJob } from '../../db/job-setup.js';
import { NewSchedule, Schedule, ScheduleId, Triggered } from '../../schema/requests/schedules.js';
import { found, type Gateway, Page, route, type Route } from '../route.js';
import { checkBrands } from './job-run.js';
import { createSchedule, findSchedule, handleOf, showSchedule, triggerSchedule } from './schedule-temporal.js';

const params = z.object({ id: ScheduleId });

const own = async (gateway: Gateway, id: string) => found(await findSchedule(gateway, id), `schedule called ${id}`);
const read = async (gateway: Gateway, id: string) => showSchedule(gateway, await own(gateway, id));

const pausing = (name: string, summary: string, action: 'pause' | 'unpause') =>
  route({
    method: 'post',
    path: `/api/schedules/{id}/${name}`,
    summary,
    params,
    reply: Schedule,
    async handle({ params: { id } }, gateway) {
      await own(gateway, id);
      await handleOf(gateway, id)[action](`Sightline was asked to ${name} it.`);
      return read(gateway, id);
    },
  });

export const scheduleRoutes: Route[] = [
  route({
    method: 'post',
    path: '/api/schedules',
    summary: 'Create a schedule that runs each new file under a prefix',
    body: NewSchedule,
    status: 201,
    reply: Schedule,
    errors: [409],
    async handle({ body: { id = randomUUID(), ...body } }, gateway) {
      await checkBrands(body.brands ?? [], gateway.stores.out);
      const { profile } = await setUpJob(gateway.db, gateway.stages, { ...body, brands: [] });
      await createSchedule(gateway, { ...body, id, profile: profile.name });
      return read(gateway, id);
    },
  }),
  route({
    method: 'get',
    path: '/api/schedules',
    summary: 'List the schedules, with their next and recent firings',
    query: Page,
    reply: z.array(Schedule),
    async handle({ query: { limit, offset } }, gateway) {
      const page: Schedule[] = [];
      let passed = 0;
      for (const id of await gateway.db.schedules.ids()) {
        const schedule = await findSchedule(gateway, id);
        if (schedule && passed++ >= offset) page.push(await showSchedule(gateway, schedule));
        if (page.length === limit) break;
      }
      return page;
    },
  }),
  route({
    method: 'get',
    path: '/api/schedules/{id}',
    summary: 'Read a schedule',
    params,
    reply: Schedule,
    handle: ({ params: { id } }, gateway) => read(gateway, id),
  }),
  pausing('pause', 'Stop a schedule from firing; a batch that runs goes on', 'pause'),
  pausing('resume', 'Let a paused schedule fire again', 'unpause'),
  route({
    method: 'post',
    path: '/api/schedules/{id}/trigger',
    summary: 'Fire a schedule now, unless a batch of it still runs',
    params,
    reply: Triggered,
    async handle({ params: { id } }, gateway) {
      await own(gateway, id);
      return triggerSchedule(gateway, id);
    },
  }),
  route({
    method: 'delete',
    path: '/api/schedules/{id}',
    summary: 'Delete a schedule; its jobs stay, and a batch that runs goes on',
    params,
    reply: z.object({ id: z.string() }),
    async handle({ params: { id } }, gateway) {
      await own(gateway, id);
      // The row goes first: a schedule that is made again under this id at once must keep its own.
      await gateway.db.transaction(async (tables) => {
        await tables.schedules.remove(id);
        await handleOf(gateway, id).delete();
      });
      return { id };
    },
  }),
];
