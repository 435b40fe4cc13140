/** The short answer to a question about a field or an embedded value. It goes by the trace alone, never by the verdict. */
import { isDirect, rowsIn } from '../../scenario/direct-writes.js';
import { assignmentsOf, partsOf, withWholeEmbedded } from '../../scenario/embedded.js';
import { type Entity, lookUp } from '../../scenario/ends.js';
import type { Scenario, Step, Values } from '../../scenario/format.js';
import { LABEL } from '../../scenario/layout.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import type { Rows } from '../../scenario/storage/rows.js';
import { isSupplied } from '../../scenario/supplied.js';
import { mutated } from '../../scenario/types/mutation.js';
import type { Behaviour } from '../../suites/catalogue.js';
import type { Trace } from '../play/recorder.js';

/** A field or an embedded link of one object. */
interface Place {
  object: string;
  entity: Entity;
  property: string;
}

type Text = string | null;

/** Of several rows or parts, the one that comes first here gives the answer. */
const ANSWERS = [
  'stores another value',
  'stores null',
  'writes the old value back',
  'keeps the old value',
  'leaves it null',
  'shows another value',
  'shows the old value',
  'shows the new value',
  'gives it back',
  'stores the default',
  'stores it',
  'sets it',
  'keeps their value',
  'keeps it',
] as const;

type Answer = (typeof ANSWERS)[number];

/** Nothing where `about` names no value of the case. */
export function valueAnswer(
  trace: Trace,
  scenario: Scenario,
  { about, shows }: Pick<Behaviour, 'about' | 'shows'>,
): string | undefined {
  const places = about.map((name) => placesOf(scenario, name)).find(({ length }) => length > 0) ?? [];
  const answers = places.map((place) => answerAt(place, trace, scenario, shows === 'sightings'));
  const answer = ANSWERS.find((candidate) => answers.includes(candidate));
  if (answer !== 'keeps it' || scenario.steps.some(isDirect) || trace.fewestWrites > 0) return answer;
  return trace.snapshots.some(({ writes }) => writes.length > 0) ? 'updates needlessly' : 'sends no update';
}

function placesOf(scenario: Scenario, name: string): Place[] {
  const { entities } = modelOf(scenario.mapping);
  return [...entitiesOfObjects(scenario)].flatMap(([object, entityName]) => {
    const entity = lookUp(entities, entityName);
    const properties = entity.fields.some((field) => field.name === name) ? [name] : partsOf(entity, name);
    return properties.map((property) => ({ object, entity, property }));
  });
}

function answerAt(place: Place, { given, snapshots }: Trace, { steps }: Scenario, isShown: boolean): Answer {
  const old = cellAt(place, given);
  const stored = cellAt(place, snapshots.at(-1)?.rows ?? given) ?? null;
  const field = place.entity.fields.find(({ name }) => name === place.property);
  const isOwn = !field || !isSupplied(field);
  if (old === undefined && field?.default !== undefined && [field.default, null].includes(stored))
    return stored === null ? 'stores null' : 'stores the default';
  const wanted = isOwn ? steps.reduce((value, step) => valueAfter(step, place, value), old ?? null) : stored;
  const isTheirs =
    steps.some((step) => step.op === 'interfere' && valueAfter(step, place, old ?? null) === wanted) &&
    wanted !== old;
  if (stored !== wanted) {
    if (stored === null) return 'stores null';
    if (stored !== old) return 'stores another value';
    return isTheirs ? 'writes the old value back' : 'keeps the old value';
  }
  const seen = snapshots
    .flatMap(({ observations }) => observations)
    .findLast(({ object, property }) => object === place.object && property === place.property);
  if (isShown && seen) {
    const [held = null] = seen.members;
    const isGivenBack = old === wanted || (old === undefined && isOwn);
    if (held === wanted) return isGivenBack ? 'gives it back' : 'shows the new value';
    return held === old ? 'shows the old value' : 'shows another value';
  }
  if (isTheirs) return 'keeps their value';
  if (!isOwn && stored === null) return old ? 'stores null' : 'leaves it null';
  if (stored === old) return 'keeps it';
  return isOwn ? 'stores it' : 'sets it';
}

/** Nothing where the object has no row. */
function cellAt({ object, entity, property }: Place, rows: Rows): Text | undefined {
  const storage = entity.properties.get(property)?.relation.storage;
  const row = rows[entity.root]?.find((candidate) => candidate[LABEL] === object);
  return row?.[storage?.kind === 'column' ? storage.column : property.toLowerCase()];
}

/** The value that the program or a second writer asks for, whether or not the ORM is to store it. */
function valueAfter(step: Step, place: Place, current: Text): Text {
  const { object, entity, property } = place;
  const among = (values: Values = {}): Text =>
    Object.hasOwn(values, property) ? (values[property]?.toString() ?? null) : current;
  if (isDirect(step)) return among(withWholeEmbedded(entity, new Map(rowsIn(step)).get(object) ?? {}));
  if (step.op === 'interfere') return step.row === object ? among(step.values ?? {}) : current;
  if (!('object' in step) || step.object !== object) return current;
  switch (step.op) {
    case 'new':
    case 'patch':
      return among(step.values);
    case 'set':
      return among({
        [step.property]: step.sql === 'appended' ? `${current ?? ''}${step.value}` : step.value,
      });
    case 'embed':
      return assignmentsOf(entity, step).reduce((value, set) => valueAfter(set, place, value), current);
    case 'mutate': {
      const field = entity.fields.find(({ name }) => name === property && name === step.property);
      return (field && current !== null ? mutated(field, current, step) : undefined) ?? current;
    }
    default:
      return current;
  }
}
