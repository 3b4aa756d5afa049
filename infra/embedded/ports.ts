import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { LOOPBACK } from './protocol.js';

async function occupy(port: number): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).listen(port, LOOPBACK);
  await once(server, 'listening');
  return server;
}

/** Free loopback ports: the folder's last ones where possible, so that links and reconnecting clients still work. */
export async function choosePorts(folder: string, count: number): Promise<number[]> {
  const path = join(folder, 'ports');
  const last = (await readFile(path, 'utf8').catch(() => '')).split(' ').map(Number);
  const servers = await Promise.all(
    Array.from({ length: count }, (_, index) => occupy(last[index] || 0).catch(() => occupy(0))),
  );
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  await writeFile(path, ports.join(' '));
  return ports;
}
