import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { example, flushcheck, ROOT, scratch } from '../testing/cli.js';
import { sketch } from '../testing/notation.js';

const stored = (name) => join(ROOT, 'testing', 'scenarios', `${name}.json`);

it('groups files by cause, whatever their symptoms, and names them as they were given', async () => {
  const folder = scratch();
  const moved = sketch({
    relations: ['Jar.rack many-to-one Rack.jars+orphans'],
    given: 'a: Rack; b: Rack; j: Jar {rack: a}',
    steps: 'load a jars; load b; set j.rack b; drop a.jars j; flush',
  });
  writeFileSync(join(folder, 'moved.json'), JSON.stringify(moved));
  const same = ['./moved.json', stored('needless-steps'), stored('wrong-delete-stopped-by-key')];
  const { stdout, exitCode } = await flushcheck(
    ['triage', ...same, example('move-child'), '--orm', 'mikro-orm', '--json'],
    folder,
  );
  const { defects, others } = JSON.parse(stdout);
  const title = 'Dropping a non-member from an orphan-removing collection deletes its row';
  expect(defects).toMatchObject([{ title, files: same }]);
  expect(defects[0].scenario.steps.map(({ op }) => op)).toEqual(['load', 'load', 'drop', 'flush']);
  expect([others, exitCode]).toMatchObject([[{ file: example('move-child'), verdict: 'conforms' }], 0]);
});

it('takes a removed row and an orphan for one defect, where only the order of writes is at fault', async () => {
  const folder = scratch();
  const takeOver = (name, option, removal) => {
    const scenario = sketch({
      relations: [`Jar.lid one-to-one Lid.jar${option}`],
      given: 'a: Jar {lid: l}; b: Jar; l: Lid',
      steps: `load a; load b; load l jar; set l.jar b; ${removal}flush`,
    });
    writeFileSync(join(folder, name), JSON.stringify(scenario));
    return name;
  };
  const files = [takeOver('orphan.json', '+orphans', ''), takeOver('removed.json', '', 'remove a; ')];
  const { stdout } = await flushcheck(['triage', ...files, '--orm', 'mikro-orm', '--json'], folder);
  expect(JSON.parse(stdout).defects).toMatchObject([{ files }]);
});

it('ends a run with a defect that show prints, and whose commands work', async () => {
  const folder = scratch();
  const cli = (line) => flushcheck(line.split(' '), folder);
  const { stdout } = await cli('run --orm typeorm --suite orphan-removal --cases 20 --seed 1');
  expect(stdout.split('\n').length).toBeLessThanOrEqual(60);
  const [, id] = /^Next: .* show (\S+)/m.exec(stdout);
  const [{ defects, findings }] = JSON.parse(
    readFileSync(join(folder, 'flushcheck-out', 'results.json'), 'utf8'),
  ).targets;
  expect(new Set(defects.flatMap((defect) => defect.findings))).toEqual(
    new Set(findings.map((one) => one.id)),
  );
  const { title } = defects.find((defect) => defect.id === id);

  const shown = (await cli(`show ${id}`)).stdout;
  expect(shown.split('\n')[0]).toBe(title);
  await cli(`${/^Report .* (repro .*)/m.exec(shown)[1]} --no-confirm`);
  expect(readFileSync(join(folder, id, 'ISSUE.md'), 'utf8').split('\n')[0]).toBe(`# ${title}`);
  expect(readFileSync(join(folder, 'flushcheck-out', 'site', 'defects', `${id}.html`), 'utf8')).toMatch(
    /await manager\.(save|remove)\(/,
  );
  expect(await cli('show nothing')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('holds no defect "nothing"'),
  });
});

it.each([
  ['typeorm', 'link-inserted-twice', /```ts\n@Entity/, /\n {4}at \S+ \(typeorm\/.*\.js:\d+\)/],
  [
    'sqlalchemy',
    'unsaved-child-of-a-node',
    /```python\nclass Base/,
    /\n {4}at \S+ \(sqlalchemy\/.*\.py:\d+\)/,
  ],
  [
    'hibernate',
    'unreachable-expectation',
    /```java\n@Entity/,
    /\n {4}at org\.hibernate\.\S+ \(\w+\.java:\d+\)/,
  ],
])('shows the code and the stack of %s in its bug report', async (orm, name, code, frame) => {
  const folder = scratch();
  await flushcheck(['repro', stored(name), '--orm', orm, '--out', '.', '--no-confirm'], folder);
  const report = readFileSync(join(folder, 'ISSUE.md'), 'utf8');
  expect(report).toMatch(code);
  expect(report.split('## Actual')[1]).toMatch(frame);
  expect(report).not.toMatch(/<->|\/node_modules\/|site-packages/);
});
