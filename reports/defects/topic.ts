/** Files a defect under a topic. All but the last are topics of the catalogue too. */
import { type Account, needsKeyOrInheritance } from '../../oracle/sameness/account.js';

const TOPICS: [string, (account: Account) => boolean][] = [
  ['Direct writes', ({ features }) => features.some((name) => name.startsWith('direct-'))],
  ['A second writer', ({ features }) => features.some((name) => /^second-writer$|-(lock|fork)$/.test(name))],
  [
    'Supplied values',
    ({ features }) =>
      features.some((name) => /^(column-default|generated-column|sql-value)$|-(stamp|hook)$/.test(name)),
  ],
  ['Partial state', ({ features }) => features.some((name) => /^patch$|-load$/.test(name))],
  [
    'Columns',
    ({ features }) =>
      features.some((name) =>
        /^(custom-names|natural-id|shared-column|referenced-field|reused-key|soft-delete)$|key-field/.test(
          name,
        ),
      ),
  ],
  ['Values', ({ features }) => features.some((name) => /^(?!non-|referenced)\w+-field$|embedded/.test(name))],
  ['Flush order', ({ isLimitation }) => isLimitation],
  ['Keys and inheritance', needsKeyOrInheritance],
  ['Shared references', ({ actions }) => actions.some(({ name }) => name === 'shared')],
  ['Orphan removal', ({ options }) => options.includes('orphan-removal')],
  [
    'Collections',
    ({ actions, features }) =>
      actions.some(({ name }) => ['values-edited', 'refilled', 'non-member-dropped'].includes(name)) ||
      features.includes('ordered-list'),
  ],
  ['Cascades', ({ rule }) => /-(cascade|target|parent|action)$/.test(rule)],
  [
    'Both sides of a relation',
    ({ actions, circumstances }) =>
      circumstances.length === 0 && actions.some(({ end }) => !!end?.opposite.property),
  ],
];

export function topicOf(account: Account): string {
  return TOPICS.find(([, fits]) => fits(account))?.[0] ?? 'Context and callbacks';
}
