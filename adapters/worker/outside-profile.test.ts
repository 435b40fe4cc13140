import { expect, it } from 'vitest';
import { profileFor } from '../../oracle/profile/profile.js';
import { declarationOf, profileSchema } from './outside-profile.js';

const entry = (value, basis = 'docs') => [
  { value, source: { basis, title: 'Manual', url: '' }, versions: '*' },
];

function profileOf(semantics, cannot = {}) {
  const required = {
    flush: entry('unit-of-work'),
    sides: entry('propagated'),
    unloaded: entry('loaded-on-access'),
    persistCascade: entry('untimed'),
    removeCascade: entry('untimed'),
  };
  return profileFor(
    declarationOf(profileSchema.parse({ semantics: { ...required, ...semantics }, cannot })),
    '1.0.0',
  );
}

it.each([
  [{ flush: entry('save-then-remove') }, 'collections'],
  [{ sides: entry('owner') }, 'lazyLoading'],
  [{ sides: entry('owner') }, 'refreshedRelations'],
  [{ sides: entry('owner') }, 'requiredRelation'],
  [{ relinkedOrphan: entry('not-portable', 'spec') }, 'orphanOrder'],
])('%j implies %s, unless that is turned off', (semantics, implied) => {
  expect(profileOf({}).semantics).not.toHaveProperty(implied);
  expect(profileOf(semantics).semantics).toHaveProperty(implied);
  expect(profileOf({ ...semantics, [implied]: [] }).semantics).not.toHaveProperty(implied);
});

it('takes a named mapping under "cannot" for a refusal, with the reason that it gives', () => {
  const { cannot, refuses } = profileOf({}, { 'several-eager-bags': entry('One bag at a time.') });
  expect(cannot).not.toHaveProperty('several-eager-bags');
  expect(refuses.map(({ reason }) => reason)).toEqual(['One bag at a time.']);
});
