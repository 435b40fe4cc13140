import { expect, test } from 'vitest';
import { InputError } from '../../input/input-error.js';
import { redact } from './redact.js';
import { databaseSource } from './registry.js';

function refusal(argument: string): string {
  try {
    databaseSource(argument);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return (error as InputError).message;
  }
  return expect.fail('the argument was accepted');
}

test.each([
  ['postgre', 'unknown database "postgre". Did you mean "postgres"?'],
  ['SQLite', 'Did you mean "sqlite"?'],
  ['constructor', 'unknown database "constructor"'],
  ['docker:', 'must be followed by an image'],
  ['docker:maria:11', 'Did you mean "mariadb"?'],
])('refuses %s', (argument, message) => {
  expect(refusal(argument)).toContain(message);
});

test.each([
  ['postgrs://me:hunter2@localhost/db', 'Did you mean "postgres"?'],
  ['postgres:/me:hunter2@localhost/db', 'Did you mean "postgres"?'],
  ['me:hunter2@localhost', 'unknown database.'],
  ['host=localhost password=hunter2', 'unknown database.'],
  ['docker:me:hunter2@localhost/postgres', 'must be followed by an image'],
  ['postgres://me:hunter2', 'host or port is not valid'],
  ['postgres://me:hunter2@localhost:99999', 'host or port is not valid'],
  ['postgres://me:12/hunter2@localhost', 'stray @'],
  ['postgres://me:12#hunter2@localhost', 'stray @'],
  ['mysql://me:12?hunter2@localhost', 'stray @'],
  ['mysql://me:hunter2%@localhost', 'broken percent escape'],
  ['mysql://localhost/db;password=hunter2', 'not one database name'],
  ['postgres:///db?password=hunter2', 'needs a host'],
  ['postgres://localhost?password=a&hunter2', 'unknown option'],
  ['postgres://me:hunter2@localhost?sslmod=require', 'Did you mean "sslmode"?'],
  ['postgres://me:hunter2@localhost?sslmode=maybe', 'disable, require, verify-ca or verify-full'],
])('refuses %s without its password', (argument, message) => {
  expect(refusal(argument)).toContain(message);
  expect(refusal(argument)).not.toContain('hunter2');
});

test.each([
  ['postgresql://me:p%40ss@localhost:5/db', 'postgresql://me@localhost:5/db', ['p@ss', 'p%40ss']],
  ['mysql://me:p@ss@[::1]?ssl-mode=REQUIRED', 'mysql://me@[::1]?sslmode=require', ['p@ss']],
  ['mariadb://localhost/db?user=me&password=p%2Fss', 'mariadb://me@localhost/db', ['p/ss', 'p%2Fss']],
])('labels %s without its password', (argument, label, secrets) => {
  expect(databaseSource(argument)).toMatchObject({ label, secrets });
});

test('gives each throw-away server a password of its own', () => {
  const secrets = ['postgres', 'postgres', 'mysql', 'docker:localhost:5000/team/postgres:18'].flatMap(
    (argument) => databaseSource(argument).secrets,
  );
  expect(new Set(secrets).size).toBe(4);
});

test('redacts every spelling of a secret', () => {
  expect(redact('a"b/ a%22b%2F "a\\"b/" a"b/c', ['', 'a"b/', 'a"b/c'])).toBe('*** *** "***" ***');
});
