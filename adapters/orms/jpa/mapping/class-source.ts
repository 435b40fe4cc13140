/** A class of the model, before it is known which of its accessors the project calls. */
import { paragraphs } from '../../../../base/text.js';
import type { Container } from '../../../../scenario/format.js';
import type { Names } from '../java/names.js';
import { block } from '../java/syntax.js';

export interface Attribute {
  property: string;
  type: string;
  annotations: string[];
  initializer?: string;
}

export interface ClassSource {
  name: string;
  annotations: string[];
  /** What stands between its name and its body. */
  supertypes?: string;
  /** Set on an enum. */
  constants?: string[];
  /** Its getters then have the annotations, and the provider calls every accessor. */
  hasPropertyAccess?: boolean;
  attributes: Attribute[];
  methods: string[];
}

export const CONTAINERS: Record<Container, { type: string; made: string }> = {
  bag: { type: 'List', made: 'ArrayList' },
  list: { type: 'List', made: 'ArrayList' },
  set: { type: 'Set', made: 'LinkedHashSet' },
  map: { type: 'Map', made: 'LinkedHashMap' },
};

export function collectionOf(kind: Container, element: string): Pick<Attribute, 'type' | 'initializer'> {
  const { type, made } = CONTAINERS[kind];
  return { type: `${type}<${kind === 'map' ? 'String, ' : ''}${element}>`, initializer: `new ${made}<>()` };
}

export function classText(source: ClassSource, names: Names, isCalled: (method: string) => boolean): string {
  if (source.constants) return block(`public enum ${source.name}`, [source.constants.join(',\n')]);
  const { hasPropertyAccess } = source;
  const fields = source.attributes.map(({ property, type, annotations, initializer }) => {
    const value = initializer ? ` = ${initializer}` : '';
    return [
      ...(hasPropertyAccess ? [] : annotations),
      `private ${type} ${names.field(property)}${value};`,
    ].join('\n');
  });
  const accessors = source.attributes.flatMap(({ property, type, annotations }) => {
    const [field, getter, setter] = [names.field(property), names.getter(property), names.setter(property)];
    const head = [...(hasPropertyAccess ? annotations : []), `public ${type} ${getter}()`].join('\n');
    return [
      hasPropertyAccess || isCalled(getter) ? block(head, [`return ${field};`]) : '',
      hasPropertyAccess || isCalled(setter)
        ? block(`public void ${setter}(${type} ${field})`, [`this.${field} = ${field};`])
        : '',
    ];
  });
  const head = `public class ${source.name}${source.supertypes ?? ''}`;
  const body = paragraphs([...fields, ...accessors, ...source.methods]);
  return [...source.annotations, body ? block(head, [body]) : `${head} {}`].join('\n');
}
