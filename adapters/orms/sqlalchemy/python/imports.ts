/** All that a test can import. It gets what its code names. */
import { paragraphs } from '../../../../base/text.js';
import { enclosed, namesIn } from './syntax.js';

interface Group {
  modules: string[];
  from: Record<string, string[]>;
}

const STANDARD: Group = {
  modules: ['enum', 'json', 'os', 're', 'time'],
  from: {
    contextlib: ['contextmanager'],
    dataclasses: ['dataclass', 'replace'],
    datetime: ['UTC', 'date', 'datetime'],
    decimal: ['Decimal'],
    random: ['Random'],
    typing: ['Any', 'Optional'],
    uuid: ['UUID'],
  },
};

const INSTALLED: Group = {
  modules: ['pytest'],
  from: {
    sqlalchemy: [
      'JSON',
      'BigInteger',
      'Column',
      'Computed',
      'Date',
      'DateTime',
      'Enum',
      'ForeignKey',
      'ForeignKeyConstraint',
      'Integer',
      'Numeric',
      'Sequence',
      'String',
      'Table',
      'TypeDecorator',
      'UniqueConstraint',
      'and_',
      'create_engine',
      'delete',
      'event',
      'func',
      'insert',
      'inspect',
      'make_url',
      'select',
      'tuple_',
      'update',
    ],
    'sqlalchemy.dialects': ['mysql', 'postgresql', 'sqlite'],
    'sqlalchemy.exc': ['DBAPIError', 'IntegrityError', 'NoResultFound', 'SQLAlchemyError', 'StatementError'],
    'sqlalchemy.ext.mutable': ['Mutable', 'MutableComposite', 'MutableDict', 'MutableList'],
    'sqlalchemy.orm': [
      'DeclarativeBase',
      'Mapped',
      'Session',
      'close_all_sessions',
      'composite',
      'foreign',
      'joinedload',
      'load_only',
      'mapped_column',
      'object_session',
      'relationship',
      'remote',
      'selectinload',
    ],
  },
};

const GROUPS = [STANDARD, INSTALLED];

export const IMPORTABLE = GROUPS.flatMap(({ modules, from }) => [...modules, ...Object.values(from).flat()]);

export function importsFor(code: string): string {
  const used = namesIn(code);
  const linesOf = ({ modules, from }: Group): string[] => [
    ...modules.filter((module) => used.has(module)).map((module) => `import ${module}`),
    ...Object.entries(from).flatMap(([module, names]) => {
      const wanted = names.filter((name) => used.has(name));
      if (wanted.length === 0) return [];
      const statement = enclosed(`from ${module} import (`, wanted, ')');
      return statement.includes('\n') ? statement : statement.replace(/[()]/g, '');
    }),
  ];
  return paragraphs(GROUPS.map((group) => linesOf(group).join('\n')));
}
