/** What each provider has of typed values, embedded values and direct writes. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { onlyOn } from '../cite.js';
import { BULK_UPDATE_OF_CLOSED_FIELD } from './refusals.js';
import {
  draft,
  earlierGuide,
  eclipseLinkCode,
  guide,
  hibernateCode,
  javadoc,
  openJpaDocs,
  spec,
  sqliteDocs,
  sqliteDriver,
} from './spec.js';

type Part = Pick<ProfileDeclaration, 'semantics' | 'cannot'>;

const BASIC_TYPES = '2.6 Basic Types';
const BULK = '4.11 Bulk Update and Delete Operations';
const STATELESS = ['StatelessSession', 'StatelessSession.html'] as const;
const ARRAYS = ['Basic array mapping', '#basic-mapping-array'] as const;
const AGGREGATES = ['Aggregate embeddable mapping', '#embeddable-mapping-aggregate'] as const;

const IMMUTABLE_TIMES = spec(
  'The types of java.time, which new programs are to use, are immutable.',
  BASIC_TYPES,
);
const NO_EDITED_TIMES = { 'in-place-date': IMMUTABLE_TIMES, 'in-place-time': IMMUTABLE_TIMES };
const NO_KEY_CONVERTER = [
  'An attribute converter cannot be put on a key.',
  '11.1.10 Convert Annotation',
] as const;
const ONLY_BY_KEY = javadoc('An upsert finds its row by the key, and always updates it.', ...STATELESS);

function inSqlite<const Value>(value: Value) {
  return onlyOn(['sqlite'], sqliteDriver(value, 'the default date_class'));
}

export const HIBERNATE_VALUES: Part = {
  semantics: {
    directWrites: javadoc('immediate', ...STATELESS),
    directVersion: draft('checked', 'EntityAgent, which StatelessSession implements'),
    storedDate: inSqlite('local-epoch-millis'),
    storedTimestamp: inSqlite('local-epoch-millis'),
    storedInstant: [
      ...inSqlite('epoch-millis'),
      ...hibernateCode(
        'local',
        'InstantType',
        '5.6/hibernate-core/src/main/java/org/hibernate/type/InstantType.java',
        '<6',
      ),
    ],
  },
  cannot: {
    ...NO_EDITED_TIMES,
    'converted-key': spec(...NO_KEY_CONVERTER, '', '<6'),
    'decimal-field': onlyOn(
      ['sqlite'],
      sqliteDocs(
        'SQLite keeps a decimal as a float, whose error the JDBC driver hands on.',
        'Floating Point Numbers',
        'floatingpoint.html',
      ),
    ),
    'json-field': guide('JSON is mapped from version 6.', 'JSON mapping', '#basic-mapping-json', '<6'),
    'array-field': [
      ...guide('Arrays are mapped from version 6.1.', ...ARRAYS, '<6.1'),
      ...onlyOn(
        ['sqlite', 'mariadb', 'mysql'],
        guide('Without an array type, a list is JSON only from version 7.', ...ARRAYS, '<7'),
      ),
    ],
    'json-embedded': [
      ...guide('An embeddable can be JSON from version 6.2.', ...AGGREGATES, '<6.2'),
      ...onlyOn(['sqlite'], guide('An embeddable cannot be JSON on SQLite.', ...AGGREGATES)),
      ...onlyOn(
        ['h2', 'mariadb', 'mysql'],
        guide('On this database, an embeddable can be JSON from version 7.', ...AGGREGATES, '<7'),
      ),
    ],
    'unmapped-json-entry': hibernateCode(
      'It refuses a document with a key that no attribute maps.',
      'JsonHelper',
      '7.4/hibernate-core/src/main/java/org/hibernate/type/descriptor/jdbc/JsonHelper.java',
    ),
    'direct-upsert': javadoc('A stateless session can upsert from version 6.3.', ...STATELESS, '<6.3'),
    'inserted-members': earlierGuide(
      'A stateless session ignores collections.',
      'StatelessSession',
      '#_statelesssession',
      '<7',
    ),
    'upsert-on-field': ONLY_BY_KEY,
    'keeping-upsert': ONLY_BY_KEY,
    'conditional-upsert': ONLY_BY_KEY,
  },
};

const NO_INSERT = spec('JPQL has only update and delete.', BULK);
const NO_JSON = spec('JSON is no basic type.', BASIC_TYPES);

export const BULK_REFUSALS = spec(BULK_UPDATE_OF_CLOSED_FIELD, BULK);

/** For the providers whose values and direct writes are those of the specification. */
const STANDARD: Part = {
  semantics: { directWrites: spec('immediate', BULK) },
  cannot: {
    ...NO_EDITED_TIMES,
    'converted-key': spec(...NO_KEY_CONVERTER),
    'json-field': NO_JSON,
    'json-embedded': NO_JSON,
    'array-field': spec('The only basic arrays are those of bytes and of characters.', BASIC_TYPES),
    'direct-insert': NO_INSERT,
    'direct-upsert': NO_INSERT,
    'stale-write': spec('A bulk update bypasses optimistic locking.', BULK),
  },
};

export const ECLIPSELINK_VALUES: Part = {
  semantics: {
    ...STANDARD.semantics,
    storedInstant: eclipseLinkCode(
      'local',
      'DatabasePlatform',
      'foundation/org.eclipse.persistence.core/src/main/java/org/eclipse/persistence/internal/databaseaccess/DatabasePlatform.java',
    ),
  },
  cannot: {
    ...STANDARD.cannot,
    'instant-field': spec(
      'Instant is a basic type only from Jakarta Persistence 3.2.',
      BASIC_TYPES,
      '',
      '<5',
    ),
  },
};

const OPENJPA_FIELDS = ['Persistent Fields', '#jpa_overview_pc_restrict_fields'] as const;

export const OPENJPA_VALUES: Part = {
  semantics: STANDARD.semantics,
  cannot: {
    ...STANDARD.cannot,
    'instant-field': openJpaDocs('Instant is not among its persistent types.', ...OPENJPA_FIELDS),
    'in-place-binary': openJpaDocs('An array of bytes counts as immutable.', ...OPENJPA_FIELDS),
  },
};
