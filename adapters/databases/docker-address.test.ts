import { expect, test } from 'vitest';
import { routeTo } from './docker-address.js';

const BRIDGE = '172.17.0.1';

function route(host: string, address: string, operatingSystem = 'Ubuntu 24.04') {
  return routeTo({ host, hostIps: [{ address }], operatingSystem }, ['172.18.0.1', BRIDGE]);
}

test.for([
  ['beside the engine', 'localhost', '::1', 'Ubuntu 24.04', '127.0.0.1', '127.0.0.1'],
  ['in a container with its socket', BRIDGE, BRIDGE, 'Ubuntu 24.04', BRIDGE, BRIDGE],
  ['there, with a name for the host', 'host.docker.internal', BRIDGE, 'Ubuntu 24.04', BRIDGE, BRIDGE],
  [
    'under Docker Desktop',
    'host.docker.internal',
    '192.168.65.254',
    'Docker Desktop',
    '127.0.0.1',
    'host.docker.internal',
  ],
] as const)('%s', ([, host, address, system, publishOn, connectTo]) => {
  expect(route(host, address, system)).toEqual({ publishOn, connectTo });
});

test('an engine that is out of reach is refused, with advice', () => {
  expect(() => route('build-server', '192.0.2.7')).toThrow('is at build-server. Give --db a URL');
  expect(() => route(BRIDGE, BRIDGE, 'Docker Desktop')).toThrow('TESTCONTAINERS_HOST_OVERRIDE');
});
