- upstream: typeorm#12726
  what: A link inside an embedded value was not written when its column is also a field
  reason: No field can share the column of a link.

- upstream: typeorm#12354
  what: An edit of a column that two links share was dropped
  reason: No two links can share a column, and no field can.

- upstream: typeorm#12287
  what: Recovering an owner inserted its many-to-many links again
  reason: There are no soft deletes.

- upstream: typeorm#12030
  what: An upsert overwrote generated and never-updated columns
  releases: { faulty: typeorm@0.3.30, fixed: typeorm@1.0.0 }
  scenario:
    mapping:
      entities:
        Item: { fields: { origin: { updatable: false } } }
    given:
      item: { entity: Item, values: { origin: first } }
    steps:
      - { op: upsert, entity: Item, rows: { item: { origin: second } } }

- upstream: typeorm#11975
  what: A link with persistence switched off was written
  reason: An edit of a read-only link is an open question, so the releases differ only in their answers.
  releases: { faulty: typeorm@0.3.30, fixed: typeorm@1.0.0 }
  scenario:
    mapping:
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          readOnly: true
    given:
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    steps:
      - { op: load, object: cup, with: [tray] }
      - { op: set, object: cup, property: tray, value: null }
      - { op: flush }

- upstream: typeorm#11944
  what: The result of a save exposed columns that are not selected by default
  reason: No field can be left out of a load.

- upstream: typeorm#11915
  what: An upsert of a single-table subtype gave invalid SQL
  reason: Both releases conform. The upstream test also puts the table in a named schema, which no mapping can.
  releases: { faulty: typeorm@0.3.30, fixed: typeorm@1.0.0 }
  db: postgres
  scenario:
    mapping:
      entities:
        Dish: { inheritance: single-table, fields: { note: {} } }
        Cup: { extends: Dish }
    given:
      cup: { entity: Cup, values: { note: whole } }
    steps:
      - { op: upsert, entity: Cup, rows: { cup: { note: chipped } }, where: { note: whole } }

- upstream: typeorm#11865
  what: Arrays of enums could not be stored on SQLite
  releases: { faulty: typeorm@0.3.30, fixed: typeorm@1.0.0 }
  scenario:
    mapping:
      entities:
        Item: { fields: { colours: { type: enum, array: true } } }
    steps:
      - { op: new, object: item, entity: Item, values: { colours: '["red","blue"]' } }
      - { op: persist, object: item }
      - { op: flush }
      - { op: reopen }
      - { op: load, object: item }
      - { op: inspect, object: item }

- upstream: typeorm#11154
  what: Patching an object with null was reported to keep the old value
  reason: No step copies plain data into an object.

- upstream: typeorm#11532
  what: Saving crashed when a stored array of dates was null
  releases: { faulty: typeorm@0.3.24, fixed: typeorm@0.3.25 }
  db: postgres
  scenario:
    mapping:
      entities:
        Item: { fields: { days: { type: date, array: true } } }
    given:
      item: { entity: Item }
    steps:
      - { op: load, object: item }
      - { op: set, object: item, property: days, value: '["2024-02-29"]' }
      - { op: flush }
