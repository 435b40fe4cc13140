topic: Columns

shared:
  mappings:
    - &sharedColumn
      entities: { Tray: { key: composite }, Cup: { key: composite } }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          sharesPart: true
    - &linkByCode
      entities:
        Tray: { fields: { code: { unique: true, required: true } } }
        Cup: {}
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          references: code
  rows:
    - &twoTrays
      spare: { entity: Tray }
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
  steps:
    - &moveByKey
      - { op: load, object: cup }
      - { op: set, object: cup, property: tray, value: spare, byKey: true }
      - { op: flush }

behaviours:
  - id: link-is-set-by-its-key
    title: Is a link stored when only its foreign key is assigned, as a plain value?
    rule: stored-graph
    about: [cup]
    cases:
      beside-a-writable-relation:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray }
              keyField: writable
        given: *twoTrays
        steps: *moveByKey
      beside-a-read-only-relation:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray }
              keyField: writable
              readOnly: true
        given: *twoTrays
        steps: *moveByKey

  - id: link-shares-a-key-column
    title: Can a link be changed when it shares a column, such as a tenant, with its owner's key?
    rule: stored-graph
    about: [cup]
    cases:
      moved:
        mapping: *sharedColumn
        given: *twoTrays
        steps:
          - { op: load, object: cup }
          - { op: load, object: spare }
          - { op: set, object: cup, property: tray, value: spare }
          - { op: flush }
      set-to-null:
        mapping: *sharedColumn
        given: *twoTrays
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }

  - id: link-refers-to-a-unique-field
    title: Is a link stored when it refers to a unique field of its target, and not to the key?
    rule: stored-graph
    about: [cup]
    cases:
      stored-target:
        mapping: *linkByCode
        given:
          tray: { entity: Tray, values: { code: a } }
          cup: { entity: Cup }
        steps:
          - { op: load, object: cup }
          - { op: load, object: tray }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: flush }
      new-target:
        mapping: *linkByCode
        given:
          cup: { entity: Cup }
        steps:
          - { op: load, object: cup }
          - { op: new, object: tray, entity: Tray, values: { code: a } }
          - { op: persist, object: tray }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: flush }

  - id: soft-deleted-row-is-queried
    title: Does a query still show a soft-deleted row?
    rule: soft-delete
    about: [cup]
    shows: sightings
    cases:
      same-context:
        mapping:
          entities:
            Cup: { fields: { deletedAt: { stamp: deleted } } }
        given:
          cup: { entity: Cup }
          mug: { entity: Cup }
        steps:
          - { op: load, object: cup }
          - { op: soft-remove, object: cup }
          - { op: flush }
          - { op: query, entity: Cup }
          - { op: flush }

  - id: soft-deleted-row-is-restored
    title: Does a restored object still have the member that it had before its soft delete?
    rule: soft-delete
    about: [tag]
    shows: sightings
    cases:
      many-to-many:
        mapping:
          entities:
            Cup: { fields: { deletedAt: { stamp: deleted } } }
            Tag: {}
          relations:
            - kind: many-to-many
              owner: { entity: Cup, property: tags }
              inverse: { entity: Tag }
        given:
          tag: { entity: Tag }
          cup: { entity: Cup, values: { tags: [tag] } }
        steps:
          - { op: load, object: cup, with: [tags] }
          - { op: soft-remove, object: cup }
          - { op: flush }
          - { op: restore, object: cup }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: cup, with: [tags] }
          - { op: flush }
