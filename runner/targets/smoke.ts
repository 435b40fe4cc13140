/** Scenarios that every working adapter gets right, so that a broken adapter is told from a faulty ORM. */
import { FORMAT, type Mapping, type Scenario, type Step } from '../../scenario/format.js';
import type { ScenarioFile } from '../replay.js';

const mapping: Mapping = {
  entities: { Tray: { key: 'generated' }, Cup: { fields: { code: { unique: true } } }, Tag: {} },
  relations: [
    {
      kind: 'many-to-one',
      owner: { entity: 'Cup', property: 'tray' },
      inverse: { entity: 'Tray', property: 'cups', cascade: ['persist'] },
    },
    { kind: 'many-to-many', owner: { entity: 'Cup', property: 'tags' }, inverse: { entity: 'Tag' } },
  ],
};

const given: Scenario['given'] = {
  tray: { entity: 'Tray' },
  tag: { entity: 'Tag' },
  cup: { entity: 'Cup', values: { code: 'a', tray: 'tray' } },
  spare: { entity: 'Cup', values: { code: 'b' } },
};

const flush: Step = { op: 'flush' };

const PROGRAMS: Record<string, Step[]> = {
  'insert with a cascade': [
    { op: 'new', object: 'newTray', entity: 'Tray' },
    { op: 'new', object: 'newCup', entity: 'Cup', values: { code: 'c', tray: 'newTray' } },
    { op: 'add', object: 'newTray', property: 'cups', member: 'newCup' },
    { op: 'persist', object: 'newTray' },
    flush,
  ],
  'load and update': [
    { op: 'load', object: 'tray', with: ['cups'] },
    { op: 'set', object: 'cup', property: 'code', value: 'it\'s "é" \\' },
    flush,
  ],
  'link and unlink': [
    { op: 'load', object: 'cup', with: ['tags'] },
    { op: 'load', object: 'tag' },
    { op: 'add', object: 'cup', property: 'tags', member: 'tag' },
    flush,
    { op: 'drop', object: 'cup', property: 'tags', member: 'tag' },
    flush,
  ],
  'replace and clear': [
    { op: 'load', object: 'cup', with: ['tags'] },
    { op: 'reference', object: 'tag' },
    { op: 'replace', object: 'cup', property: 'tags', members: ['tag'] },
    flush,
    { op: 'clear', object: 'cup', property: 'tags' },
    flush,
  ],
  'reopen and remove': [
    { op: 'load', object: 'cup' },
    { op: 'set', object: 'cup', property: 'code', value: 'never flushed' },
    { op: 'reopen' },
    { op: 'load', object: 'spare' },
    { op: 'remove', object: 'spare' },
    flush,
  ],
  'enforce a unique key': [
    { op: 'load', object: 'spare' },
    { op: 'set', object: 'spare', property: 'code', value: 'a' },
    flush,
  ],
  'enforce a foreign key': [{ op: 'load', object: 'tray' }, { op: 'remove', object: 'tray' }, flush],
};

export const SMOKE: ScenarioFile[] = Object.entries(PROGRAMS).map(([file, steps]) => ({
  file,
  scenario: { format: FORMAT, mapping, given, steps },
}));
