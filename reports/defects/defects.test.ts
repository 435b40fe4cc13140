import { describe, expect, it } from 'vitest';
import { judged } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';
import { lostCup, target } from '../../testing/results.js';
import { defectsOf, withDefects } from './defects.js';

/** A finding of MikroORM's profile, with a made-up outcome. */
function finding(parts, outcome, changes = {}) {
  const scenario = sketch({ ...parts, steps: `${parts.steps}; flush` });
  const explanation = judged('mikro-orm', scenario, outcome);
  const { rule, situation, symptom } = explanation;
  return {
    id: `${rule}/${situation}/${symptom}`,
    ...explanation,
    scenario,
    cases: 1,
    file: 'f.json',
    ...changes,
  };
}

const grouped = (...findings) => defectsOf([target('able@1', 'sqlite', { findings })]);
const trays = (options, steps) => ({
  relations: [`Cup.tray many-to-one Tray.cups${options}`],
  given: 'a: Tray; b: Tray; c: Cup {tray: a}',
  steps,
});
const links = (steps) => ({
  relations: ['Dish.herbs many-to-many Herb.dishes'],
  given: 'd: Dish {herbs: [h]}; h: Herb; i: Herb',
  steps,
});
const stray = finding(trays('+orphans', 'load a cups; load b cups; drop b.cups c'), {
  stored: 'a: Tray; b: Tray',
});
const crash = (steps, frame) => {
  const found = finding(trays('', steps), { failure: 'crash', message: 'TypeError: no' });
  return { ...found, failure: { ...found.failure, stack: [`${frame} (orm.js:1)`] } };
};

describe('a title names the trigger and the harm', () => {
  it.each([
    [stray, 'Dropping a non-member from an orphan-removing collection deletes its row'],
    [
      finding(trays('', 'load c; load b; set c.tray b'), {}),
      'Moving a child to another parent never stores the link',
    ],
    [
      finding(links('load d herbs; drop d.herbs h; load h dishes'), {}),
      'Dropping a member from a many-to-many before a load keeps the old link',
    ],
    [crash('load c; remove c', 'Work.commit'), 'Removing an object throws TypeError in Work.commit'],
    [
      finding(
        {
          entities: { Cup: { fields: { code: { unique: true } } } },
          given: 'c: Cup {code: x}',
          steps: 'load c; remove c; new d Cup {code: x}; persist d',
        },
        { failure: 'unique-violation' },
        { sql: ['insert into cup values (2)'] },
      ),
      'Reusing the unique value of a removed row fails the INSERT on a unique constraint',
    ],
  ])('%#', (one, title) => {
    expect(grouped(one)[0].title).toBe(title);
  });
});

describe('findings', () => {
  it('are one defect where a late load loses either kind of edit', () => {
    const [dropped, added] = ['drop d.herbs h', 'add d.herbs i'].map((edit) =>
      finding(links(`load d herbs; load i; ${edit}; load h dishes`), {}),
    );
    expect(dropped.id).not.toBe(added.id);
    expect(grouped(dropped, added)).toHaveLength(1);
  });

  it('are one defect where they crash in one function, and two where they do not', () => {
    const removal = crash('load c; remove c', 'Work.commit');
    expect(grouped(removal, crash('load c; set c.tray null', 'Work.commit'))).toHaveLength(1);
    expect(grouped(removal, crash('load c; remove c', 'Loader.find'))).toHaveLength(2);
  });

  it('go by their simplest forms, and lose data if any of them does', () => {
    const mild = finding(trays('', 'load c; set c.tray null'), {}, { losesData: false });
    const [defect, ...others] = grouped(mild, lostCup({ simplest: mild }));
    expect([others, defect.losesData, defect.example.finding.id]).toEqual([[], true, mild.id]);
  });

  it('are one defect on two databases, and two with titles of their own in two ORMs', () => {
    const places = [
      ['typeorm@1', 'sqlite'],
      ['typeorm@1', 'postgres'],
      ['hibernate@7', 'h2'],
    ];
    const targets = withDefects(places.map(([orm, db]) => target(orm, db, { findings: [stray] })));
    const [first, second, third] = targets.map(({ defects }) => defects[0]);
    expect(second).toEqual(first);
    expect([first.findings, targets[0].findings[0].defect]).toEqual([[stray.id], first.id]);
    expect([first.title, third.title].map((title) => title.replace(/.* /, ''))).toEqual([
      '(TypeORM)',
      '(Hibernate)',
    ]);
  });

  it('put silent loss first, and what accuses nobody last', () => {
    const flaky = { ...finding(trays('', 'load c; set c.tray null'), {}), flaky: true };
    const defects = grouped(flaky, crash('load c; remove c', 'Work.commit'), { ...stray, losesData: true });
    expect(defects.map(({ example }) => example.finding.symptom)).toEqual(['row-lost', 'crash', 'link-kept']);
  });
});
