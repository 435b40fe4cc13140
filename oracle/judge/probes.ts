import type { Step } from '../../scenario/format.js';
import type { Context } from '../model/context.js';
import type { Fact } from '../model/facts.js';
import { isHidden } from '../values/soft-delete.js';

/** Reloading every row would double the cost of a case, and the tables have been compared already. */
const RELOADS = 2;

/** Steps that look at the objects which the last flush wrote, and then read some of them in a new context. */
export function probesFor(context: Context, facts: Fact[]): Step[] {
  const names = new Set(
    facts.flatMap((fact) => ('row' in fact ? [fact.row] : [fact.link.owner, fact.link.inverse])),
  );
  const written = [...names]
    .flatMap((name) => context.items.get(name) ?? [])
    .filter((item) => context.isStored(item) && !isHidden(context, item.name));
  const inspect = (object: string): Step[] =>
    context.profile.cannot.inspect ? [] : [{ op: 'inspect', object }];
  const named = written.filter(({ name, held }) => held === 'loaded' && !context.bindings.has(name));
  // What a relation to a soft-deleted row loads as is the ORM's affair.
  const hidesLinks = context.stored.links.some(
    ({ owner, inverse }) => isHidden(context, owner) || isHidden(context, inverse),
  );
  const reloads = written.slice(0, hidesLinks ? 0 : RELOADS).flatMap(({ name, entity }): Step[] => {
    const paths = [...entity.properties]
      .filter(([, end]) => end.relation.storage.kind !== 'match')
      .map(([property]) => property);
    return [{ op: 'load', object: name, with: paths }, ...inspect(name)];
  });
  return [...named.flatMap(({ name }) => inspect(name)), { op: 'reopen' }, ...reloads, { op: 'reopen' }];
}
