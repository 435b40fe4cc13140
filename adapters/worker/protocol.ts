/**
 * The worker protocol: one JSON object a line on the worker's stdin, and one reply a line on its stdout.
 * docs/adapters.md describes it for people who write a worker.
 */

import { z } from 'zod';
import { stepSchemas, valueSchema } from '../../scenario/format.js';
import { layoutSchema } from '../../scenario/layout.js';
import { profileSchema } from './outside-profile.js';

export const PROTOCOL = 1;

const server = {
  host: z.string(),
  port: z.int(),
  user: z.string(),
  password: z.string(),
  database: z.string(),
  /** `require` encrypts; `verify` also checks the server's certificate, and that it names the host. */
  tls: z.enum(['off', 'require', 'verify']),
  /** With `verify`: the absolute path of a PEM file with the only authorities to trust. */
  caFile: z.string().optional(),
  /** With `verify` and `caFile`: the certificate may be for any host, as in libpq's `verify-ca`. */
  skipHostCheck: z.boolean().optional(),
  /** MySQL without TLS: the client may ask the server for the key with which it encrypts the password. */
  allowPublicKeyRetrieval: z.boolean().optional(),
};

export const connectionSchema = z.discriminatedUnion('dialect', [
  z.object({ dialect: z.literal('sqlite'), file: z.string() }),
  z.object({ dialect: z.enum(['postgres', 'mariadb', 'mysql']), ...server }),
  // A database in memory, behind H2's TCP server on loopback. `bridgePort` is the harness's way in.
  z.object({ dialect: z.literal('h2'), ...server, bridgePort: z.int() }),
]);

/** One value for a key of one column, and otherwise a list in the order of the entity's `keyColumns`. */
const key = z.union([z.int(), z.string(), z.array(z.union([z.int(), z.string()]))]);

/** The key is null for a row that is not committed yet. The object that has the name then knows it. */
const located = { entity: z.string(), key: key.nullable() };

/** The paths that eager relations add to those of `with`. They are walked, but never asked of the ORM. */
const eager = z.array(z.string()).optional();

/** A row that a direct write names. Its key is null where the ORM or the database is still to choose it. */
const namedRow = z.object({
  object: z.string(),
  ...located,
  /** For a relation with `references`: the value by which it points at this row. */
  referenced: z.string().optional(),
});

const rows = z.array(
  namedRow.extend({
    /** Its fields and its collections of values. An embedded value has all of its parts here, or none. */
    values: z.record(z.string(), valueSchema),
    /** The rows that each named relation is to hold. A to-one with none is null. */
    links: z.record(z.string(), z.array(namedRow)),
  }),
);

const {
  new: create,
  load,
  reference,
  query,
  flush,
  share,
  insert,
  update,
  upsert,
  delete: erase,
  patch,
  interfere,
  set,
  ...unchanged
} = stepSchemas;

/** A scenario's step, with what a worker could not otherwise know. */
const workerStep = z.discriminatedUnion('op', [
  // The key is null where the ORM, the database or the object's relations give it.
  create.extend({ key: key.nullable() }),
  load.extend({ ...located, eager }),
  reference.extend(located),
  query.extend({ eager }),
  // `again` marks the flush that the harness adds after the last one, with no step between them.
  flush.extend({ again: z.boolean().optional() }),
  share.required({ fromProperty: true }),
  insert.extend({ rows }),
  update.extend({ rows }),
  upsert.extend({ rows }),
  erase.extend({ rows }),
  patch.extend(located),
  // With `byKey`, the target need not be in the context.
  set.extend({ target: namedRow.optional() }),
  // The statement has no parameters, and finds its row by the label.
  interfere.extend({ sql: z.string() }),
  ...Object.values(unchanged),
]);

export const requestSchema = z
  .discriminatedUnion('command', [
    z.object({
      command: z.literal('start'),
      protocol: z.literal(PROTOCOL),
      connection: connectionSchema,
      /** The user's own settings for the ORM, by the ORM's names for them. */
      settings: z.record(z.string(), z.string()),
    }),
    // Only the built-in workers get a `source`: the mapping as their ORM's printer writes it.
    z.object({ command: z.literal('map'), layout: layoutSchema, source: z.unknown().optional() }),
    // `first` begins a case: the worker drops its context and forgets every name.
    z.object({ command: z.literal('play'), first: z.boolean(), steps: z.array(workerStep) }),
    z.object({ command: z.literal('stop') }),
  ])
  .meta({ title: 'flushcheck worker request, protocol 1' });

const started = z.object({
  reply: z.literal('started'),
  protocol: z.int(),
  orm: z.object({ name: z.string(), version: z.string() }),
  /** The settings that bear on what the ORM writes, for the results. */
  settings: z.record(z.string(), z.string()),
  /** Every setting that the release reads, where the worker can tell. `pool.*` stands for all below `pool`. */
  knownSettings: z.array(z.string()).optional(),
  /** Required of a worker that is run by its command. */
  profile: profileSchema.optional(),
  /** From a worker that is run by its command: which of the connection's `caFile` and `skipHostCheck` it honours. */
  connectionFields: z.array(z.string()).optional(),
});

export const failureSchema = z.object({
  step: z.int(),
  /** Who raised the error: the database, the ORM on purpose, or the runtime inside the ORM. */
  origin: z.enum(['database', 'orm', 'runtime']),
  type: z.string(),
  message: z.string(),
  /** The driver's code: a SQLSTATE on PostgreSQL, an error number on MariaDB and MySQL. */
  code: z.string().optional(),
  /** The ORM's own frames, innermost first, each as `function (file:line)` with no path of this machine. */
  stack: z.array(z.string()).optional(),
});

const played = z.object({
  reply: z.literal('played'),
  /** Set when the ORM threw. The worker has rolled back, dropped its context and skipped the later steps. */
  failure: failureSchema.optional(),
  /** What each `load`, `query` and `inspect` saw. `step` counts within the request. */
  sightings: z.array(
    z.object({
      step: z.int(),
      object: z.string(),
      property: z.string(),
      members: z.array(z.string()),
      /** The members for whose rows this context had already given another object. */
      twins: z.array(z.string()).optional(),
    }),
  ),
  /** For an ORM without a context: the objects that its own events say a step inserted or deleted, by label. */
  written: z
    .array(z.object({ step: z.int(), op: z.enum(['insert', 'delete']), object: z.string() }))
    .optional(),
  /** What collection listeners were told. */
  notes: z.array(z.string()).optional(),
  sql: z.array(z.string()),
});

export const replySchema = z
  .discriminatedUnion('reply', [
    started,
    z.object({ reply: z.literal('mapped') }),
    played,
    // The worker itself failed. This is never held against the ORM.
    z.object({ reply: z.literal('error'), message: z.string() }),
  ])
  .meta({ title: 'flushcheck worker reply, protocol 1' });

export type Connection = z.infer<typeof connectionSchema>;
export type Dialect = Connection['dialect'];
export type WorkerStep = z.infer<typeof workerStep>;
export type Request = z.infer<typeof requestSchema>;
export type Reply = z.infer<typeof replySchema>;
export type Started = z.infer<typeof started>;
export type Played = z.infer<typeof played>;
export type WorkerFailure = NonNullable<Played['failure']>;
export type Key = z.infer<typeof key>;
export type DirectWorkerStep = Extract<WorkerStep, { rows: unknown }>;
export type DirectRow = DirectWorkerStep['rows'][number];
