import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readBaseline } from '../../reports/baseline/format.js';
import { breachesOf, gateText } from '../../reports/baseline/gate.js';
import { updateBaseline } from '../../reports/baseline/update.js';
import { standingOf } from '../../reports/results/standing.js';
import { readCatalogue } from '../../suites/catalogue.js';
import { scratch } from '../../testing/cli.js';
import { memoryChoice, memoryRun } from '../../testing/memory-orm/session.js';
import { memoryTarget } from '../../testing/memory-orm/target.js';
import { reproduce } from '../repro/reproduce.js';

vi.mock('../repro/reproduce.js');

const FAULT = 'deletes-last';
const breaches = (results) => breachesOf(results).map(({ kind, id }) => `${kind} ${id}`);

const first = await memoryRun(FAULT, { baseline: [], budget: { cases: 160 } });

function created(name = 'baseline.yaml') {
  const file = join(scratch(), name);
  updateBaseline(file, first);
  return file;
}

describe('a run with a baseline', () => {
  it('passes on the run that made it, with every failure put down to an entry, on any number of jobs', async () => {
    const baseline = readBaseline(created());
    expect(baseline.map(({ id }) => `new ${id}`).sort()).toEqual(breaches(first).sort());
    const again = await memoryRun(FAULT, { baseline, budget: { cases: 160 } });
    const [{ findings, verdicts, cases }] = again.targets;
    expect([breaches(again), cases]).toEqual([[], 160]);
    expect(findings.reduce((sum, finding) => sum + finding.cases, 0)).toBe(
      verdicts.limitation + verdicts.violation,
    );
    expect(await memoryRun(FAULT, { baseline: [], budget: { cases: 160 }, jobs: 3 })).toEqual(first);
  });

  it('knows an entry whose scenario still fails, whatever its id and verdict were', async () => {
    const baseline = readBaseline(created()).map((entry, index) => ({
      ...entry,
      id: `stored-graph/former-${index}/rejected`,
      verdict: 'violation',
    }));
    const results = await memoryRun(FAULT, { baseline, budget: { cases: 160 } });
    expect(breaches(results)).toEqual([]);
    expect(new Set(results.targets[0].findings.map((finding) => finding.baseline))).toEqual(
      new Set(['known']),
    );
  });

  it('knows the finding of a named case whose entry holds that case unshrunk', async () => {
    const catalogue = readCatalogue().filter(({ id }) => id === 'child-is-replaced-by-its-double');
    const place = { orm: 'memory', database: first.targets[0].database.name };
    const baseline = catalogue[0].cases.map(({ scenario }, index) => ({
      id: `a/b${index}/c`,
      ...place,
      scenario,
    }));
    const [{ findings }] = (await memoryRun(FAULT, { baseline, catalogue, suites: [] })).targets;
    const named = findings.filter(({ behaviour }) => behaviour);
    expect(named.map((finding) => finding.baseline)).toEqual(['known', 'known']);
    expect(named[0].scenario.steps.length).toBeLessThan(baseline[0].scenario.steps.length);
  });

  it('reports a finding whose entry is missing, or is for another database', async () => {
    const [entry, ...rest] = readBaseline(created());
    const results = await memoryRun(FAULT, {
      baseline: [{ ...entry, database: 'other' }, ...rest],
      budget: { cases: 160 },
    });
    expect(breaches(results)).toEqual([`new ${entry.id}`]);
  });

  it('reports the entries that conform, and another fault as new', async () => {
    const baseline = readBaseline(created());
    const found = breaches(await memoryRun('collection-orphan-kept', { baseline }));
    expect(found).toContain('new orphan-removal/orphaned/row-kept');
    expect(found.filter((line) => line.startsWith('fixed'))).toEqual(baseline.map(({ id }) => `fixed ${id}`));
  });

  it('lets pass what an earlier release has too, and nothing else', async () => {
    const since = (fault) =>
      memoryRun(FAULT, { baseline: [], since: [memoryChoice(fault)], budget: { cases: 160 } });
    expect(breaches(await since(FAULT))).toEqual([]);
    expect(breaches(await since())).toEqual(breaches(first));
  });
});

describe('a replay on the earlier release', () => {
  const against = async (changes: object) => {
    const prepare = async ({ release }) =>
      release.wanted ? memoryTarget(FAULT) : { ...memoryTarget(), ...changes };
    return memoryRun(FAULT, { baseline: [], since: [memoryChoice()], prepare, budget: { cases: 160 } });
  };

  it('fails the target if it ends in an error', async () => {
    const startWorker = async (connection) => {
      const worker = await memoryTarget().startWorker(connection);
      return Object.assign(worker, { play: () => Promise.reject(new Error('broken adapter')) });
    };
    const results = await against({ startWorker });
    expect(results.targets[0].failure).toMatch(
      /^a replay on memory@correct ended in an error: .*broken adapter/,
    );
    expect(gateText(results)).toContain(
      'it may be no regression: on memory@correct its scenario gives error',
    );
  });

  it('is mentioned if it is unsupported', async () => {
    const old = memoryChoice();
    const since = [
      { ...old, orm: { ...old.orm, cannotUse: { [memoryTarget().server.dialect]: 'too old' } } },
    ];
    const results = await memoryRun(FAULT, { baseline: [], since, budget: { cases: 160 } });
    expect([breaches(results), results.targets[0].failure]).toEqual([breaches(first), undefined]);
    expect(gateText(results)).toContain('its scenario gives unsupported (too old)');
  });
});

it('keeps a finding unconfirmed in its entry until its exported test shows it', async () => {
  const file = created();
  const choice = memoryChoice(FAULT);
  const standings = async (status?: string) => {
    vi.mocked(reproduce).mockResolvedValue({ confirmation: { status, database: 'sqlite' } });
    const orms = [{ ...choice, orm: { ...choice.orm, reproducer: {} } }];
    const results = await memoryRun(FAULT, {
      orms,
      baseline: readBaseline(file),
      confirm: !!status,
      budget: { cases: 1 },
    });
    updateBaseline(file, results);
    return [...new Set(results.targets[0].findings.map(standingOf))];
  };
  const [text, verdicts] = [readFileSync(file, 'utf8'), await standings()];
  expect(reproduce).not.toHaveBeenCalled();
  expect(await standings('unconfirmed')).toEqual(['unconfirmed']);
  expect(await standings()).toEqual(['unconfirmed']);
  expect(await standings('confirmed')).toEqual(verdicts);
  expect(readFileSync(file, 'utf8')).toBe(text);
});

describe('an update', () => {
  it("keeps notes, comments and other targets' entries, and returns the notes of what it removes", async () => {
    const file = created();
    const text = readFileSync(file, 'utf8');
    const [, entry] = text.split(/^(?= {2}- id)/m);
    const foreign = entry.replace('orm: memory', 'orm: other\n    reason: theirs');
    writeFileSync(
      file,
      `${text.replace(/^ {2}- id: .*/m, '  # Seen in May.\n$&\n    reason: "see: #12"')}\n${foreign}`,
    );
    const annotated = readFileSync(file, 'utf8');

    updateBaseline(file, await memoryRun(FAULT, { baseline: readBaseline(file) }));
    expect(readFileSync(file, 'utf8')).toBe(annotated);

    updateBaseline(file, await memoryRun('collection-orphan-kept', { baseline: [] }));
    expect(readFileSync(file, 'utf8')).toMatch(/# Seen in May\.\n\s*- id: .*\n {4}reason: "see: #12"/);

    const { removed } = updateBaseline(file, await memoryRun(undefined, { baseline: readBaseline(file) }));
    expect(removed.map(({ reason }) => reason)).toContain('see: #12');
    expect(readBaseline(file)).toMatchObject([{ orm: 'other', reason: 'theirs' }]);
  });

  it('writes JSON where the name says so, and leaves out what is flaky', () => {
    const file = created('baseline.json');
    expect(JSON.parse(readFileSync(file, 'utf8')).findings).toEqual(readBaseline(created()));
    const [target] = first.targets;
    const flaky = {
      ...first,
      targets: [{ ...target, findings: target.findings.map((finding) => ({ ...finding, flaky: true })) }],
    };
    expect([updateBaseline(join(scratch(), 'b.yaml'), flaky).entries, breaches(flaky)]).toEqual([0, []]);
  });

  it('keeps an entry that could not be played', () => {
    const file = created();
    const entries = readBaseline(file);
    const lapsed = entries.map(({ id }) => ({ id, verdict: 'error', detail: 'no server' }));
    updateBaseline(file, { ...first, targets: [{ ...first.targets[0], findings: [], lapsed }] });
    expect(readBaseline(file)).toEqual(entries);
  });
});

describe('a faulty baseline', () => {
  it.each([
    [(text) => text.replace('format: 1', 'format: 2'), /:\d+:1: format: this is format 2.*Upgrade/],
    [
      (text) => text.replace('    orm:', '    reasn: x\n    orm:'),
      /:\d+:5: findings\[0\].reasn: .*Did you mean "reason"/,
    ],
    [
      (text) => text.replace('op: flush', 'op: flash'),
      /:\d+:\d+: findings\[0\].scenario.steps.*Did you mean "flush"/,
    ],
    [(text) => text + text.slice(text.indexOf('  - id')), /is listed twice for memory/],
  ])('is refused with its place, and left as it is (%#)', (spoil, message) => {
    const file = created();
    const text = spoil(readFileSync(file, 'utf8'));
    writeFileSync(file, text);
    expect(() => updateBaseline(file, first)).toThrow(message);
    expect(readFileSync(file, 'utf8')).toBe(text);
  });
});
