/** Where a container's port is published, so that flushcheck reaches it and no other machine does. */
import { TargetError } from '../target-error.js';
import { LOOPBACK } from './local/local-server.js';

/** What Testcontainers has found out about the engine. */
export interface Engine {
  /** The name by which published ports are reached. Inside a container it is the gateway of Docker's bridge. */
  host: string;
  hostIps: { address: string }[];
  operatingSystem: string;
}

export interface Route {
  /** An address of the engine's machine. */
  publishOn: string;
  connectTo: string;
}

const DESKTOP_HOST = 'host.docker.internal';

/** `gateways` are the addresses that the engine's machine has in its bridge networks. */
export function routeTo({ host, hostIps, operatingSystem }: Engine, gateways: string[]): Route {
  if (['localhost', LOOPBACK].includes(host)) return { publishOn: LOOPBACK, connectTo: LOOPBACK };
  const gateway = hostIps.find(({ address }) => gateways.includes(address))?.address;
  // Its bridges lie in a virtual machine, while ports are published outside that.
  if (operatingSystem.includes('Docker Desktop')) {
    if (host === DESKTOP_HOST) return { publishOn: LOOPBACK, connectTo: host };
    if (gateway) {
      throw new TargetError(
        `In a container under Docker Desktop, set TESTCONTAINERS_HOST_OVERRIDE=${DESKTOP_HOST}.`,
      );
    }
  }
  if (gateway) return { publishOn: gateway, connectTo: gateway };
  throw new TargetError(
    `docker:IMAGE needs a Docker engine on this machine, and this one is at ${host}. Give --db a URL instead.`,
  );
}
