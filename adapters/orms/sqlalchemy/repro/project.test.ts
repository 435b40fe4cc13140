import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../input/input-error.js';
import { planOf } from '../../../../runner/repro/plan.js';
import { type Sketch, sketch } from '../../../../testing/notation.js';
import type { TestPlan } from '../../../repro/plan.js';
import { write } from './project.js';

const TRAYS: Sketch = {
  entities: { Cup: { fields: { note: {} } } },
  relations: ['Cup.tray many-to-one Tray.cups+persist'],
  given: 'a: Tray; c: Cup {tray: a, note: "50%?"}',
  steps: 'load a cups; drop a.cups c; new d Cup; add a.cups d; add a.cups d; flush',
};

/** The plan of a play in which the first step found c in a.cups, if a is stored. */
function planFor(changes: Partial<TestPlan> = {}, from = TRAYS): TestPlan {
  const scenario = sketch(from);
  const log = {
    steps: scenario.steps,
    written: [],
    observations: scenario.given?.a ? [{ step: 0, object: 'a', property: 'cups', members: ['c'] }] : [],
  };
  const trace = { given: {}, snapshots: [], notes: [], fewestWrites: 0, log };
  const { plan } = planOf(
    { scenario, judgement: { verdict: 'conforms' }, trace },
    { orm: { name: 'sqlalchemy', version: '2.0.44' }, settings: {}, database: changes.database ?? 'sqlite' },
  );
  return { ...plan, ...changes };
}

function sourceOf(plan: TestPlan): string {
  const { files, test: path } = write(plan);
  return files[path] ?? '';
}

describe('a SQLAlchemy project', () => {
  test('has the steps as plain calls, and asks for a member only where it may be there', () => {
    expect(sourceOf(planFor())).toContain(`
    session = Session(engine, autoflush=False)
    a = session.get_one(Tray, 1)
    [c] = a.cups
    a.cups.remove(c)
    d = Cup(id=2, label="d")
    a.cups.append(d)
    if d not in a.cups:
        a.cups.append(d)
    elif a in session and d not in session:
        session.add(d)  # The backref has put it there, with no cascade.
    session.commit()
`);
  });

  test('has nothing that the scenario does not need', () => {
    const { files } = write(planFor());
    expect(files['requirements.txt']).toMatch(/^sqlalchemy==2\.0\.44\npytest==[\d.]+\n$/);
    expect(Object.values(files).join()).not.toMatch(
      /flushcheck|DATABASE_URL|primaryjoin|must_fail|import re|Table/,
    );
  });

  test('reads the address of a server, and uses the placeholders of its driver', () => {
    const plan = planFor({ database: 'postgres' });
    const { files } = write(plan);
    expect(files['requirements.txt']).toMatch(/^psycopg\[binary\]==/m);
    expect(files['README.md']).toContain('must name an empty database');
    expect(sourceOf(plan)).toMatch(
      /os\.environ\["DATABASE_URL"\].*values \(1, 'c', %s, 1\)""",\s+\("50%\?",\)/s,
    );
  });

  test('does without get_one on a release that lacks it', () => {
    const source = sourceOf(planFor({ orm: { name: 'sqlalchemy', version: '2.0.21' } }));
    expect(source).toContain('a = session.get(Tray, 1)\n    if a is None:\n        raise NoResultFound');
  });

  test('declares the class that gives a key before those that take it', () => {
    const plan = planFor(
      {},
      {
        entities: {
          Lid: { key: { derivedFrom: ['mug'] } },
          Cup: {},
          Mug: { extends: 'Cup', inheritance: 'joined' },
        },
        relations: ['Lid.mug one-to-one Mug'],
        steps: 'flush',
      },
    );
    expect(sourceOf(plan).match(/(?<=^class )\w+/gm)).toEqual(['Base', 'Cup', 'Mug', 'Lid']);
  });

  test('keeps the name of a setting as data', () => {
    expect(sourceOf(planFor({ settings: { 'x=1) #': 'null', autoflush: 'true' } }))).toContain(
      'Session(engine, autoflush=True, **{"x=1) #": None})',
    );
  });

  test.each(['Tray', 'tray', 'tray_id', 'cups', 'note', 'd', '2.0.44'])(
    'is refused with code in %s',
    (name) => {
      const text = JSON.stringify(planFor()).replaceAll(`"${name}"`, `"${name}\\nimport os"`);
      expect(() => write(JSON.parse(text))).toThrow(InputError);
    },
  );

  test('is refused for what SQLAlchemy cannot map', () => {
    const entities = { Cup: { fields: { note: {} }, readOnly: true } };
    expect(() => write(planFor({}, { ...TRAYS, entities }))).toThrow(/cannot express a read-only entity/);
  });
});
