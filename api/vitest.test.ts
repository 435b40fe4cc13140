/** `describeSuites` defines real tests here, on the in-memory ORM. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { updateBaseline } from '../reports/baseline/update.js';
import { memoryChoice, memoryRun } from '../testing/memory-orm/session.js';
import { memoryTarget } from '../testing/memory-orm/target.js';
import { describeComparison, describeSuites } from './vitest.js';

const ORMS = vi.hoisted(() => ({ one: { name: 'memory' }, two: { name: 'other' } }));
vi.mock('../adapters/orms/choice.js', () => ({
  ormChoice: (label: string) => {
    const [name, fault] = label.split('@');
    const choice = memoryChoice(fault === 'correct' ? undefined : fault);
    return { ...choice, orm: name === 'memory' ? ORMS.one : ORMS.two, label };
  },
}));
vi.mock('../runner/targets/target.js', () => ({
  prepareTarget: async ({ orm, release }, server) => {
    const target = memoryTarget(release.wanted || undefined);
    const startWorker = async (connection) =>
      Object.assign(await target.startWorker(connection), { orm: { name: orm.name, version: '1.0.0' } });
    return { ...target, server, startWorker };
  },
}));
vi.mock('../adapters/databases/registry.js', async (original) => {
  const { memoryServer } = await import('../testing/memory-orm/database/database.js');
  const databaseSource = (label: string) => ({ label, secrets: [], start: async () => memoryServer() });
  return { ...(await original()), databaseSource };
});

const folder = mkdtempSync(join(tmpdir(), 'flushcheck-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});

const baseline = join(folder, 'known.yaml');
updateBaseline(baseline, await memoryRun('deletes-last', { baseline: [], budget: { cases: 160 } }));
const text = readFileSync(baseline, 'utf8').replace('    orm:', '    reason: why\n    orm:');
writeFileSync(baseline, text);
const options = { suites: ['keys'], cases: 1, baseline, out: folder };

const releases = { ...options, orms: ['memory@correct', 'memory@deletes-last', 'other@correct'] };
describeSuites({ ...releases, since: ['memory@correct', 'other@correct'] });
describeSuites({ ...releases, updateBaseline: true });
test('an entry stays while one release has it', () => {
  expect(readFileSync(baseline, 'utf8')).toBe(text);
});

describeSuites({ ...options, orms: ['memory@correct'], updateBaseline: true });
test('an entry that goes has its notes printed', () => {
  expect(warn).toHaveBeenCalledWith(
    expect.stringMatching(/^flushcheck: removed \S+ of memory on .* \(why\)$/),
  );
});

const accept = join(folder, 'accepted.yaml');
writeFileSync(accept, 'format: 1\nchanges:\n');
const sides = ['memory@correct', 'memory@collection-orphan-kept'] as const;
const compared = { suites: ['orphan-removal'], cases: 20, accept, out: folder };
describeComparison(...sides, { ...compared, updateAccept: true });
describeComparison(...sides, compared);
test('a comparison passes with the changes that it has accepted', () => {
  expect(readFileSync(accept, 'utf8')).toContain('kind: regression');
});
