# yaml-language-server: $schema=../schemas/config.schema.json
# What `npm run table` plays for the results and the table beside this file.
format: 1
orms: [mikro-orm, typeorm, hibernate, eclipselink, openjpa, sqlalchemy]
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
seed: 1
# The opening of small cases, and then a batch of each other suite.
cases: 2320
confirm: true
