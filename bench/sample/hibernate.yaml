- upstream: HHH-4451
  what: A context that is serialized and read back loses the lazy loading of its enhanced objects
  reason: No step serializes a context.
- upstream: HHH-20524
  what: With tracked dirtiness and partial updates, a field after a nested embedded value is left out of the update
  releases: { faulty: hibernate@7.3.0.Final, fixed: hibernate@7.4.3.Final }
  db: postgres
  scenario:
    mapping:
      entities:
        Cup: { fields: { street: { in: address }, zone: { in: address.area }, note: {} } }
      settings: [dynamic-update, enhanced]
    given:
      cup: { entity: Cup, values: { street: a, zone: b, note: c } }
    steps:
      - { op: load, object: cup }
      - { op: set, object: cup, property: street, value: d }
      - { op: set, object: cup, property: zone, value: e }
      - { op: set, object: cup, property: note, value: f }
      - { op: flush }
- upstream: HHH-20504
  what: An update of only the version leaves parameters of a custom statement unbound
  reason: A mapping has no custom SQL.
- upstream: HHH-20394
  what: Merge loads lazy collections that no cascade reaches
  reason: No rule limits what is read.
- upstream: HHH-20154
  what: An immutable natural key is treated as updatable
  reason: Only the column's flag was wrong, and no update of the faulty release writes it, so both conform.
  releases: { faulty: hibernate@7.3.0.Final, fixed: hibernate@7.4.3.Final }
  db: postgres
  scenario:
    mapping:
      entities: { Cup: { fields: { serial: { naturalId: true }, note: {} } } }
    given:
      cup: { entity: Cup, values: { serial: a } }
    steps:
      - { op: update, entity: Cup, rows: { cup: { serial: b, note: c } } }
- upstream: HHH-19056
  what: Persist fails while the embedded key that the relations fill is null
  releases: { faulty: hibernate@7.3.0.Final, fixed: hibernate@7.4.3.Final }
  db: postgres
  scenario:
    mapping:
      entities:
        Dish: { key: sequence }
        Herb: { key: sequence }
        Pinch: { key: { derivedFrom: [dish, herb] }, nullKey: true }
      relations:
        - kind: many-to-one
          owner: { entity: Pinch, property: dish }
          inverse: { entity: Dish, property: pinches, cascade: [persist] }
        - kind: many-to-one
          owner: { entity: Pinch, property: herb, cascade: [persist] }
          inverse: { entity: Herb }
    steps:
      - { op: new, object: dish, entity: Dish }
      - { op: new, object: herb, entity: Herb }
      - { op: new, object: pinch, entity: Pinch, values: { dish: dish, herb: herb } }
      - { op: add, object: dish, property: pinches, member: pinch }
      - { op: persist, object: dish }
      - { op: flush }
- upstream: HHH-18742
  what: An upsert leaves an immutable natural key out of the row that it inserts
  releases: { faulty: hibernate@7.3.0.Final, fixed: hibernate@7.4.3.Final }
  db: postgres
  scenario:
    mapping:
      entities: { Cup: { fields: { serial: { naturalId: true }, note: {} } } }
    steps:
      - { op: upsert, entity: Cup, rows: { cup: { serial: b, note: c } } }
- upstream: HHH-16167
  what: Values generated in memory and by the database cannot be mixed in one embedded value
  reason: The faulty release refuses the mapping at start-up, which is an error and no finding.
  releases: { faulty: hibernate@7.3.0.Final, fixed: hibernate@7.4.3.Final }
  db: postgres
  scenario:
    mapping:
      entities:
        Cup:
          fields:
            {
              note: {},
              headline: { generatedFrom: note, in: history },
              updatedAt: { stamp: updated, in: history },
            }
    given:
      cup: { entity: Cup, values: { note: a } }
    steps:
      - { op: load, object: cup }
      - { op: set, object: cup, property: note, value: b }
      - { op: flush }
- upstream: HHH-20320
  what: A detached, unloaded, versioned query argument is taken for a new object at the automatic flush
  reason: A query has no parameters.
- upstream: HHH-20229
  what: With debug logging, a flush fails on a polymorphic link with a text key
  reason: A relation cannot point at unrelated entities.
- upstream: HHH-20187
  what: Validation crashes on a collection that a stateless session writes
  reason: The fix concerns a collection without an owner, which is one that is null, and a direct write cannot make it so.
- upstream: HHH-20101
  what: A subtype of a generic abstract entity cannot be persisted
  reason: An entity has no type parameters.
- upstream: HHH-20087
  what: A stateless upsert with a collection crashes under validation
  releases: { faulty: hibernate@7.2.1.Final, fixed: hibernate@7.2.2.Final }
  db: postgres
  scenario:
    mapping:
      entities: { Tray: {}, Cup: {} }
      relations:
        - { kind: one-to-many, owner: { entity: Tray, property: cups }, inverse: { entity: Cup } }
      settings: [validated]
    steps:
      - { op: upsert, entity: Tray, rows: { tray: {}, other: {} } }
- upstream: HHH-18217
  what: An upsert of a row with nothing but a key stores nothing or fails
  reason: Every row has a label.
- upstream: HHH-19939
  what: The cached load plan for merge and refresh ignores the lock mode
  reason: A refresh takes no lock mode, and no second connection could notice a missing lock.
- upstream: HHH-19840
  what: Timestamps that are generated in memory switch off statement batching
  reason: No rule asks for batches.
- upstream: HHH-19716
  what: Collection events of a stateless session lack the owner
  reason: A listener asks only for a collection's old members, and no rule is about an event's owner.
- upstream: HHH-18621
  what: The setting that keeps versioned rows out of batches is ignored
  reason: No rule is about batches.
- upstream: HHH-19631
  what: Reading an unloaded collection in a listener before a delete crashes
  releases: { faulty: hibernate@7.0.1.Final, fixed: hibernate@7.1.0.Final }
  db: postgres
  scenario:
    mapping:
      entities:
        Tray: { callbacks: [{ on: pre-remove, do: read, property: cups }] }
        Cup: {}
      relations:
        - kind: many-to-many
          owner: { entity: Tray, property: cups, collection: set }
          inverse: { entity: Cup }
    given:
      tray: { entity: Tray }
    steps:
      - { op: load, object: tray }
      - { op: remove, object: tray }
      - { op: flush }
- upstream: HHH-18936
  what: Removing a parent fails although the key of its loaded child cascades in the database
  reason: The specification lets a flush fail while a managed object holds a removed one, so both releases conform.
  releases: { faulty: hibernate@7.0.1.Final, fixed: hibernate@7.1.0.Final }
  db: postgres
  scenario:
    mapping:
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          onDelete: cascade
    given:
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    steps:
      - { op: load, object: tray }
      - { op: load, object: cup }
      - { op: remove, object: tray }
      - { op: flush }
- upstream: HHH-19604
  what: A context that holds an immutable entity always calls itself dirty
  reason: No step asks whether a context is dirty.
- upstream: HHH-19523
  what: A stateless write crashes when a collection listener is registered
  releases: { faulty: hibernate@7.0.1.Final, fixed: hibernate@7.1.0.Final }
  db: postgres
  # The report has an insert. A listener hears updates, whose events were made in the same wrong way.
  scenario:
    mapping:
      entities: { Tray: { fields: { note: {} } }, Cup: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Tray, property: cups, listener: true }
          inverse: { entity: Cup }
    steps:
      - { op: upsert, entity: Tray, rows: { tray: { note: a } } }
- upstream: HHH-19522
  what: An upsert of a stale version does nothing and reports no failure
  releases: { faulty: hibernate@7.0.1.Final, fixed: hibernate@7.1.0.Final }
  db: postgres
  scenario:
    mapping:
      entities: { Cup: { version: true, fields: { note: {} } } }
    given:
      cup: { entity: Cup }
    steps:
      - { op: upsert, entity: Cup, rows: { cup: { note: a } }, stale: true }
- upstream: HHH-19345
  what: Remove refuses an object that was never persisted, also by cascade
  releases: { faulty: hibernate@7.0.0.Beta5, fixed: hibernate@7.0.1.Final }
  db: postgres
  scenario:
    mapping:
      entities: { Cup: { key: generated } }
    steps:
      - { op: new, object: cup, entity: Cup }
      - { op: remove, object: cup }
      - { op: flush }
- upstream: HHH-19306
  what: A creation timestamp in an embedded value is generated again at each update
  releases: { faulty: hibernate@7.0.0.Beta5, fixed: hibernate@7.0.1.Final }
  db: postgres
  scenario:
    mapping:
      entities:
        Cup:
          fields:
            {
              note: {},
              createdAt: { stamp: created, in: history },
              updatedAt: { stamp: updated, in: history },
            }
    given:
      cup: { entity: Cup }
    steps:
      - { op: load, object: cup }
      - { op: set, object: cup, property: note, value: a }
      - { op: flush }
