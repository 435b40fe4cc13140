import { describe, expect, it } from 'vitest';
import { replay } from '../../api/index.js';
import { remediesFor } from '../../generators/remedies.js';
import { readScenario } from '../../scenario/read.js';
import { example } from '../../testing/cli.js';
import { missingServer } from '../../testing/databases.js';
import { sketch } from '../../testing/notation.js';
import { skipFor } from '../../testing/requires.js';

describe('workarounds', () => {
  it('are those remedies that conform and store what was meant', async (context) => {
    const missing = await missingServer('postgres');
    if (missing) skipFor(context, missing);
    const target = { orms: ['typeorm'], databases: ['postgres'] };
    const [finding] = (await replay([example('replace-child-with-same-unique-value')], target)).targets[0]
      .findings;
    expect(finding.workarounds.map(({ text }) => text)).toEqual([
      'Flush inside the transaction after taking c out of a.cups.',
      'Defer the unique constraint on Cup.code until the commit.',
    ]);
    const [again] = (
      await replay(
        finding.workarounds.map(({ scenario }) => scenario),
        target,
      )
    ).targets;
    expect(again.verdicts.conforms).toBe(2);
  });

  it('include loading a relation first', async () => {
    const { targets } = await replay([example('edit-owner-with-unloaded-links')], {
      orms: ['typeorm@1.1.0'],
    });
    expect(targets[0].findings[0].workarounds.map(({ remedy }) => remedy)).toContain('load-first');
  });

  it('offer the other side only where the program leaves it out', () => {
    const sides = (scenario) => remediesFor(scenario).filter(({ remedy }) => remedy === 'both-sides');
    const oneSided = sketch({
      entities: { Tray: {}, Cup: {} },
      relations: ['Cup.tray many-to-one Tray.cups'],
      given: 'a: Tray; c: Cup',
      steps: 'load a; load c; set c.tray a; flush',
    });
    expect(sides(oneSided)[0].scenario.steps).toEqual([
      { op: 'load', object: 'a', with: ['cups'] },
      ...oneSided.steps.toSpliced(3, 0, { op: 'add', object: 'a', property: 'cups', member: 'c' }),
    ]);
    expect(sides(sides(oneSided)[0].scenario)).toEqual([]);
    expect(remediesFor(readScenario(example('move-child'))).map(({ remedy }) => remedy)).toContain(
      'deferred-constraint',
    );
  });
});
