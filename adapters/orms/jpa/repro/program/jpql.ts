/** The query of a step. What the provider cannot join is left for the walk to load. */
import type { Container } from '../../../../../scenario/format.js';
import { jpqlName } from '../../mapping/entities.js';
import type { Subject } from '../subject.js';

export function listing(subject: Subject, root: string, paths: string[]): string {
  const { mapping, names, vendor } = subject;
  const aliases = new Map<string, string>();
  const parents = new Set<string>();
  const collections: Container[] = [];
  for (const path of paths) {
    let from = 'e';
    // OpenJPA keeps to JPQL, in which a fetch join cannot start from another.
    for (const { property, many, collection, path: around = [] } of mapping
      .path(root, path)
      .slice(0, vendor.name === 'openjpa' ? 1 : undefined)) {
      const expression = [from, ...[...around, property].map((name) => names.field(name))].join('.');
      if (!aliases.has(expression)) {
        // Hibernate refuses two bags, and fills one with the repeats of the rows that a second join makes.
        const meetsBag = many && collections.length > 0 && [collection, ...collections].includes('bag');
        if (meetsBag && vendor.name === 'hibernate') break;
        if (many) collections.push(collection);
        aliases.set(expression, `e${aliases.size + 1}`);
        parents.add(from);
      }
      from = aliases.get(expression) ?? '';
    }
  }
  const joins = [...aliases].map(
    ([expression, alias]) => ` left join fetch ${expression}${parents.has(alias) ? ` ${alias}` : ''}`,
  );
  return `select e from ${jpqlName(subject, root)} e${joins.join('')}`;
}
