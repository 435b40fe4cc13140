topic: Partial state

shared:
  mappings:
    - &plainCups
      entities:
        Cup: { fields: { colour: {}, note: {} } }
    - &lazyCups
      entities:
        Cup: { fields: { colour: { lazy: true }, note: {} } }
  rows:
    - &redCup
      cup: { entity: Cup, values: { colour: red, note: new } }

behaviours:
  - id: partly-loaded-object-is-saved
    title: Does saving a partly loaded object keep the fields that were not loaded?
    rule: partial-state
    about: [colour]
    cases:
      loaded-field-edited:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup, only: [note] }
          - { op: set, object: cup, property: note, value: chipped }
          - { op: flush }
      nothing-edited:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup, only: [note] }
          - { op: flush }

  - id: partly-loaded-object-is-edited
    title: Is every edit of a partly loaded object stored?
    rule: stored-graph
    about: [colour]
    cases:
      then-loaded-in-full:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup, only: [colour] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: load, object: cup }
          - { op: flush }
      missing-field-set-to-null:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup, only: [note] }
          - { op: set, object: cup, property: colour, value: null }
          - { op: flush }

  - id: read-only-load-is-edited
    title: Is an edit stored if the object was loaded as read-only?
    rule: partial-state
    about: [colour]
    cases:
      field:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup, readOnly: true }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }

  - id: edit-meets-a-refreshing-load
    title: Is an unflushed edit still stored after a load that refreshes the object?
    rule: refresh
    about: [colour]
    cases:
      field:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: load, object: cup, refresh: true }
          - { op: flush }

  - id: object-is-patched
    title: Does a patch from plain data change what it gives, and nothing else?
    rule: stored-graph
    about: [street, colour, opensAt]
    cases:
      other-embedded-part:
        mapping:
          entities:
            Shop: { fields: { city: { in: address }, street: { in: address } } }
        given:
          shop: { entity: Shop, values: { city: Oslo, street: Storgata } }
        steps:
          - { op: load, object: shop }
          - { op: patch, object: shop, values: { city: Bergen } }
          - { op: flush }
      null-value:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: patch, object: cup, values: { colour: null } }
          - { op: flush }
      time-as-text:
        mapping:
          entities:
            Shop: { fields: { opensAt: { type: instant } } }
        given:
          shop: { entity: Shop }
        steps:
          - { op: load, object: shop }
          - { op: patch, object: shop, values: { opensAt: "2024-02-29T09:00:00.000Z" }, asText: true }
          - { op: flush }

  - id: patch-has-unmapped-keys
    title: Does a patch keep the other fields if its data has keys that name no property?
    rule: unmapped-key
    about: [colour]
    cases:
      stray-name:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: patch, object: cup, values: { note: chipped }, unmapped: [stray] }
          - { op: flush }
      special-names:
        mapping: *plainCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - {
              op: patch,
              object: cup,
              values: { note: chipped },
              unmapped: [__proto__, constructor, prototype],
            }
          - { op: flush }

  - id: object-has-a-lazy-field
    title: Does saving an object keep a lazy field that was never loaded?
    rule: partial-state
    about: [colour]
    cases:
      other-field-edited:
        mapping: *lazyCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: note, value: chipped }
          - { op: flush }

  - id: lazy-field-is-assigned
    title: Is an assignment to a lazy field stored if the field was never loaded?
    rule: stored-graph
    about: [colour]
    cases:
      new-value:
        mapping: *lazyCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
      null-value:
        mapping: *lazyCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: null }
          - { op: flush }
