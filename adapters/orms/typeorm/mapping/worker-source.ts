import type { Layout } from '../../../../scenario/layout.js';
import { Classes } from '../../../repro/node/classes.js';
import { CLIENT_LOCALS } from '../../../repro/node/client-options.js';
import { Scope } from '../../../repro/node/scope.js';
import { Code, literal } from '../../../repro/node/source.js';
import type { Dialect } from '../../../worker/protocol.js';
import { javaScriptOf } from './class-source.js';
import { entityClass } from './entities.js';

const LOCALS = 'after before child dataSource describe held hold it manager runner siblings'.split(' ');

const EXPORTED =
  `BeforeInsert BeforeRemove ChildEntity Column DataSource Entity JoinColumn JoinTable ManyToMany
  ManyToOne OneToMany OneToOne PrimaryColumn PrimaryGeneratedColumn QueryFailedError SimpleConsoleLogger
  TableInheritance Unique VersionColumn`.split(/\s+/);

export function newScope(): Scope {
  return new Scope([...LOCALS, ...CLIENT_LOCALS], EXPORTED);
}

/** The body of a function that takes TypeORM's exports, and returns the classes by the names of their entities. */
export function workerSource(layout: Layout, dialect: Dialect): string {
  const scope = newScope();
  const classes = new Classes(layout, scope);
  const sources = classes.all.map((shape) =>
    javaScriptOf(entityClass(shape, classes, scope, dialect), classes),
  );
  const named = classes.all.map(({ name }) => [name, new Code(classes.identifier(name))]);
  return [
    `const { ${scope.imports.join(', ')} } = arguments[0];`,
    ...sources,
    `return ${literal(Object.fromEntries(named))};`,
  ].join('\n');
}
