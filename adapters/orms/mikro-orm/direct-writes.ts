/** Each direct write as a call on the `EntityManager`. */

import { inOrm } from '../../worker/node/failure.js';
import type { Instance, Shape, Shapes } from '../../worker/node/shapes.js';
import { nextUuid } from '../../worker/node/uuids.js';
import type { DirectWrite, HandedBack, NativeRow } from '../../worker/node/values/direct-rows.js';
import { nested, newEmbedded } from '../../worker/node/values/embedded.js';
import type { Core, EntityManager } from './api.js';
import { primaryOf, tupleOf } from './keys.js';
import { discriminator, ownColumns, upsertOptions } from './row-data.js';

export class DirectWriter {
  private readonly shape: Shape;

  constructor(
    private readonly core: Core,
    private readonly shapes: Shapes,
    private readonly write: DirectWrite,
  ) {
    this.shape = shapes.named(write.entity);
  }

  async call(em: EntityManager): Promise<HandedBack> {
    const { write } = this;
    const { type } = this.shape;
    const { rows } = write;
    const isMany = rows.length > 1;
    const given = (objects?: boolean): Instance[] =>
      rows.map((row) => (objects ? this.object(row) : this.wholeRow(row)));
    switch (write.op) {
      case 'insert': {
        const data = given(write.objects);
        return {
          keys: await inOrm(async () =>
            isMany ? em.insertMany(type, data) : [await em.insert(type, data[0])],
          ),
        };
      }
      case 'upsert': {
        const data = given(write.objects);
        const options = upsertOptions(write, this.shape);
        return {
          objects: await inOrm(async () =>
            isMany ? em.upsertMany(type, data, options) : [await em.upsert(type, data[0], options)],
          ),
        };
      }
      case 'update':
        for (const row of rows) {
          const [where, data] = [this.primary(row), this.data(row)];
          await inOrm(() => em.nativeUpdate(type, where, data));
        }
        return {};
      case 'delete': {
        const keys = rows.map((row) => this.primary(row));
        await inOrm(() => em.nativeDelete(type, isMany ? keys : keys[0]));
        return {};
      }
    }
  }

  private primary({ key, label }: NativeRow): unknown {
    if (!key) throw new Error(`"${label}" has no key yet`);
    return primaryOf(this.shapes, this.shape, key);
  }

  private data(row: NativeRow): Instance {
    return nested(
      this.shapes,
      this.shape.name,
      this.flat(row, (_, key, referenced) => Object.values(referenced ?? [key])[0]),
    );
  }

  private wholeRow(row: NativeRow): Instance {
    return {
      ...ownColumns(this.shape, row.label, row.key, nextUuid),
      ...discriminator(this.shape),
      ...this.data(row),
    };
  }

  /** Its targets come from `rel`. With the context's own references, an assignment would edit their inverse sides. */
  private object(row: NativeRow): Instance {
    const { shapes, shape } = this;
    const flat = this.flat(row, ({ type }, key, referenced) =>
      Object.assign(this.core.rel(type, key), referenced),
    );
    const object = Object.assign(new shape.type(), ownColumns(shape, row.label, row.key, nextUuid));
    for (const [property, value] of Object.entries(flat)) {
      const [outermost = property] = shapes.placeOf(shape.name, property);
      object[outermost] = outermost === property ? value : newEmbedded(shapes, shape.name, [outermost], flat);
    }
    return object;
  }

  private flat(
    { values, links }: NativeRow,
    link: (target: Shape, key: unknown, referenced?: Instance) => unknown,
  ): Instance {
    const { shapes } = this;
    const linked = Object.entries(links).map(([property, rows]) => {
      const { many, relation } = shapes.association(this.shape.name, property);
      const field = relation.references?.field;
      const targets = rows.map(({ entity, key, referenced }) =>
        link(
          shapes.named(entity),
          tupleOf(shapes, shapes.named(entity), key),
          field ? { [field]: referenced } : undefined,
        ),
      );
      return [property, many ? targets : (targets[0] ?? null)];
    });
    return { ...values, ...Object.fromEntries(linked) };
  }
}
