topic: A second writer

shared:
  mappings:
    - &plainCups
      entities:
        Cup: { fields: { colour: {}, note: {} } }
    - &versionedCups
      entities:
        Cup: { version: true, fields: { colour: {}, note: {} } }
  rows:
    - &redCup
      cup: { entity: Cup, values: { colour: red } }

behaviours:
  - id: row-changes-after-the-load
    title: Is a write refused when someone else has changed the versioned row since it was loaded?
    rule: second-writer
    about: [cup]
    cases:
      edit:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: interfere, row: cup, values: { colour: green } }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
      remove:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: interfere, row: cup, values: { colour: green } }
          - { op: remove, object: cup }
          - { op: flush }

  - id: second-writer-changes-another-field
    title: Does a flush keep someone else's change to a field that the program has not edited?
    rule: second-writer
    about: [colour]
    cases:
      with-no-version:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: interfere, row: cup, values: { colour: green } }
          - { op: set, object: cup, property: note, value: chipped }
          - { op: flush }
      only-read:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: interfere, row: cup, values: { colour: green } }
          - { op: flush }
      refreshed-first:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: interfere, row: cup, values: { colour: green } }
          - { op: refresh, object: cup }
          - { op: set, object: cup, property: note, value: chipped }
          - { op: flush }

  - id: unedited-object-is-locked
    title: Does an optimistic lock guard a row that the program only reads?
    rule: lock
    about: [version]
    cases:
      row-changes:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: lock, object: cup, mode: optimistic }
          - { op: interfere, row: cup, values: { colour: green } }
          - { op: flush }
      forced-increment:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: lock, object: cup, mode: force-increment }
          - { op: flush }

  - id: commit-has-no-flush
    title: Does a commit store an edit that was never flushed?
    rule: stored-graph
    about: [colour]
    cases:
      field:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush, implicit: true }

  - id: fork-loads-the-same-row
    title: Does an object keep its values when a forked context loads the same row?
    rule: stored-graph
    about: [colour]
    cases:
      shared:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: begin, fork: shared }
          - { op: load, object: cup }
          - { op: end }
          - { op: set, object: cup, property: note, value: chipped }
          - { op: flush }
      fresh:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: begin, fork: fresh }
          - { op: load, object: cup }
          - { op: end }
          - { op: set, object: cup, property: note, value: chipped }
          - { op: flush }
