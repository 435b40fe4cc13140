/** Writes the provider's own listeners, for what an entity's callback cannot or may not do. */

import type { FieldLayout } from '../../../../scenario/layout.js';
import { HOOK_VALUES } from '../../../../scenario/supplied.js';
import { block, literal } from '../java/syntax.js';
import { assignment, placeOf, reading } from './access.js';
import type { ClassSource } from './class-source.js';
import type { Printing } from './printing.js';

/** Its static `install` takes the factory. */
export const LISTENERS = 'Listeners';
/** A property of the unit names it. */
export const INTERCEPTOR = 'Hooks';

type Hook = 'flush' | 'upsert';

function hooked({ mapping }: Printing, hook: Hook): { entity: string; field: FieldLayout }[] {
  return mapping.layout.entities.flatMap(({ name, fields }) =>
    fields.filter((field) => field.hook === hook).map((field) => ({ entity: name, field })),
  );
}

export function hasInterceptor(printing: Printing): boolean {
  return (
    printing.vendor.name === 'hibernate' &&
    [...hooked(printing, 'flush'), ...hooked(printing, 'upsert')].length > 0
  );
}

export function installsListeners(printing: Printing): boolean {
  if (printing.vendor.name === 'openjpa') return hooked(printing, 'flush').length > 0;
  return printing.mapping.callbackEnds('read').length > 0;
}

export function listenerClasses(printing: Printing): ClassSource[] {
  const listeners = printing.vendor.name === 'openjpa' ? flushListener : deleteListener;
  return [
    ...(hasInterceptor(printing) ? [interceptor(printing)] : []),
    ...(installsListeners(printing) ? [listeners(printing)] : []),
  ];
}

function interceptor(printing: Printing): ClassSource {
  const { names, vendor } = printing;
  const writes = (hook: Hook, after: string[] = []): string[] =>
    hooked(printing, hook).map(({ entity, field }) =>
      block(`if (entity instanceof ${names.entity(entity)})`, [
        `state[Arrays.asList(names).indexOf(${literal(names.field(field.name))})] = ${literal(HOOK_VALUES[hook])};`,
        ...after,
      ]),
    );
  const [flushes, upserts] = [writes('flush', ['modified = true;']), writes('upsert')];
  const start = `Object entity, ${vendor.since('6.0.0') ? 'Object' : 'Serializable'} id, Object[] state`;
  const end = 'String[] names, Type[] types';
  return {
    name: INTERCEPTOR,
    annotations: [],
    supertypes: vendor.since('6.0.0') ? ' implements Interceptor' : ' extends EmptyInterceptor',
    attributes: [],
    methods: [
      flushes.length > 0 &&
        block(`@Override\npublic boolean onFlushDirty(\n    ${start}, Object[] old, ${end})`, [
          'boolean modified = false;',
          ...flushes,
          'return modified;',
        ]),
      upserts.length > 0 && block(`@Override\npublic void onUpsert(${start}, ${end})`, upserts),
    ].filter((method) => typeof method === 'string'),
  };
}

function installer(supertypes: string, registration: string, method: string): ClassSource {
  const install = block('public static void install(EntityManagerFactory factory)', [registration]);
  return { name: LISTENERS, annotations: [], supertypes, attributes: [], methods: [install, method] };
}

function deleteListener(printing: Printing): ClassSource {
  const { mapping, names } = printing;
  const reads = mapping.callbackEnds('read').map((association) => {
    const { entity, property } = association;
    const held = reading(printing, 'deleted', placeOf({ entity, association }, property));
    return block(`if (event.getEntity() instanceof ${names.entity(entity)} deleted)`, [
      `Hibernate.initialize(${held});`,
    ]);
  });
  const registration = `factory
    .unwrap(SessionFactoryImplementor.class)
    .getServiceRegistry()
    .getService(EventListenerRegistry.class)
    .appendListeners(EventType.PRE_DELETE, new ${LISTENERS}());`;
  const method = block('@Override\npublic boolean onPreDelete(PreDeleteEvent event)', [
    block(`${block('try', reads)} catch (HibernateException refusal)`, [
      '// Hibernate may refuse to load a collection that it has removed already.',
    ]),
    'return false;',
  ]);
  return installer(' implements PreDeleteEventListener', registration, method);
}

function flushListener(printing: Printing): ClassSource {
  const writes = hooked(printing, 'flush').map(({ entity, field }) =>
    block(`if (object instanceof ${printing.names.entity(entity)} changed)`, [
      assignment(printing, 'changed', placeOf({ entity, field }, field.name), literal(HOOK_VALUES.flush)),
    ]),
  );
  const method = block('@Override\npublic void beforeFlush(TransactionEvent event)', [
    'Broker broker = (Broker) event.getSource();',
    block('for (Object object : broker.getDirtyObjects().toArray())', [
      block('if (broker.isDeleted(object))', ['continue;']),
      ...writes,
    ]),
  ]);
  const registration = `((OpenJPAEntityManagerFactorySPI) factory).addTransactionListener(new ${LISTENERS}());`;
  return installer(' extends AbstractTransactionListener', registration, method);
}
