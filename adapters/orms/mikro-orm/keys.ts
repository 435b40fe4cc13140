/** MikroORM keys an entity by its primary properties, of which a relation may stand for several columns. */
import { columnsOf, type Instance, type Shape, type Shapes } from '../../worker/node/shapes.js';

/** One value for each key column. */
export function keyOf(shapes: Shapes, object: Instance): unknown[] {
  const shape = shapes.of(object);
  if (shape.key !== 'derived') return shape.keyColumns.map(({ name }) => object[name]);
  return shape.derivedFrom.flatMap((property) => {
    const target = object[property] as Instance | null | undefined;
    return target ? keyOf(shapes, target) : [undefined];
  });
}

/** The key as `findOne` and `getReference` take it: a scalar for one column, or else by primary property. */
export function primaryOf(shapes: Shapes, shape: Shape, key: unknown[]): unknown {
  if (key.length === 1) return key[0];
  return Object.fromEntries(partsOf(shapes, shape, key));
}

function partsOf(shapes: Shapes, shape: Shape, key: unknown[]): [string, unknown][] {
  if (shape.key !== 'derived') return shape.keyColumns.map(({ name }, index) => [name, key[index]]);
  const rest = [...key];
  return shapes.keyRelations(shape).map((property) => {
    const target = shapes.named(property.opposite.entity);
    return [property.property, tupleOf(shapes, target, rest.splice(0, columnsOf(property).length))];
  });
}

/** The manual's `Primary<T>`: a tuple for several columns, nested as the relations are. */
export function tupleOf(shapes: Shapes, shape: Shape, key: unknown[]): unknown {
  const values = partsOf(shapes, shape, key).map(([, value]) => value);
  return key.length === 1 ? key[0] : values;
}
