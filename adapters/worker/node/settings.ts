/** Turns the user's settings into an ORM's options. */

export type OrmOptions = Record<string, unknown>;

/** The options that a user may not set, by what they would do. */
export type Reserved = Record<keyof typeof REASONS, string[]>;

const REASONS = {
  connection: 'it could redirect the connection, which --db decides',
  schema: "it could generate or change the schema, which is the harness's",
  worker: 'the worker depends on its own value',
};

/** Assigning through these would change every object in the process. */
const INHERITED = ['__proto__', 'constructor', 'prototype'];

/** Dotted keys nest. A value is JSON where it parses, and text otherwise. */
export function optionsOf(settings: Record<string, string>, reserved: Reserved): OrmOptions {
  const options: OrmOptions = {};
  for (const [key, text] of Object.entries(settings)) {
    const path = key.split('.');
    if (path.some((name) => name === '' || INHERITED.includes(name))) refuse(key, 'it names no option');
    for (const kind of Object.keys(REASONS) as (keyof Reserved)[]) {
      if (reserved[kind].some((name) => `${key}.`.startsWith(`${name}.`))) refuse(key, REASONS[kind]);
    }
    if (!place(options, path, parse(text))) refuse(key, 'another setting gives the same option a value');
  }
  return options;
}

function place(options: OrmOptions, [name = '', ...rest]: string[], value: unknown): boolean {
  if (!Object.hasOwn(options, name)) options[name] = rest.length === 0 ? value : {};
  else if (rest.length === 0) return false;
  if (rest.length === 0) return true;
  const inner = options[name];
  if (typeof inner !== 'object' || inner === null || Array.isArray(inner)) return false;
  return place(inner as OrmOptions, rest, value);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function refuse(key: string, reason: string): never {
  throw new Error(`The setting "${key}" is refused: ${reason}. Leave it out.`);
}
