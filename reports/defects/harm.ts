/** The second half of a defect's title. */
import { joined } from '../../base/text.js';
import type { Account } from '../../oracle/sameness/account.js';

const HARMS: Record<string, string> = {
  'row-lost': 'deletes its row',
  'row-not-inserted': 'never inserts the new row',
  'row-duplicated': 'stores one object twice',
  'row-kept': 'does not delete the row',
  'row-added': 'inserts a row that should not exist',
  'link-lost': 'clears the link',
  'link-not-stored': 'never stores the link',
  'link-kept': 'keeps the old link',
  'link-wrong': 'stores a link that should not exist',
  'edit-lost': 'loses the edit',
  'value-wrong': 'stores a wrong value',
  committed: 'commits where it must fail',
  'partial-commit': 'fails and leaves writes behind',
  'writes-again': 'writes the row again',
  'not-raised': 'does not raise the version',
  raised: 'raises the version of an unchanged row',
  'fields-missing': 'gives an object without its fields',
  'two-objects': 'gives two objects for one row',
  'other-rows': 'stores rows that depend on the order of loading',
  'invalid-sql': 'sends invalid SQL',
  'needless-update': 'updates an unchanged row',
  'no-key': 'hands back no key',
  'wrong-key': 'hands back a wrong key',
  hang: 'hangs',
};

/** Where no step concerns the row. */
const UNPROVOKED: Record<string, string> = {
  'row-lost': 'deletes another row',
  'link-lost': 'clears another link',
  'value-wrong': 'overwrites another field',
};

const CONSTRAINTS: Record<string, string> = {
  'unique-violation': 'a unique constraint',
  'foreign-key-violation': 'a foreign key',
  'not-null-violation': 'a NOT NULL column',
};

export function harmText(account: Account): string {
  return joined([outcomeText(account), account.rule === 'second-flush' && 'at the next flush']);
}

function outcomeText({ symptom, rule, harmed, error }: Account): string {
  const word = (words: Record<string, string>): string | undefined =>
    Object.hasOwn(words, symptom) ? words[symptom] : undefined;
  if (symptom === 'crash') return joined(['throws', error?.type, error?.frame && `in ${error.frame}`]);
  if (symptom === 'rejected') return joined(['is refused', error?.type && `(${error.type})`]);
  if (word(CONSTRAINTS))
    return joined(['fails', error?.statement && `the ${error.statement}`, 'on', word(CONSTRAINTS)]);
  if (symptom === 'wrong-members') {
    if (rule === 'auto-flush') return 'is hidden from a query';
    if (!harmed) return 'leaves a field of the object wrong';
    return rule === 'load' ? 'gives the wrong members' : 'leaves the loaded relation out of date';
  }
  const isUnprovoked = rule === 'untouched-rows' || (rule === 'second-flush' && symptom === 'value-wrong');
  return (isUnprovoked && word(UNPROVOKED)) || word(HARMS) || `ends in ${symptom}`;
}
