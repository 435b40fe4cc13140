topic: Supplied values

shared:
  mappings:
    - &defaultStatus
      entities:
        Cup: { fields: { status: { default: fresh } } }
    - &generatedHeadline
      entities:
        Cup: { fields: { colour: {}, headline: { generatedFrom: colour } } }
    - &creationStamp
      entities:
        Cup: { fields: { colour: {}, createdAt: { stamp: created } } }
    - &updateStamp
      entities:
        Cup: { fields: { colour: {}, updatedAt: { stamp: updated } } }
    - &colouredCups
      entities:
        Cup: { fields: { colour: {} } }
  rows:
    - &redCup
      cup: { entity: Cup, values: { colour: red } }
  steps:
    - &repaint
      - { op: load, object: cup }
      - { op: set, object: cup, property: colour, value: blue }
      - { op: flush }

behaviours:
  - id: column-has-a-default
    title: Does a new row get the default of its column?
    rule: supplied-value
    about: [status]
    cases:
      left-unset:
        mapping: *defaultStatus
        steps:
          - { op: new, object: cup, entity: Cup }
          - { op: persist, object: cup }
          - { op: flush }
      given-null:
        mapping: *defaultStatus
        steps:
          - { op: new, object: cup, entity: Cup, values: { status: null } }
          - { op: persist, object: cup }
          - { op: flush }

  - id: generated-column-is-looked-at
    title: Does an object show what the database has computed for it?
    rule: in-memory
    about: [headline]
    shows: sightings
    cases:
      after-insert:
        mapping: *generatedHeadline
        steps:
          - { op: new, object: cup, entity: Cup, values: { colour: red } }
          - { op: persist, object: cup }
          - { op: flush }
          - { op: inspect, object: cup }
          - { op: flush }
      after-update:
        mapping: *generatedHeadline
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
          - { op: inspect, object: cup }
          - { op: flush }

  - id: update-has-a-stamp-or-a-hook
    title: Does an update store the value that a stamp or a hook sets?
    rule: supplied-value
    about: [updatedAt, audit]
    cases:
      stamp:
        mapping: *updateStamp
        given: *redCup
        steps: *repaint
      entity-hook:
        mapping:
          entities:
            Cup: { fields: { colour: {}, audit: { hook: update } } }
        given: *redCup
        steps: *repaint
      flush-listener:
        mapping:
          entities:
            Cup: { fields: { colour: {}, audit: { hook: flush } } }
        given: *redCup
        steps: *repaint

  - id: stamp-is-not-due
    title: Does a stamp keep its time when it is not due?
    rule: supplied-value
    about: [createdAt, updatedAt]
    cases:
      creation-at-update:
        mapping: *creationStamp
        given: *redCup
        steps: *repaint
      creation-at-upsert:
        mapping: *creationStamp
        given: *redCup
        steps:
          - { op: upsert, entity: Cup, rows: { cup: { colour: blue } } }
      update-with-no-edit:
        mapping: *updateStamp
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: flush }

  - id: field-is-given-sql
    title: Is a SQL expression that is assigned to a field applied, and only once?
    rule: supplied-value
    about: [colour]
    cases:
      constant:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, sql: constant, value: blue }
          - { op: flush }
      of-its-own-column:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, sql: appended, value: dish }
          - { op: flush }
