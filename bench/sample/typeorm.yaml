- upstream: typeorm#12726
  what: A link inside an embedded value was not written when its column is also a field
  releases: { faulty: typeorm@1.1.0, fixed: typeorm@1.1.1 }
  scenario:
    mapping:
      entities: { Tray: {}, Cup: { fields: { shelf: { in: place } } } }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          in: place
          keyField: writable
    given:
      tray: { entity: Tray }
    steps:
      - { op: load, object: tray }
      - { op: new, object: cup, entity: Cup, values: { tray: tray } }
      - { op: persist, object: cup }
      - { op: flush }

- upstream: typeorm#12354
  what: An edit of a column that two links share was dropped
  reason: Links share only a part of the owner's key, which cannot be edited, and no step assigns a bare key to a relation.

- upstream: typeorm#12287
  what: Recovering an owner inserted its many-to-many links again
  releases: { faulty: typeorm@0.3.30, fixed: typeorm@1.0.0 }
  scenario:
    mapping:
      entities:
        Post: { fields: { deletedAt: { stamp: deleted } } }
        Tag: { fields: { deletedAt: { stamp: deleted } } }
      relations:
        - kind: many-to-many
          owner: { entity: Post, property: tags }
          inverse: { entity: Tag }
    given:
      tag: { entity: Tag }
      post: { entity: Post, values: { tags: [tag] } }
    steps:
      - { op: load, object: post, with: [tags] }
      - { op: soft-remove, object: post }
      - { op: soft-remove, object: tag }
      - { op: flush }
      - { op: restore, object: post }
      - { op: flush }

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
  reason: No rule asks a save to take a value out of its object. The manual now promises the opposite, and typeorm#12501 took the fix back.
  releases: { faulty: typeorm@0.3.28, fixed: typeorm@0.3.29 }
  scenario:
    mapping:
      entities: { Cup: { fields: { colour: {}, maker: { lazy: true, required: true } } } }
    steps:
      - { op: new, object: cup, entity: Cup, values: { colour: red, maker: Ada } }
      - { op: persist, object: cup }
      - { op: flush }
      - { op: inspect, object: cup }

- upstream: typeorm#11915
  what: An upsert of a single-table subtype gave invalid SQL
  reason: Both releases conform. The fault needs a table in a named schema, which no mapping can have.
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
  reason: Both releases conform on this scenario, which has the steps of the upstream test.
  releases: { faulty: typeorm@0.3.30, fixed: typeorm@1.0.0 }
  scenario:
    mapping:
      entities:
        Item: { fields: { note: {} } }
    given:
      item: { entity: Item, values: { note: first } }
    steps:
      - { op: load, object: item }
      - { op: patch, object: item, values: { note: null } }
      - { op: flush }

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
