/** Judges the versions of the rows after a commit that stored the right ones. */

import { type Graph, sameLink } from '../../scenario/graph.js';
import { VERSION } from '../../scenario/layout.js';
import { ANY, sameValue } from '../../scenario/values.js';
import type { Fact } from '../model/facts.js';
import type { Snapshot } from '../observation.js';
import type { Checkpoint } from '../predict.js';
import type { CaseFile, Charge } from './case-file.js';

type Versions = Snapshot['versions'];

export function wrongVersion(
  file: CaseFile,
  checkpoint: Checkpoint,
  expected: Graph,
  earlier: Versions,
  versions: Versions,
): Charge | undefined {
  for (const [name, version] of file.profile.semantics.version ? Object.entries(versions) : []) {
    const [before, after] = [checkpoint.before.nodes.get(name), expected.nodes.get(name)];
    if (!before || !after) continue;
    const old = earlier[name] ?? 1;
    const charge = (
      symptom: string,
      situation: 'edited' | 'no-change',
      wanted: number,
      text: string,
    ): Charge => ({
      seen: {
        entity: after.entity,
        object: name,
        property: VERSION,
        expected: [`${wanted}`],
        actual: [`${version}`],
      },
      reasons: [{ rule: 'version', situation, step: null, text }],
      symptom,
      expected,
    });
    const field = file.model.entities
      .get(after.entity)
      ?.fields.find(
        ({ name: field, stamp }) =>
          !stamp &&
          !sameValue(before.fields[field], after.fields[field]) &&
          ![before.fields[field], after.fields[field]].includes(ANY),
      );
    if (checkpoint.raised?.includes(name) && version <= old)
      return charge(
        'not-raised',
        'edited',
        old + 1,
        `${name} is locked with a forced increment, and its version is still ${version}`,
      );
    if (field && version <= old && !checkpoint.mayKeepVersions)
      return charge(
        'not-raised',
        'edited',
        old + 1,
        `${name}.${field.name} is updated, and its version is still ${version}`,
      );
    if (version !== old && !field && !isTouched(name, checkpoint, expected))
      return charge(
        'raised',
        'no-change',
        old,
        `nothing changes the row of ${name}, and its version goes from ${old} to ${version}`,
      );
  }
  return undefined;
}

/** An edit that was taken back counts. One of an inverse to-one does not: that is no part of the object's state. */
export function isTouched(name: string, { facts, before, touched = [] }: Checkpoint, after: Graph): boolean {
  const concerns = ({ relation, owner, inverse }: Graph['links'][number]): boolean =>
    owner === name ||
    (inverse === name &&
      (relation.kind === 'one-to-many' || (relation.kind !== 'one-to-one' && !!relation.inverse.property)));
  const lost = before.links.filter((link) => !after.links.some((other) => sameLink(link, other)));
  return (
    touched.includes(name) ||
    lost.some(concerns) ||
    facts.some((fact: Fact) => ('row' in fact ? fact.row === name : concerns(fact.link)))
  );
}
