/** Writes the key of a hierarchy's root, and its key class. */

import { type EntityLayout, KEY } from '../../../../scenario/layout.js';
import { annotation, block, literal } from '../java/syntax.js';
import type { Attribute, ClassSource } from './class-source.js';
import { equalityMethods } from './equality.js';
import { type KeyShape, keyShape, mapsIds } from './key-shape.js';
import type { Printing } from './printing.js';
import { sqlName } from './reserved-words.js';

function isEmbedded(printing: Printing, { name, key }: EntityLayout): boolean {
  return key === 'derived' && mapsIds(printing) && keyShape(printing, name).parts.length > 0;
}

/** The attributes of the key, apart from relations. */
export function keyAttributes(printing: Printing, root: EntityLayout): Attribute[] {
  const { type, parts } = keyShape(printing, root.name);
  if (root.key === 'composite')
    return parts.map(({ property, shape }) => ({ property, type: shape.type, annotations: ['@Id'] }));
  if (root.key !== 'derived')
    return [{ property: KEY, type, annotations: ['@Id', ...generation(printing, root)] }];
  if (!mapsIds(printing)) return [];
  if (isEmbedded(printing, root)) {
    const initializer = root.nullKey ? undefined : `new ${type}()`;
    return [{ property: KEY, type, annotations: ['@EmbeddedId'], initializer }];
  }
  const name = literal(sqlName(root.keyColumns[0]?.name ?? KEY));
  return [{ property: KEY, type, annotations: ['@Id', annotation('Column', { name })] }];
}

function generation({ vendor, names }: Printing, { name: entity, key, sequence }: EntityLayout): string[] {
  const name = literal(`${names.entity(entity)}Generator`);
  const generated = (strategy: string, generator?: string): string =>
    annotation('GeneratedValue', { strategy: `GenerationType.${strategy}`, generator });
  if (key === 'generated') return [generated('IDENTITY')];
  if (sequence !== null) {
    const elements = { name, sequenceName: literal(sqlName(sequence)), allocationSize: '1' };
    return [generated('SEQUENCE', name), annotation('SequenceGenerator', elements)];
  }
  if (key !== 'uuid') return [];
  if (vendor.since(vendor.uuidsSince)) return [generated('UUID')];
  if (vendor.name === 'openjpa') return [annotation('GeneratedValue', { generator: '"uuid-type4-string"' })];
  return [
    annotation('GeneratedValue', { generator: name }),
    vendor.name === 'hibernate'
      ? annotation('GenericGenerator', { name, strategy: '"uuid2"' })
      : annotation('UuidGenerator', { name }),
  ];
}

export function idClassAnnotations(printing: Printing, root: EntityLayout): string[] {
  const { type, parts } = keyShape(printing, root.name);
  return parts.length === 0 || isEmbedded(printing, root) ? [] : [`@IdClass(${type}.class)`];
}

/** What marks a relation from which the key is derived. */
export function derivation(printing: Printing, { derivedFrom }: EntityLayout, property: string): string {
  if (!mapsIds(printing)) return '@Id';
  return annotation('MapsId', { value: derivedFrom.length > 1 && literal(printing.names.field(property)) });
}

/** An id class is an embeddable too if some embedded id is of its type or contains it. */
export function keyClasses(printing: Printing, entity: EntityLayout): ClassSource[] {
  const { names, mapping } = printing;
  const { type, parts } = keyShape(printing, entity.name);
  if (parts.length === 0) return [];
  const contains = (shape: KeyShape): boolean =>
    shape.type === type || shape.parts.some((part) => contains(part.shape));
  const isEmbeddable = mapping.layout.entities.some(
    (other) => isEmbedded(printing, other) && contains(keyShape(printing, other.name)),
  );
  const parameters = parts.map(({ property, shape }) => `${shape.type} ${names.field(property)}`);
  const key = parts.some(({ property }) => names.field(property) === 'key') ? '_key' : 'key';
  // No constructor, since OpenJPA's enhancer writes other code for an id class that has one.
  const factory = block(`public static ${type} of(${parameters.join(', ')})`, [
    `${type} ${key} = new ${type}();`,
    ...parts.map(({ property }) => `${key}.${names.field(property)} = ${names.field(property)};`),
    `return ${key};`,
  ]);
  const paths = parts.map(({ property }) => [property]);
  return [
    {
      name: type,
      annotations: isEmbeddable ? ['@Embeddable'] : [],
      supertypes: ' implements Serializable',
      attributes: parts.map(({ property, shape }) => ({ property, type: shape.type, annotations: [] })),
      methods: [factory, ...equalityMethods(type, paths, names)],
    },
  ];
}
