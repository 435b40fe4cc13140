/** Short forms that let a test's scenario read in a few lines. */
import { parse } from 'yaml';
import { parseText } from '../input/document.js';
import type { Scenario } from '../scenario/format.js';
import { scenarioIn } from '../scenario/read.js';

const FLAGS = ['persist', 'remove', 'merge', 'refresh', 'detach'];

/** `Tray.cups+persist+orphans` */
function end(text: string): object {
  const [name = '', ...options] = text.split('+');
  const [entity, property] = name.split('.');
  const cascade = options.filter((option) => FLAGS.includes(option));
  return { entity, property, cascade, ...(options.includes('orphans') && { orphanRemoval: true }) };
}

/** `Cup.tray many-to-one Tray.cups required cascade` */
function relation(text: string): object {
  const [owner = '', kind, inverse = '', ...options] = text.split(' ');
  const flags = options.map((option) =>
    /^(cascade|set-null)$/.test(option) ? ['onDelete', option] : [option, true],
  );
  return { kind, owner: end(owner), inverse: end(inverse), ...Object.fromEntries(flags) };
}

/** `new d Cup {tray: a}`, `load a cups`, `set c.tray b`, `add a.cups c`, `replace a.cups c d`, `share a.cups b`, or a step in YAML */
function step(text: string): object {
  if (text.trim().startsWith('{')) return parse(text);
  const [op = '', subject = '', ...rest] = text.trim().split(' ');
  if (op === 'query') return { op, entity: subject };
  if (op === 'flush' && subject === 'open') return { op, commit: false };
  if (op === 'end' && subject === 'rollback') return { op, rollback: true };
  const [object, property] = subject.split('.');
  const [first] = rest;
  const forms: Record<string, () => object> = {
    new: () => ({ entity: first, values: parse(rest.slice(1).join(' ') || '{}') }),
    load: () => ({ with: rest }),
    set: () => ({ property, value: first === 'null' ? null : first }),
    add: () => ({ property, member: first }),
    drop: () => ({ property, member: first }),
    replace: () => ({ property, members: rest }),
    assign: () => ({ property, members: rest }),
    alias: () => ({ as: first }),
    edit: () => ({ property, member: first, to: rest[1] }),
    share: () => ({ property, from: first }),
    clear: () => ({ property }),
  };
  return { op, ...(object && { object }), ...forms[op]?.() };
}

export interface Sketch {
  /** Entities that need more than a name. */
  entities?: object;
  relations?: string[];
  /** `a: Tray; c: Cup {tray: a}` */
  given?: string;
  /** Separated by semicolons. */
  steps: string;
}

export function givenIn(text: string): Scenario['given'] {
  const rows = [...text.matchAll(/(\w+): (\w+) ?(\{.*?\})?(?:;|$)/g)];
  return Object.fromEntries(
    rows.map(([, name, entity, values]) => [name, { entity, values: parse(values ?? '{}') }]),
  );
}

export function sketch({ entities = {}, relations = [], given = '', steps }: Sketch): Scenario {
  const named = relations.flatMap((text) => text.match(/\b[A-Z]\w*/g) ?? []).map((name) => [name, {}]);
  const document = {
    format: 1,
    mapping: { entities: { ...Object.fromEntries(named), ...entities }, relations: relations.map(relation) },
    given: givenIn(given),
    steps: steps.split(';').map(step),
  };
  return scenarioIn(parseText(JSON.stringify(document), 'sketch'));
}
