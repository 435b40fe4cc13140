- upstream: "#13485"
  what: A bulk call that could not begin left the session marked as flushing
  reason: No step follows a failed call, and none makes the start of a transaction fail.

- upstream: "#12802"
  what: Some item assignments to a tracked list value were ignored
  releases: { faulty: sqlalchemy@2.0.43, fixed: sqlalchemy@2.0.44 }
  scenario:
    mapping:
      entities:
        Shop: { fields: { details: { type: json } } }
    given:
      shop: { entity: Shop, values: { details: "[1]" } }
    steps:
      - { op: load, object: shop }
      - { op: mutate, object: shop, property: details, at: [0], value: "[2]" }
      - { op: flush }

- upstream: "#11661"
  what: A bulk insert of mappings did not hand back generated keys
  releases: { faulty: sqlalchemy@2.0.31, fixed: sqlalchemy@2.0.32 }
  scenario:
    mapping:
      entities:
        Cup: { key: generated }
    steps:
      - { op: insert, entity: Cup, rows: { c: {}, d: {} }, returning: true }

- upstream: "#10967"
  what: A delete used the old version after the link had been cleared by a late update
  releases: { faulty: sqlalchemy@2.0.25, fixed: sqlalchemy@2.0.26 }
  scenario:
    mapping:
      entities:
        Node: { version: true }
      relations:
        - { kind: many-to-one, owner: { entity: Node, property: next }, inverse: { entity: Node } }
    given:
      first: { entity: Node, values: { next: second } }
      second: { entity: Node }
    steps:
      - { op: load, object: first, with: [next] }
      - { op: remove, object: first }
      - { op: flush }

- upstream: "#10784"
  what: Text could not be assigned to an index of a tracked list value
  releases: { faulty: sqlalchemy@2.0.23, fixed: sqlalchemy@2.0.24 }
  scenario:
    mapping:
      entities:
        Shop: { fields: { marks: { array: true } } }
    given:
      shop: { entity: Shop, values: { marks: '["a"]' } }
    steps:
      - { op: load, object: shop }
      - { op: mutate, object: shop, property: marks, at: [0], value: b }
      - { op: flush }

- upstream: "#10089"
  what: Assigning a collection did not cascade to a member that the other side had put there
  releases: { faulty: sqlalchemy@2.0.18, fixed: sqlalchemy@2.0.19 }
  scenario:
    mapping:
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist] }
    given:
      tray: { entity: Tray }
    steps:
      - { op: load, object: tray, with: [cups] }
      - { op: new, object: cup, entity: Cup, values: { tray: tray } }
      - { op: replace, object: tray, property: cups, members: [cup] }
      - { op: flush }

- upstream: "#9820"
  what: Validators no longer fired for edits that came from the other side
  reason: A mapping has no validators on its properties.

- upstream: "#9549"
  what: A delete cascade failed on a relation that refuses lazy loads
  reason: A relation is lazy or eager, and cannot be mapped to refuse a load.
