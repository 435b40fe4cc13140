/** An account with caching_sha2_password, on Oracle MySQL without TLS. */
import { afterAll, beforeEach, expect, test } from 'vitest';
import { exportedTestOf, harness, workerOf } from '../../testing/connecting.js';
import { missingServer, queryOnce, start } from '../../testing/databases.js';
import { skipFor } from '../../testing/requires.js';
import { missingTools } from '../orms/jpa/testing/missing-tools.js';
import type { NetworkConnection } from './clients/client.js';
import type { DatabaseServer } from './database.js';

const LOGIN = { user: 'hashed', password: 'hunter2' };
const BOTH_WAYS_OUT = /sslmode.* allowPublicKeyRetrieval=true/;

let server: DatabaseServer | undefined;
let admin: NetworkConnection;

beforeEach(async (context) => {
  if (server) return;
  const missing = await missingServer('mysql');
  if (missing) skipFor(context, missing);
  server = await start('mysql');
  admin = (await server.createStore()).connection as NetworkConnection;
  const { user, password } = LOGIN;
  await queryOnce(admin, `CREATE USER ${user} IDENTIFIED WITH caching_sha2_password BY '${password}'`);
  await queryOnce(admin, `GRANT ALL ON *.* TO ${user}`);
});
afterAll(() => server?.stop());

/** A login that the server has cached needs no key. */
const emptyCache = (): Promise<unknown> => queryOnce(admin, 'FLUSH PRIVILEGES');

test('a URL has to ask for the key', async () => {
  const url = `mysql://${LOGIN.user}:${LOGIN.password}@127.0.0.1:${admin.port}`;
  await emptyCache();
  await expect(start(url)).rejects.toThrow(BOTH_WAYS_OUT);
  const allowed = await start(`${url}?allowPublicKeyRetrieval=true`);
  expect((await allowed.createStore()).connection).toMatchObject({ allowPublicKeyRetrieval: true });
  await allowed.stop();
});

let databases = 0;
test.for([
  { client: 'the harness', connect: harness, refusal: BOTH_WAYS_OUT },
  { client: 'the typeorm worker', connect: workerOf('typeorm'), refusal: /TLS.*allowPublicKeyRetrieval/ },
  { client: 'the mikro-orm worker', connect: workerOf('mikro-orm'), refusal: BOTH_WAYS_OUT },
  { client: 'the Java worker', connect: workerOf('eclipselink'), refusal: BOTH_WAYS_OUT },
  { client: 'the Python worker', connect: workerOf('sqlalchemy'), refusal: BOTH_WAYS_OUT },
  { client: 'a mikro-orm test', connect: exportedTestOf('mikro-orm'), refusal: BOTH_WAYS_OUT },
  { client: 'a Java test', connect: exportedTestOf('eclipselink'), refusal: /RSA public key/ },
  // PyMySQL cannot read the stand-in that it is given for a key.
  { client: 'a Python test', connect: exportedTestOf('sqlalchemy'), refusal: /TypeError/ },
])('$client retrieves the key only if it may', async ({ client, connect, refusal }, context) => {
  const missing = client.includes('Java') && (await missingTools());
  if (missing) skipFor(context, missing);
  const database = `empty_${databases++}`;
  await queryOnce(admin, `CREATE DATABASE ${database}`);
  await emptyCache();
  const connection = { ...admin, ...LOGIN, database };
  await expect(connect({ ...connection, allowPublicKeyRetrieval: undefined })).rejects.toThrow(refusal);
  await connect({ ...connection, allowPublicKeyRetrieval: true });
});
