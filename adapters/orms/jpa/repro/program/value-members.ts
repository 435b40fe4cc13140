/** A bag, set, list or map of values. A member of a map is `key=value`, or one word for both. */
import { type CollectionLayout, ELEMENT } from '../../../../../scenario/layout.js';
import { block, literal } from '../../java/syntax.js';
import { CONTAINERS } from '../../mapping/class-source.js';
import { elementType } from '../../mapping/values.js';
import type { Subject } from '../subject.js';
import type { Members } from './members.js';

function elementOf(subject: Subject, values: CollectionLayout, text: string): string {
  return values.of === 'text' ? literal(text) : `${elementType(subject, values)}.of(${literal(text)})`;
}

export function valueMembers(subject: Subject, collection: string, values: CollectionLayout): Members {
  const { names } = subject;
  const { kind, of } = values;
  const type = elementType(subject, values);
  const element = (text: string): string => elementOf(subject, values, text);
  const add = (text: string): string[] => [`${collection}.add(${element(text)});`];
  const withFirst = (text: string, change: (found: string) => string[]): string[] => {
    if (of === 'text') return [block(`if (${collection}.contains(${literal(text)}))`, change(literal(text)))];
    const found = names.temporary('value');
    return [
      `${type} ${found} = pick(${collection}, ${type}::${names.getter(ELEMENT)}, ${literal(text)});`,
      block(`if (${found} != null)`, change(found)),
    ];
  };
  return {
    kind,
    add,
    drop: (text) => withFirst(text, (found) => [`${collection}.remove(${found});`]),
    edit: (text, to) =>
      withFirst(text, (found) => {
        // A set would lose an element whose hash code changed, so there it is exchanged.
        if (kind === 'set' && of !== 'embeddable-without-equality')
          return [`${collection}.remove(${found});`, ...add(to)];
        return of === 'text'
          ? [`${collection}.set(${collection}.indexOf(${found}), ${literal(to)});`]
          : [`${found}.${names.setter(ELEMENT)}(${literal(to)});`];
      }),
    replace: (texts) => [`${collection}.clear();`, ...texts.flatMap(add)],
    iterate: () => [block(`for (${type} each : ${collection})`, [`${collection}.remove(each);`])],
    create: (texts) =>
      `new ${CONTAINERS[kind].made}<>(${texts.length > 0 ? `List.of(${texts.map(element).join(', ')})` : ''})`,
  };
}

export function mapMembers(subject: Subject, map: string, values: CollectionLayout): Members {
  const keyIn = (member: string): string => literal(member.replace(/=.*/s, ''));
  const textIn = (member: string): string => member.slice(member.indexOf('=') + 1);
  const entry = (member: string): string => `${keyIn(member)}, ${elementOf(subject, values, textIn(member))}`;
  const add = (member: string): string[] => [`${map}.put(${entry(member)});`];
  const drop = (member: string): string[] => [`${map}.remove(${keyIn(member)});`];
  const change = (member: string, to: string): string[] => {
    if (keyIn(member) !== keyIn(to)) return [...drop(member), ...add(to)];
    if (values.of === 'text') return add(to);
    return [`${map}.get(${keyIn(member)}).${subject.names.setter(ELEMENT)}(${literal(textIn(to))});`];
  };
  return {
    kind: 'map',
    add,
    drop,
    edit: (member, to) => [block(`if (${map}.get(${keyIn(member)}) != null)`, change(member, to))],
    replace: (members) => [`${map}.clear();`, ...members.flatMap(add)],
    iterate: () => [block(`for (String each : ${map}.keySet())`, [`${map}.remove(each);`])],
    create: (members) =>
      members.length > 0
        ? `mapOf(List.of(${members.map((member) => `Map.entry(${entry(member)})`).join(', ')}))`
        : 'new LinkedHashMap<>()',
  };
}
