topic: Direct writes

shared:
  mappings:
    - &colouredCups
      entities:
        Cup: { fields: { colour: {} } }
    - &fixedColour
      entities:
        Cup: { fields: { colour: { updatable: false }, note: {} } }
    - &versionedCups
      entities:
        Cup: { version: true, fields: { colour: {} } }
    - &convertedStamp
      entities:
        Cup: { fields: { stamp: { type: converted } } }
  rows:
    - &redCup
      cup: { entity: Cup, values: { colour: red } }
    - &twoTrays
      spare: { entity: Tray }
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }

behaviours:
  - id: rows-name-different-columns
    title: Does a write of many rows store a column that the first row does not name?
    rule: direct-write
    about: [colour]
    cases:
      insert:
        mapping: *colouredCups
        steps:
          - { op: insert, entity: Cup, rows: { mug: {}, cup: { colour: blue } } }
      update:
        mapping:
          entities:
            Cup: { fields: { colour: {}, note: {} } }
        given:
          mug: { entity: Cup, values: { colour: red } }
          cup: { entity: Cup, values: { colour: red } }
        steps:
          - { op: update, entity: Cup, rows: { mug: { note: chipped }, cup: { colour: blue } } }

  - id: insert-returns-keys
    title: Does an insert of many rows hand back the generated key of each?
    rule: returned-key
    about: [cup]
    shows: sightings
    cases:
      identity:
        mapping:
          entities:
            Cup: { key: generated, fields: { colour: {} } }
        steps:
          - {
              op: insert,
              entity: Cup,
              rows: { mug: { colour: red }, cup: { colour: blue } },
              returning: true,
            }
      sequence:
        mapping:
          entities:
            Cup: { key: sequence, fields: { colour: {} } }
        steps:
          - {
              op: insert,
              entity: Cup,
              rows: { mug: { colour: red }, cup: { colour: blue } },
              returning: true,
            }

  - id: direct-write-meets-a-converter
    title: Does a direct write store a value through its converter?
    rule: direct-write
    about: [stamp]
    cases:
      insert:
        mapping: *convertedStamp
        steps:
          - { op: insert, entity: Cup, rows: { cup: { stamp: new } } }
      update:
        mapping: *convertedStamp
        given:
          cup: { entity: Cup, values: { stamp: old } }
        steps:
          - { op: update, entity: Cup, rows: { cup: { stamp: new } } }
      upsert:
        mapping: *convertedStamp
        given:
          cup: { entity: Cup, values: { stamp: old } }
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { stamp: new } } }

  - id: upsert-omits-a-column
    title: Does an upsert keep the columns that it does not name?
    rule: direct-write
    about: [colour]
    cases:
      by-key:
        mapping:
          entities:
            Cup: { fields: { colour: {}, note: {} } }
        given: *redCup
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { note: chipped } } }
      by-unique-field:
        mapping:
          entities:
            Cup: { key: generated, fields: { code: { unique: true }, colour: {}, note: {} } }
        given:
          cup: { entity: Cup, values: { code: a, colour: red } }
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { code: a, note: chipped } }, on: code }

  - id: direct-write-names-a-fixed-column
    title: Does a direct write keep the value of a column that is not updatable?
    rule: direct-write
    about: [colour]
    cases:
      update:
        mapping: *fixedColour
        given: *redCup
        steps:
          - { op: update, entity: Cup, rows: { cup: { colour: blue, note: chipped } } }
      upsert:
        mapping: *fixedColour
        given: *redCup
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue, note: chipped } } }

  - id: upsert-is-told-to-skip
    title: Does an upsert leave a stored row alone when it is told to?
    rule: direct-write
    about: [colour]
    cases:
      on-any-conflict:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue } }, keep: true }
      unmet-condition:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue } }, where: { colour: green } }

  - id: direct-write-has-a-stale-version
    title: Is a direct write refused when its version is out of date?
    rule: version
    about: [colour]
    cases:
      update:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: update, entity: Cup, rows: { cup: { colour: blue } }, stale: true }
      upsert:
        mapping: *versionedCups
        given: *redCup
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue } }, stale: true }

  - id: parent-is-deleted-directly
    title: Does a direct delete of a parent take its child with it?
    rule: key-action
    about: [cup]
    cases:
      remove-cascade:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [remove] }
        given: *twoTrays
        steps:
          - { op: delete, entity: Tray, rows: [spare, tray] }
      on-delete-cascade:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray }
              onDelete: cascade
        given: *twoTrays
        steps:
          - { op: delete, entity: Tray, rows: [spare, tray] }

  - id: loaded-row-is-written-directly
    title: Is a direct write still stored after a flush of the object that was loaded before it?
    rule: direct-write
    about: [colour]
    cases:
      update:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: update, entity: Cup, rows: { cup: { colour: blue } } }
          - { op: flush }
      upsert:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue } } }
          - { op: flush }

  - id: upserted-row-is-looked-at
    title: Does an object that is already loaded show what an upsert has written?
    rule: in-memory
    about: [colour]
    shows: sightings
    cases:
      by-key:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue } } }
          - { op: inspect, object: cup }
          - { op: flush }
