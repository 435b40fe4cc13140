/** A mapping in words: a line for its entities, and one for each relation. */
import { joined } from '../../base/text.js';
import type { Family, Words } from '../../features/family.js';
import { FAMILIES } from '../../features/registry.js';
import type { EntitySpec, Mapping, RelationSpec } from '../../scenario/format.js';

export function mappingLines({ entities, relations = [], settings = [] }: Mapping): string[] {
  const described = Object.entries(entities).map(([name, spec]) => {
    const parts = entityParts(spec);
    return `${name}${spec.extends ? ` extends ${spec.extends}` : ''}${parts.length > 0 ? ` (${parts.join(', ')})` : ''}`;
  });
  return [
    described.join(', '),
    ...relations.map(relationLine),
    ...(settings.length > 0 ? [`settings: ${settings.join(', ')}`] : []),
  ];
}

/** What the features have to say. */
function featureWords(say: (wording: NonNullable<Family['words']>) => Words | undefined): Words {
  return FAMILIES.flatMap(({ words: wording = {} }) => say(wording) ?? []);
}

function entityParts(spec: EntitySpec): Words {
  return [
    ...featureWords(({ entity }) => entity?.(spec)),
    ...Object.entries(spec.fields ?? {}).map(([name, options]) =>
      joined([
        options.required && 'required',
        ...featureWords(({ field }) => field?.(options)),
        options.unique && 'unique',
        joined([options.in, name], '.'),
      ]),
    ),
    ...featureWords(({ members }) => members?.(spec)),
  ].filter(Boolean);
}

function endText(spec: RelationSpec['inverse']): string {
  const { entity, property, cascade = [], orphanRemoval } = spec;
  const options = [
    cascade.length > 0 && `cascade ${cascade.join('+')}`,
    orphanRemoval && 'orphan removal',
    ...featureWords(({ end }) => end?.(spec)),
  ];
  const listed = options.filter(Boolean).join(', ');
  return `${entity}${property ? `.${property}` : ''}${listed && ` [${listed}]`}`;
}

function relationLine(spec: RelationSpec): string {
  const { kind, owner, inverse, onDelete, required, joinTable, joinOn } = spec;
  const traits = joined([
    required && 'required',
    ...featureWords(({ relation }) => relation?.(spec)),
    kind,
    joinTable && 'by join table',
    joinOn && `on ${joinOn}`,
  ]);
  const action = onDelete && onDelete !== 'no-action' ? `, on delete ${onDelete}` : '';
  const holder = { ...owner, property: joined([spec.in, owner.property], '.') };
  return `${endText(holder)} ${inverse.property ? '<->' : '->'} ${endText(inverse)}: ${traits}${action}`;
}
