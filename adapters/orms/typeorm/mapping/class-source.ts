/** A decorated class, and its two spellings: TypeScript for a test, and plain JavaScript for the worker. */

import type { Classes } from '../../../repro/node/classes.js';
import { block, literal } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';

/** A property has a type, and a method has a body. Decorators are calls, without their `@`. */
export interface ClassMember {
  name: string;
  decorators: string[];
  type?: string;
  body?: string[];
}

export interface EntityClassSource {
  shape: Shape;
  decorators: string[];
  members: ClassMember[];
}

function declarationOf({ name, type, body }: ClassMember): string {
  return body ? block(`${name}()`, body) : `${name}!: ${type};`;
}

/** A root's rows are marked with the name of its class, and no option says otherwise. */
function renaming({ name, inheritance, base }: Shape, classes: Classes): string[] {
  const type = classes.identifier(name);
  return inheritance && !base && type !== name
    ? [`Object.defineProperty(${type}, 'name', { value: ${literal(name)} });`]
    : [];
}

export function typeScriptOf({ shape, decorators, members }: EntityClassSource, classes: Classes): string {
  const decorated = (calls: string[], text: string): string =>
    [...calls.map((one) => `@${one}`), text].join('\n');
  const body = members.map((member) => decorated(member.decorators, declarationOf(member))).join('\n\n');
  return [
    decorated(decorators, block(classes.heading(shape), body ? [body] : [])),
    ...renaming(shape, classes),
  ].join('\n');
}

/** It applies the decorators as the TypeScript compiler would, so the worker needs no compiler. */
export function javaScriptOf({ shape, decorators, members }: EntityClassSource, classes: Classes): string {
  const type = classes.identifier(shape.name);
  return [
    block(classes.heading(shape), members.filter(({ body }) => body).map(declarationOf)),
    ...members.flatMap(({ name, decorators: calls }) =>
      calls.toReversed().map((one) => `${one}(${type}.prototype, ${literal(name)});`),
    ),
    ...decorators.toReversed().map((one) => `${one}(${type});`),
  ].join('\n');
}
