/** The steps that create and change objects. None of them flushes. */

import type { Value } from '../../../../../scenario/format.js';
import { inexpressible } from '../../../../navigation.js';
import type { PlanStep, PlanStepOf } from '../../../../repro/plan.js';
import { allCompositesOf } from '../../mapping/composites.js';
import { block, call, list, text, tuple } from '../../python/syntax.js';
import { keyLiterals, valueLiteral } from '../../python/values.js';
import type { Script } from '../script.js';
import { keyParts } from './direct-writes.js';
import { isSurelyAbsent, isSurelyPresent } from './membership.js';
import { compositeArguments, embed, fieldOf, keywords, mutate, setField } from './values.js';

export function create(script: Script, step: PlanStepOf<'new'>): void {
  const { subject } = script;
  const { object, entity, key } = step;
  const columns = subject.keyColumns(entity).map((column) => subject.columnAttribute(column));
  const parts = keyLiterals(subject.entity(entity).keyColumns, key ?? []).map(
    (part, index) => `${columns[index]}=${part}`,
  );
  const values = Object.entries(step.values ?? {}).filter(
    ([property]) => !fieldOf(subject, entity, property)?.path,
  );
  const embedded = compositeArguments(subject, allCompositesOf(subject, entity), step.values ?? {});
  // The constructor cannot be given the object itself, and the order of assignments decides that of cascades.
  const own = values.findIndex(
    ([property, value]) => subject.property(entity, property)?.association && [value].flat().includes(object),
  );
  const [first, later] = own < 0 ? [values, []] : [values.slice(0, own), values.slice(own)];
  const items = first.map(
    ([property, value]) => `${subject.attribute(property)}=${expression(script, entity, property, value)}`,
  );
  script.write(
    call(
      `${script.bind(object)} = ${subject.className(entity)}`,
      ...parts,
      `label=${text(object)}`,
      ...keywords(embedded),
      ...items,
    ),
  );
  for (const [property, value] of later)
    script.write(`${script.property(object, property)} = ${expression(script, entity, property, value)}`);
}

export function edit(
  script: Script,
  step: Extract<PlanStep, { property: string }>,
  earlier: PlanStep[],
): string {
  const { subject } = script;
  const entity = subject.entityOf(step.object);
  if (step.op === 'embed') return embed(script, step, earlier);
  const place = script.property(step.object, step.property);
  switch (step.op) {
    case 'set': {
      if (step.byKey) return setByKey(script, step);
      if (step.sql) return `${place} = ${sqlValue(script, step)}`;
      const field = fieldOf(subject, entity, step.property);
      if (field) return setField(script, step, field, earlier);
      return `${place} = ${expression(script, entity, step.property, step.value)}`;
    }
    case 'mutate':
      return mutate(script, step);
    case 'add': {
      const member = script.read(step.member);
      const end = subject.association(entity, step.property);
      if (end.collection === 'set') return `${place}.add(${member})`;
      const append = `${place}.append(${member})`;
      const needsNoCheck = step.unchecked || isSurelyAbsent(subject, step, earlier);
      if (needsNoCheck) return append;
      const checked = block(`if ${member} not in ${place}`, [append]);
      if (!end.cascade.includes('persist')) return checked;
      const cascade = block(`elif ${script.read(step.object)} in session and ${member} not in session`, [
        `session.add(${member})  # The backref has put it there, with no cascade.`,
      ]);
      return `${checked}\n${cascade}`;
    }
    case 'drop': {
      const member = script.read(step.member);
      const remove = `${place}.remove(${member})`;
      return isSurelyPresent(subject, step, earlier) ? remove : block(`if ${member} in ${place}`, [remove]);
    }
    case 'clear':
      return `${place}.clear()`;
    case 'replace':
    case 'assign': {
      const isFrozen = step.op === 'assign' && step.unmodifiable;
      return `${place} = ${expression(script, entity, step.property, step.members, isFrozen)}`;
    }
    case 'share':
      return `${place} = ${script.property(step.from, step.fromProperty)}`;
    case 'iterate': {
      const { opposite } = subject.association(entity, step.property);
      const change =
        step.each === 'drop'
          ? `${place}.remove(member)`
          : `member.${subject.attribute(opposite.property ?? '')} = None`;
      return block(`for member in ${place}`, [change]);
    }
    case 'edit':
      return inexpressible('SQLAlchemy', 'a collection of values');
  }
}

function setByKey(script: Script, { object, property, target }: PlanStepOf<'set'>): string {
  const { subject } = script;
  const [column = ''] = subject.linkColumns(subject.association(subject.entityOf(object), property));
  const [key = 'None'] = target ? keyParts(subject, target) : [];
  return `${script.read(object)}.${subject.columnAttribute(column)} = ${key}`;
}

function sqlValue({ subject }: Script, { object, property, sql, value }: PlanStepOf<'set'>): string {
  if (sql === 'constant') return `func.trim(${text(` ${value}`)})`;
  const column = `${subject.className(subject.entityOf(object))}.${subject.attribute(property)}`;
  return `func.coalesce(${column}, "") + ${text(value)}`;
}

function expression(
  script: Script,
  entity: string,
  property: string,
  value: Value,
  isFrozen = false,
): string {
  if (value === null) return 'None';
  const field = fieldOf(script.subject, entity, property);
  if (!Array.isArray(value)) return field ? valueLiteral(field, value) : script.read(value);
  const members = [...new Set(value)].map((member) => script.read(member));
  if (script.subject.association(entity, property).collection !== 'set')
    return isFrozen ? tuple(members) : list(members);
  if (isFrozen) return `frozenset(${list(members)})`;
  return members.length > 0 ? `{${members.join(', ')}}` : 'set()';
}
