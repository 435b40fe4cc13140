import { nodeOrm } from '../node-orm.js';
import { workerSource } from './mapping/worker-source.js';
import { profile } from './profile.js';
import { testFile } from './repro/test-file.js';
import { toolchain } from './repro/toolchain.js';

export const typeorm = nodeOrm({ profile, toolchain, testFile, print: workerSource });
