/** Says in one line what NEW does otherwise, and where. */

import { capitalized } from '../../base/text.js';
import { type Contrast, faultOf, swapsFailure } from '../../oracle/compare/change.js';
import { standingCircumstances } from '../../oracle/sameness/circumstances.js';
import { isFinding, losesData } from '../../oracle/verdict.js';
import { spaced } from '../text/wording.js';

const FAILURES: Record<string, string> = {
  'unique-violation': 'a unique violation',
  'foreign-key-violation': 'a foreign key violation',
  'not-null-violation': 'a NOT NULL violation',
  'invalid-sql': 'invalid SQL',
  rejected: 'an error of the ORM',
  crash: 'a crash',
  hang: 'a hang',
};

/** `STEP` stands for the kind of step at which the sides differ. */
const WAYS: Record<string, string> = {
  'row-lost': 'a row that stayed is now deleted',
  'row-not-inserted': 'a row is no longer inserted',
  'row-duplicated': 'an object is now stored twice',
  'row-no-longer-duplicated': 'an object is no longer stored twice',
  'row-kept': 'a row is no longer deleted',
  'row-added': 'a row is now inserted that was not',
  'link-lost': 'a link that stayed is now removed',
  'link-not-stored': 'a new link is no longer stored',
  'link-kept': 'a link is no longer removed',
  'link-wrong': 'a link is now stored that was not',
  'edit-lost': 'an edit is no longer stored',
  'value-wrong': 'another value is stored',
  'version-higher': 'a version rises further',
  'version-lower': 'a version rises less',
  'holds-more': 'STEP now shows more',
  'holds-less': 'STEP now shows less',
  'holds-other': 'STEP now shows something else',
  'two-objects': 'one row now has two objects',
  'one-object': 'one row no longer has two objects',
  'writes-again': 'a second flush now writes again',
  'no-longer-writes-again': 'a second flush no longer writes again',
  'fails-earlier': 'the failure now comes at an earlier step',
  'fails-later': 'the failure now comes at a later step',
  'other-error': 'STEP fails with another type of error',
};

const STEPS: Record<string, string> = {
  inspect: 'an object',
  new: 'making an object',
  set: 'setting a property',
  begin: 'beginning a block',
  end: 'ending a block',
  reopen: 'closing the context',
  add: 'adding a member',
  drop: 'dropping a member',
  edit: 'editing a member',
  clear: 'clearing a collection',
  replace: "replacing a collection's members",
  assign: 'assigning a collection',
  share: 'sharing a collection',
  iterate: 'iterating',
};

export function failureWords(kind: string): string {
  return FAILURES[kind] ?? kind;
}

function wayText({ divergence: { way, endings }, old, new: now }: Contrast): string {
  if (!endings) return WAYS[way] ?? spaced(way);
  const [was, is] = endings;
  const loss = Number(losesData(now)) - Number(losesData(old));
  if (was === 'success')
    return `STEP now fails with ${failureWords(is)}${loss < 0 ? ', where it lost data' : ''}`;
  if (is !== 'success') return `STEP fails with ${failureWords(is)} in place of ${failureWords(was)}`;
  return loss > 0
    ? `STEP now loses data, where it failed with ${failureWords(was)}`
    : `STEP no longer fails with ${failureWords(was)}`;
}

function placesOf(contrast: Contrast): string[] {
  if (swapsFailure(contrast)) return [];
  const sides = [contrast.new, contrast.old];
  const open = sides.find((judgement) => judgement.verdict === 'unspecified');
  const place = faultOf(contrast)?.situation ?? open?.question ?? sides.find(isFinding)?.situation;
  const circumstances = standingCircumstances(contrast.scenario).slice(0, 2);
  return [...new Set(place ? [place, ...circumstances] : circumstances)].map(spaced);
}

export function titleOf(contrast: Contrast): string {
  const { scenario, divergence } = contrast;
  const op =
    scenario.steps[divergence.step]?.op ??
    (divergence.step === scenario.steps.length ? 'second flush' : 'reload');
  const text = wayText(contrast).replace('STEP', STEPS[op] ?? `a ${op}`);
  const where = placesOf(contrast).join(', ');
  return `${capitalized(text)}${where && ` (${where})`}`;
}
