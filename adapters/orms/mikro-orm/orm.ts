import { nodeOrm } from '../node-orm.js';
import { mappingSource, NAMES } from './mapping/entities.js';
import { profile } from './profile.js';
import { testFile } from './repro/test-file.js';
import { toolchain } from './repro/toolchain.js';

export const mikroOrm = nodeOrm({ profile, toolchain, testFile, names: NAMES, mappingSource });
