# yaml-language-server: $schema=../schemas/config.schema.json
# The targets, suites and budget of .github/workflows/nightly.yml.
format: 1

# A bare name is the pinned release. Older lines are exact, since shards that resolve a range differently cannot be merged.
orms:
  - mikro-orm
  - mikro-orm@6.4.16
  - typeorm
  - typeorm@0.3.31
  - hibernate
  - hibernate@6.6.53.Final
  - eclipselink
  - openjpa
  - sqlalchemy
  - sqlalchemy@2.0.44

databases: [sqlite, postgres, mariadb]

suites:
  - catalogue
  - combinations
  - flush-order
  - orphan-removal
  - cascade
  - shared-references
  - both-sides
  - laziness
  - bulk
  - keys
  - inheritance
  - cycles
  - lifecycle
  - collections
  - values
  - embedded
  - direct-writes
  - supplied
  - second-writer
  - partial-state
  - columns
  - settings
  - mixed

# Cases rather than time, so that the night's seed repeats the night on any machine.
# These give two batches to each suite of long cases.
cases: 4000

# The site is public, so each finding is put to its standalone test first.
confirm: true
