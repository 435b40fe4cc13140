/** Preloaded into a real TypeORM worker, it makes `save` misbehave as the plan of testing/sabotage.ts says. */
const { appendFileSync, readFileSync, writeFileSync, writeSync } = require('node:fs');
const Module = require('node:module');

const PLAN = process.env.SABOTAGE_PLAN;

function sleep(milliseconds) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function flood(text) {
  for (;;) {
    try {
      writeSync(1, text);
    } catch {
      sleep(1);
    }
  }
}

const recurse = () => recurse() + 1;

const FAULTS = {
  none() {},
  kill: () => process.kill(process.pid, 'SIGKILL'),
  hang: () => sleep(Number.POSITIVE_INFINITY),
  overflow: recurse,
  rubbish: () => writeSync(1, 'Deprecated: something\n'),
  flood: () => flood('x'.repeat(50_000)),
  leak({ connection }) {
    const { password } = connection.options;
    connection.logger.logQuery(`INSERT /* ${encodeURIComponent(password)} */`);
    throw new TypeError(`no luck with ${password}`);
  },
};

function strike(manager) {
  const plan = JSON.parse(readFileSync(PLAN, 'utf8'));
  const { fault, from = 1, until = Number.POSITIVE_INFINITY, server } = plan;
  const saves = (plan.saves ?? 0) + 1;
  writeFileSync(PLAN, JSON.stringify({ ...plan, saves }));
  if (saves === server?.at) {
    process.kill(server.pid, server.signal);
    while (isRunning(server.pid)) sleep(10);
  }
  if (saves < from || saves > until) return;
  appendFileSync(`${PLAN}.struck`, `${process.pid}\n`);
  FAULTS[fault](manager);
}

const load = Module._load;
Module._load = function (request, ...rest) {
  const loaded = load.call(this, request, ...rest);
  const prototype = request.endsWith('/EntityManager') && loaded.EntityManager?.prototype;
  if (prototype && prototype.save.name !== 'sabotaged') {
    const { save } = prototype;
    prototype.save = function sabotaged(...args) {
      strike(this);
      return save.apply(this, args);
    };
  }
  return loaded;
};
