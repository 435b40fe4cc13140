- upstream: "#8186"
  what: An upsert overwrote a stored row with values that creation hooks had made
  releases: { faulty: mikro-orm@7.1.9, fixed: mikro-orm@7.1.13 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { note: {}, createdAt: { stamp: created } } }
    given:
      cup: { entity: Cup }
    steps:
      - { op: upsert, entity: Cup, rows: { cup: { note: a } } }

- upstream: "#8073"
  what: A direct insert of an owner with a composite key and many-to-many members crashed
  releases: { faulty: mikro-orm@7.1.7, fixed: mikro-orm@7.1.9 }
  scenario:
    mapping:
      entities: { Cup: { key: composite }, Tag: {} }
      relations:
        - { kind: many-to-many, owner: { entity: Cup, property: tags }, inverse: { entity: Tag } }
    given:
      tag: { entity: Tag }
    steps:
      - { op: insert, entity: Cup, rows: { cup: { tags: [tag] } } }

- upstream: "#8064"
  sameAs: "#8065"
  what: The version check of a batch crashed on a key that nests a composite key
  releases: { faulty: mikro-orm@7.1.7, fixed: mikro-orm@7.1.9 }
  scenario:
    mapping:
      entities:
        Tray: { key: composite }
        Cup: {}
        Slot: { key: { derivedFrom: [tray, cup] }, version: true, fields: { note: {} } }
      relations:
        - { kind: many-to-one, owner: { entity: Slot, property: tray }, inverse: { entity: Tray } }
        - { kind: many-to-one, owner: { entity: Slot, property: cup }, inverse: { entity: Cup } }
    given:
      tray: { entity: Tray }
      c: { entity: Cup }
      d: { entity: Cup }
      left: { entity: Slot, values: { tray: tray, cup: c } }
      right: { entity: Slot, values: { tray: tray, cup: d } }
    steps:
      - { op: load, object: left }
      - { op: load, object: right }
      - { op: set, object: left, property: note, value: a }
      - { op: set, object: right, property: note, value: b }
      - { op: flush }

- upstream: "#8057"
  what: A batch of sibling subtypes crashed when a field held a SQL expression
  releases: { faulty: mikro-orm@7.1.7, fixed: mikro-orm@7.1.9 }
  scenario:
    mapping:
      entities:
        Dish: { inheritance: single-table }
        Cup: { extends: Dish, fields: { handle: {} } }
        Pot: { extends: Dish, fields: { lid: {} } }
    given:
      cup: { entity: Cup }
      pot: { entity: Pot }
    steps:
      - { op: load, object: cup }
      - { op: load, object: pot }
      - { op: set, object: cup, property: handle, value: a, sql: constant }
      - { op: set, object: pot, property: lid, value: b, sql: constant }
      - { op: flush }

- upstream: "#8036"
  what: A partly loaded copy from a transaction block blanked the outer object
  releases: { faulty: mikro-orm@7.1.7, fixed: mikro-orm@7.1.9 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { note: {}, code: {} } }
    given:
      cup: { entity: Cup, values: { note: a, code: b } }
    steps:
      - { op: load, object: cup }
      - { op: begin, fork: fresh }
      - { op: load, object: cup, only: [note] }
      - { op: end }
      - { op: inspect, object: cup }
      - { op: flush }

- upstream: "#8021"
  what: Keys were converted twice or not at all in a merge of raw data and at the end of a block
  releases: { faulty: mikro-orm@7.1.7, fixed: mikro-orm@7.1.9 }
  scenario:
    mapping:
      entities:
        Tray: { key: converted, fields: { note: {} } }
        Cup: {}
      relations:
        - { kind: many-to-one, owner: { entity: Cup, property: tray }, inverse: { entity: Tray } }
    given:
      tray: { entity: Tray, values: { note: a } }
      cup: { entity: Cup, values: { tray: tray } }
    steps:
      - { op: load, object: tray }
      - { op: begin, fork: fresh }
      - { op: load, object: cup }
      - { op: end }
      - { op: set, object: tray, property: note, value: b }
      - { op: flush }

- upstream: "#7998"
  what: Patching an object copied names that are special to JavaScript
  releases: { faulty: mikro-orm@7.1.6, fixed: mikro-orm@7.1.7 }
  scenario:
    mapping:
      entities: { Cup: { fields: { colour: {} } } }
    given:
      cup: { entity: Cup, values: { colour: red } }
    steps:
      - { op: load, object: cup }
      - { op: patch, object: cup, values: { colour: blue }, unmapped: [__proto__, constructor, prototype] }
      - { op: flush }

- upstream: "#7971"
  what: A joined load of an inline embedded value caused an empty update
  reason: It needs a column that is named like the embedded value in snake case, which the generators never draw.
  releases: { faulty: mikro-orm@7.1.5, fixed: mikro-orm@7.1.6 }
  scenario:
    mapping:
      entities:
        Tray: {}
        Cup: { fields: { gift_note: {}, text: { in: giftNote } } }
      relations:
        - { kind: many-to-one, owner: { entity: Tray, property: cup }, inverse: { entity: Cup } }
    given:
      cup: { entity: Cup, values: { gift_note: a, text: b } }
      tray: { entity: Tray, values: { cup: cup } }
    steps:
      - { op: query, entity: Tray, with: [cup] }
      - { op: flush }

- upstream: "#7884"
  what: An upsert of many rows dropped the columns that the first one lacked
  releases: { faulty: mikro-orm@7.1.4, fixed: mikro-orm@7.1.5 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { note: {} } }
    steps:
      - { op: upsert, entity: Cup, rows: { c: {}, d: { note: a } } }

- upstream: "#7823"
  what: An unmapped entry in a JSON embedded value caused an update at each flush
  releases: { faulty: mikro-orm@7.1.3, fixed: mikro-orm@7.1.4 }
  scenario:
    mapping:
      entities:
        Shop: { fields: { phone: { in: contact } }, documents: { contact: { unmapped: true } } }
    given:
      shop: { entity: Shop, values: { phone: a } }
    steps:
      - { op: load, object: shop }
      - { op: flush }

- upstream: "#7779"
  what: Rows that a conditional upsert skipped came back with the refused values
  reason: The fix covers only onConflictMergeFields, which no step gives. Without them 7.1.13 still fails, and 7.2.5 conforms.
  releases: { faulty: mikro-orm@7.1.0, fixed: mikro-orm@7.1.1 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { note: {} } }
    given:
      c: { entity: Cup, values: { note: final } }
      d: { entity: Cup, values: { note: draft } }
    steps:
      - { op: upsert, entity: Cup, rows: { c: { note: a }, d: { note: b } }, where: { note: draft } }
      - { op: inspect, object: c }

- upstream: "#7740"
  what: Patching a date field with text was refused
  releases: { faulty: mikro-orm@7.0.14, fixed: mikro-orm@7.1.0 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { washedAt: { type: instant } } }
    given:
      cup: { entity: Cup }
    steps:
      - { op: load, object: cup }
      - { op: patch, object: cup, values: { washedAt: "2020-03-04T05:06:07.000Z" }, asText: true }
      - { op: flush }

- upstream: "#7716"
  what: Edits by the hook before an upsert were not stored
  releases: { faulty: mikro-orm@7.0.14, fixed: mikro-orm@7.1.0 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { note: {}, mark: { hook: upsert } } }
    steps:
      - { op: upsert, entity: Cup, rows: { c: { note: a }, d: { note: b } }, objects: true }

- upstream: "#7639"
  what: A child that a transaction block had deleted was inserted again by the outer flush
  releases: { faulty: mikro-orm@7.0.12, fixed: mikro-orm@7.0.14 }
  scenario:
    mapping:
      entities: { Tray: {}, Cup: {} }
      relations:
        - {
            kind: many-to-one,
            owner: { entity: Cup, property: tray },
            inverse: { entity: Tray, property: cups },
          }
    given:
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    steps:
      - { op: load, object: tray, with: [cups] }
      - { op: begin, fork: shared }
      - { op: drop, object: tray, property: cups, member: cup }
      - { op: remove, object: cup }
      - { op: end }
      - { op: flush }

- upstream: "#7547"
  what: An object that was first known as a link's target was loaded without its version
  releases: { faulty: mikro-orm@7.0.10, fixed: mikro-orm@7.0.12 }
  scenario:
    mapping:
      entities:
        Tray: { version: true, fields: { note: {} } }
        Cup: {}
      relations:
        - { kind: many-to-one, owner: { entity: Cup, property: tray }, inverse: { entity: Tray } }
      settings: [separate-loads]
    given:
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    steps:
      - { op: load, object: cup, with: [tray] }
      - { op: interfere, row: tray, values: { note: theirs } }
      - { op: set, object: tray, property: note, value: ours }
      - { op: flush }

- upstream: "#7531"
  what: A reference from a transaction block blanked the loaded outer object
  releases: { faulty: mikro-orm@7.0.6, fixed: mikro-orm@7.0.10 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { note: {} } }
    given:
      cup: { entity: Cup, values: { note: a } }
    steps:
      - { op: load, object: cup }
      - { op: begin, fork: fresh }
      - { op: reference, object: cup }
      - { op: end }
      - { op: inspect, object: cup }
      - { op: flush }

- upstream: "#7504"
  what: An inverse collection made an update null a column that two links share
  releases: { faulty: mikro-orm@7.0.6, fixed: mikro-orm@7.0.10 }
  scenario:
    mapping:
      entities: { Tray: { key: composite }, Cup: { key: composite }, Spoon: {} }
      relations:
        - {
            kind: many-to-one,
            owner: { entity: Cup, property: tray },
            inverse: { entity: Tray },
            sharesPart: true,
          }
        - {
            kind: many-to-one,
            owner: { entity: Spoon, property: cup },
            inverse: { entity: Cup, property: spoons },
          }
    given:
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    steps:
      - { op: load, object: cup }
      - { op: set, object: cup, property: tray, value: null }
      - { op: flush }

- upstream: "#7489"
  what: Array members that hold a comma were split when stored as text
  reason: The manual of the faulty release rules out such members, so the case is unsupported there.
  releases: { faulty: mikro-orm@7.0.6, fixed: mikro-orm@7.0.10 }
  scenario:
    mapping:
      entities:
        Cup: { fields: { marks: { array: true } } }
    steps:
      - { op: new, object: cup, entity: Cup, values: { marks: '["a,b"]' } }
      - { op: persist, object: cup }
      - { op: flush }

- upstream: "#7476"
  sameAs: "#7475"
  what: A batch insert with a null link to a composite key gave invalid SQL
  releases: { faulty: mikro-orm@7.0.6, fixed: mikro-orm@7.0.10 }
  db: postgres
  scenario:
    mapping:
      entities: { Tray: { key: composite }, Cup: {} }
      relations:
        - { kind: many-to-one, owner: { entity: Cup, property: tray }, inverse: { entity: Tray } }
    steps:
      - { op: new, object: c, entity: Cup }
      - { op: new, object: d, entity: Cup }
      - { op: persist, object: c }
      - { op: persist, object: d }
      - { op: flush }

- upstream: "#7460"
  what: A field edit in a flush hook put the root's columns into the table of a joined subtype
  releases: { faulty: mikro-orm@7.0.6, fixed: mikro-orm@7.0.10 }
  scenario:
    mapping:
      entities:
        Dish: { inheritance: joined, fields: { note: {}, mark: { hook: flush } } }
        Cup: { extends: Dish }
    given:
      cup: { entity: Cup }
    steps:
      - { op: load, object: cup }
      - { op: set, object: cup, property: note, value: a }
      - { op: flush }
