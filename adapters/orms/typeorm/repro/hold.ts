/** What ../identity-map.ts and ../loader.ts do, for a test that reads a row twice. */
export const HOLD_HELPER = `const held: any[] = [];

/** Keeps one object a row. A row that is read again fills in only what its object lacks, so edits survive. */
function hold<T extends object>(row: T): T {
  const rowOf = (object: any) => {
    const { tableName, primaryColumns } = dataSource.getMetadata(object.constructor);
    return [tableName, ...primaryColumns.map(({ propertyName }) => object[propertyName])].join();
  };
  const object = held.find((other) => rowOf(other) === rowOf(row)) ?? row;
  if (!held.includes(object)) held.push(object);
  for (const [name, value] of Object.entries(row)) {
    const kept = Array.isArray(value) ? value.map(hold) : value instanceof Object ? hold(value) : value;
    if (object === row || object[name] === undefined) object[name] = kept;
  }
  return object;
}`;
