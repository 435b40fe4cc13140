/** The names of ORMs and databases as their makers write them. */

const NAMES = new Map([
  ['mikro-orm', 'MikroORM'],
  ['typeorm', 'TypeORM'],
  ['hibernate', 'Hibernate'],
  ['eclipselink', 'EclipseLink'],
  ['openjpa', 'OpenJPA'],
  ['sqlalchemy', 'SQLAlchemy'],
  ['sqlite', 'SQLite'],
  ['h2', 'H2'],
  ['postgres', 'PostgreSQL'],
  ['mariadb', 'MariaDB'],
  ['mysql', 'MySQL'],
]);

export function properName(name: string): string {
  return NAMES.get(name) ?? name;
}
