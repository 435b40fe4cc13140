import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readBaseline } from '../reports/baseline.js';
import { breachesOf } from '../reports/gate.js';
import { updateBaseline } from '../reports/update-baseline.js';
import { scratch } from '../testing/cli.js';
import { memoryChoice, memoryRun } from '../testing/memory-orm/session.js';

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
