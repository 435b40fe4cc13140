/** What ../identity-map.ts and ../loader.ts do, for a test that reads a row twice. */
export const HOLD_HELPER = `const held: any[] = [];

/** Keeps one object a row. A row that is read again fills in only what its object lacks, so edits survive. */
function hold<T extends object>(row: T): T {
  const rowOf = (object: any) => {
    const { tableName, primaryColumns } = dataSource.getMetadata(object.constructor);
    return JSON.stringify([tableName, ...primaryColumns.map(({ propertyName }) => object[propertyName])]);
  };
  const object = held.filter((other) => rowOf(other) === rowOf(row)).pop() ?? row;
  if (!held.includes(object)) held.push(object);
  const fill = (target: any, source: any, { embeddeds, relations }: any) => {
    for (const [name, value] of Object.entries<any>(source)) {
      const isNamed = ({ propertyName }: any) => propertyName === name;
      if (embeddeds.some(isNamed)) {
        fill((target[name] ??= value), value, embeddeds.find(isNamed));
        continue;
      }
      const kept = !value || !relations.some(isNamed) ? value : Array.isArray(value) ? value.map(hold) : hold(value);
      if (target === source || target[name] === undefined) target[name] = kept;
    }
  };
  fill(object, row, dataSource.getMetadata(row.constructor));
  return object;
}`;
