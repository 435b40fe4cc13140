import { installed } from '../../worker/node/packages.js';
import { serve } from '../../worker/node/serve.js';
import { mikroOrm } from './adapter.js';

// MikroORM reads its configuration from these, and they could point it at the user's own database.
for (const name of Object.keys(process.env)) if (name.startsWith('MIKRO_ORM_')) delete process.env[name];
// Version 6 also takes them from the current folder's .env, and checks the packages that it finds there.
process.chdir(installed());

serve(mikroOrm);
