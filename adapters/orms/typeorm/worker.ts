import crypto from 'node:crypto';
import { serve } from '../../worker/node/serve.js';
import { nextUuid } from '../../worker/node/uuids.js';
import { typeOrm } from './adapter.js';

// Where the database makes no UUID, TypeORM takes one from either of these, depending on its release.
crypto.randomUUID = nextUuid;
globalThis.crypto.randomUUID = nextUuid;

serve(typeOrm);
