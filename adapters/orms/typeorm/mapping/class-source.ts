/** A decorated class, and its two spellings: TypeScript for a test, and plain JavaScript for the worker. */

import { block, literal } from '../../../repro/node/source.js';

/** The call of a decorator, which it also imports. */
export type Decorate = (name: string, ...parts: (string | undefined)[]) => string;

/** A property has a type, and a method has a body. Decorators are calls, without their `@`. */
export interface ClassMember {
  name: string;
  decorators: string[];
  type?: string;
  /** A method's `name(parameters)`, if it has parameters or is async. */
  signature?: string;
  body?: string[];
}

export interface ClassSource {
  identifier: string;
  /** `class Cup extends Dish` */
  heading: string;
  /** The name that the class must have when the test runs, if its identifier may differ. */
  name?: string;
  decorators: string[];
  members: ClassMember[];
}

function declarationOf({ name, type, signature = `${name}()`, body }: ClassMember): string {
  return body ? block(signature, body) : `${name}!: ${type};`;
}

export function typeScriptOf({
  identifier,
  heading,
  name = identifier,
  decorators,
  members,
}: ClassSource): string {
  const decorated = (calls: string[], text: string): string =>
    [...calls.map((one) => `@${one}`), text].join('\n');
  const body = members.map((member) => decorated(member.decorators, declarationOf(member))).join('\n\n');
  return [
    decorated(decorators, block(heading, body ? [body] : [])),
    ...(name === identifier
      ? []
      : [`Object.defineProperty(${identifier}, 'name', { value: ${literal(name)} });`]),
  ].join('\n');
}

/** It applies the decorators as the TypeScript compiler would, so the worker needs no compiler. */
export function javaScriptOf({ identifier: type, heading, decorators, members }: ClassSource): string {
  return [
    block(heading, members.filter(({ body }) => body).map(declarationOf)),
    ...members.flatMap(({ name, decorators: calls }) =>
      calls.toReversed().map((one) => `${one}(${type}.prototype, ${literal(name)});`),
    ),
    ...decorators.toReversed().map((one) => `${one}(${type});`),
  ].join('\n');
}
