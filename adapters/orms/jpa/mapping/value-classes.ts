/** Writes the program's own types of values, and what converts them. */

import { ENUM_NAMES } from '../../../../scenario/types/canonical.js';
import { annotation, block } from '../java/syntax.js';
import type { ClassSource } from './class-source.js';
import { equalityMethods } from './equality.js';
import { type Printing, TEXT } from './printing.js';

const OWN_TYPES = { enum: 'Colour', converted: 'Ticket', key: 'Code' };

export function ownType({ names }: Printing, kind: keyof typeof OWN_TYPES): string {
  return names.support(OWN_TYPES[kind]);
}

export function converterName({ names }: Printing): string {
  return names.support(`${OWN_TYPES.converted}Converter`);
}

function keyDescriptorName({ names }: Printing): string {
  return names.support(`${OWN_TYPES.key}JavaType`);
}

/** It covers the keys that are derived from this one too. */
export function keyRegistration(printing: Printing): string {
  return annotation('JavaTypeRegistration', {
    javaType: `${ownType(printing, 'key')}.class`,
    descriptorClass: `${keyDescriptorName(printing)}.class`,
  });
}

export function valueClasses(printing: Printing): ClassSource[] {
  const { entities } = printing.mapping.layout;
  const types = entities.flatMap(({ fields }) => fields.map(({ type }) => type));
  return [
    ...(types.includes('enum') ? [enumClass(printing)] : []),
    ...(types.includes('converted') ? [textHolder(printing, 'converted'), converter(printing)] : []),
    ...(entities.some(({ key }) => key === 'converted')
      ? [textHolder(printing, 'key'), keyDescriptor(printing)]
      : []),
  ];
}

function enumClass(printing: Printing): ClassSource {
  return {
    name: ownType(printing, 'enum'),
    annotations: [],
    constants: ENUM_NAMES,
    attributes: [],
    methods: [],
  };
}

function textHolder(printing: Printing, kind: 'converted' | 'key'): ClassSource {
  const { names } = printing;
  const [name, field] = [ownType(printing, kind), names.field(TEXT)];
  const factory = block(`public static ${name} of(String text)`, [
    `${name} value = new ${name}();`,
    `value.${field} = text;`,
    'return value;',
  ]);
  // Hibernate sorts keys when a setting asks it to order its updates.
  const comparison = overriding(`int compareTo(${name} other)`, `${field}.compareTo(other.${field})`);
  return {
    name,
    annotations: [],
    supertypes: ` implements Serializable${kind === 'key' ? `, Comparable<${name}>` : ''}`,
    attributes: [{ property: TEXT, type: 'String', annotations: [] }],
    methods: [
      factory,
      ...equalityMethods(name, [[TEXT]], names),
      ...(kind === 'key' ? [comparison] : []),
      overriding('String toString()', field),
    ],
  };
}

function overriding(signature: string, result: string): string {
  return block(`@Override\npublic ${signature}`, [`return ${result};`]);
}

function storedForm({ names }: Printing): string {
  return `"<" + value.${names.getter(TEXT)}() + ">"`;
}

/** A text that was never converted stays as it is, so that the rows show the fault. */
export function valueFrom(type: string, stored: string): string {
  return `${type}.of(${stored}.replaceFirst("(?s)^<(.*)>$", "$1"))`;
}

function converter(printing: Printing): ClassSource {
  const type = ownType(printing, 'converted');
  return {
    name: converterName(printing),
    annotations: ['@Converter'],
    supertypes: ` implements AttributeConverter<${type}, String>`,
    attributes: [],
    methods: [
      overriding(
        `String convertToDatabaseColumn(${type} value)`,
        `value == null ? null : ${storedForm(printing)}`,
      ),
      overriding(
        `${type} convertToEntityAttribute(String stored)`,
        `stored == null ? null : ${valueFrom(type, 'stored')}`,
      ),
    ],
  };
}

/** A key may not have an attribute converter, so it has Hibernate's own kind of custom type. */
function keyDescriptor(printing: Printing): ClassSource {
  const [name, type] = [keyDescriptorName(printing), ownType(printing, 'key')];
  return {
    name,
    annotations: [],
    supertypes: ` extends AbstractClassJavaType<${type}>`,
    attributes: [],
    methods: [
      block(`public ${name}()`, [`super(${type}.class);`]),
      overriding(
        'JdbcType getRecommendedJdbcType(JdbcTypeIndicators indicators)',
        'VarcharJdbcType.INSTANCE',
      ),
      overriding(
        `<X> X unwrap(${type} value, Class<X> type, WrapperOptions options)`,
        `type.cast(value == null || type == ${type}.class ? value : ${storedForm(printing)})`,
      ),
      overriding(
        `<X> ${type} wrap(X value, WrapperOptions options)`,
        `value instanceof String stored\n    ? ${valueFrom(type, 'stored')}\n    : (${type}) value`,
      ),
    ],
  };
}
