/** The ORMs that flushcheck knows. Adding one takes a folder and a line here. */
import { InputError, unknownName } from '../../input/input-error.js';
import { eclipselink, hibernate, openjpa } from './jpa/orm.js';
import { mikroOrm } from './mikro-orm/orm.js';
import type { Orm } from './orm.js';
import { sqlalchemy } from './sqlalchemy/orm.js';
import { typeorm } from './typeorm/orm.js';

export const ORMS: Orm[] = [mikroOrm, typeorm, hibernate, eclipselink, openjpa, sqlalchemy];

/** These need nothing but Node. */
export const DEFAULT_ORMS = ['mikro-orm', 'typeorm'];

export function ormNamed(name: string): Orm {
  const orm = ORMS.find((candidate) => candidate.name === name);
  if (orm) return orm;
  const names = ORMS.map((candidate) => candidate.name);
  throw new InputError(unknownName('ORM', name, names));
}
