// Prints the night's seed and jobs as step outputs. They come from the config, so that it alone names the targets.
import { InputError, readConfig } from '../../dist/api/index.js';

/** @typedef {{ name: string, orm: string, database: string, shard: string }} Job */

/** GitHub's limit for one matrix. */
const MAX_JOBS = 256;

/**
 * @param {import('../../dist/api/index.js').Settings} settings
 * @param {number} count
 * @returns {Job[]}
 */
function jobsOf({ orms, databases }, count) {
  if (!orms || !databases) throw new InputError('the config must name its orms and its databases');
  if (!Number.isInteger(count) || count < 1) throw new InputError('SHARDS must be a whole number, 1 or more');
  const total = orms.length * databases.length * count;
  if (total > MAX_JOBS) throw new InputError(`this makes ${total} jobs, and GitHub allows ${MAX_JOBS}`);
  if (databases.some((database) => database.includes('://')))
    throw new InputError('a database URL may hold a password, and the names of jobs are public');
  const shards = Array.from({ length: count }, (_, index) => `${index + 1}/${count}`);
  return [...new Set(orms)]
    .flatMap((orm) =>
      [...new Set(databases)].flatMap((database) => shards.map((shard) => ({ orm, database, shard }))),
    )
    .map((job, index) => {
      // The number keeps the merged targets in the config's order, and alike names apart.
      const name = `${String(index + 1).padStart(3, '0')}-${job.orm}-${job.database}`;
      return { name: name.replace(/[^\w.-]+/g, '-'), ...job };
    });
}

try {
  const { CONFIG = '', SHARDS, SEED } = process.env;
  const settings = readConfig(CONFIG);
  const seed = SEED || String(settings.seed ?? new Date().toISOString().slice(0, 10).replaceAll('-', ''));
  if (!/^\d{1,15}$/.test(seed)) throw new InputError('the seed must be a whole number of at most 15 digits');
  console.log(`seed=${seed}\njobs=${JSON.stringify(jobsOf(settings, Number(SHARDS)))}`);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
