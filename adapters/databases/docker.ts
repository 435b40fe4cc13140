import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError, suggest } from '../../input/input-error.js';
import { installPackages } from '../cache/npm.js';
import { TargetError } from '../target-error.js';
import { causeOf } from './cause.js';
import type { NetworkConnection } from './clients/client.js';
import type { DatabaseServer, DatabaseSource } from './database.js';
import { type Engine, type Route, routeTo } from './docker-address.js';
import { connectServer } from './network-server.js';
import { waitForServer } from './wait-for-server.js';

const TESTCONTAINERS_VERSION = '11.14.0';
const START_TIMEOUT_MS = 180_000;
const IMAGE = /^(?:[\w.-]+(?::\d+)?\/)*([\w.-]+)(?::[\w.-]+)?(?:@sha256:[\da-f]{64})?$/;
const DIALECTS = ['postgres', 'mariadb', 'mysql'] as const;

/** The part of Testcontainers' `GenericContainer` that is used here. */
interface Container {
  hostConfig: { PortBindings?: Record<string, { HostIp: string; HostPort: string }[]> };
  withEnvironment(environment: Record<string, string>): this;
  withExposedPorts(port: number): this;
  withStartupTimeout(milliseconds: number): this;
  start(): Promise<{ getMappedPort(port: number): number; stop(): Promise<unknown> }>;
}

interface Testcontainers {
  GenericContainer: new (image: string) => Container;
  getContainerRuntimeClient(): Promise<{
    info: { containerRuntime: Engine };
    container: { dockerode: { listNetworks(): Promise<Network[]> } };
  }>;
}

interface Network {
  Driver: string;
  IPAM?: { Config?: { Gateway?: string }[] | null };
}

export function dockerSource(image: string, password: string): DatabaseSource {
  const name = IMAGE.exec(image)?.[1];
  if (!name) throw new InputError('docker: must be followed by an image, as in docker:postgres:18.');
  const dialect = DIALECTS.find((candidate) => name.includes(candidate));
  if (!dialect) {
    const problem = `the name of the image "${name}" does not say which database it holds.`;
    throw new InputError(`${problem} ${suggest(name, DIALECTS)}`);
  }
  return {
    label: `docker:${image}`,
    secrets: [password],
    start: (notify) => startContainer(image, dialect, password, notify),
  };
}

async function startContainer(
  image: string,
  dialect: NetworkConnection['dialect'],
  password: string,
  notify: (message: string) => void,
): Promise<DatabaseServer> {
  // MariaDB's images accept the MYSQL_ variables too.
  const { port, variable, ...login } =
    dialect === 'postgres'
      ? { port: 5432, variable: 'POSTGRES_PASSWORD', user: 'postgres', database: 'postgres' }
      : { port: 3306, variable: 'MYSQL_ROOT_PASSWORD', user: 'root', database: '' };
  const folder = await installPackages(
    'testcontainers',
    { dependencies: { testcontainers: TESTCONTAINERS_VERSION } },
    notify,
  );
  const library: Testcontainers = createRequire(join(folder, 'package.json'))('testcontainers');
  const fail = (error: unknown): never => {
    if (error instanceof TargetError) throw error;
    throw new TargetError(`docker:${image} did not start: ${causeOf(error)}. Is a Docker engine running?`);
  };
  const { publishOn, connectTo } = await findRoute(library).catch(fail);
  const container = new library.GenericContainer(image)
    .withEnvironment({ [variable]: password })
    .withExposedPorts(port)
    .withStartupTimeout(START_TIMEOUT_MS);
  // withExposedPorts publishes on every interface, and has no option for an address.
  container.hostConfig.PortBindings = { [`${port}/tcp`]: [{ HostIp: publishOn, HostPort: '0' }] };
  notify(`Starting a container of ${image}`);
  const started = await container.start().catch(fail);
  const release = async (): Promise<void> => {
    await started.stop().catch(() => {});
  };
  try {
    const admin: NetworkConnection = {
      ...login,
      dialect,
      password,
      host: connectTo,
      port: started.getMappedPort(port),
      tls: 'off',
      allowPublicKeyRetrieval: true,
    };
    // If this times out, connectServer reports the cause.
    await waitForServer(admin, () => false);
    return await connectServer(admin, release);
  } catch (error) {
    await release();
    throw error;
  }
}

async function findRoute(library: Testcontainers): Promise<Route> {
  const { info, container } = await library.getContainerRuntimeClient();
  const bridges = (await container.dockerode.listNetworks()).filter(({ Driver }) => Driver === 'bridge');
  const gateways = bridges.flatMap(({ IPAM }) => IPAM?.Config ?? []).flatMap(({ Gateway }) => Gateway ?? []);
  return routeTo(info.containerRuntime, gateways);
}
