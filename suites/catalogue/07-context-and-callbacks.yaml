topic: Context and callbacks

shared:
  mappings:
    - &nullableTray
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
    - &colouredCups
      entities:
        Cup: { fields: { colour: {} } }
    - &leavingCups
      entities:
        Tray: {}
        Cup: { callbacks: [{ on: pre-remove, do: leave-parent, property: tray }] }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [remove] }
    - &watchedDishes
      entities: { Dish: {}, Herb: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs, listener: true }
          inverse: { entity: Herb }
  rows:
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &redCup
      cup: { entity: Cup, values: { colour: red } }

behaviours:
  - id: row-is-loaded-twice
    title: Is a row the same object when it is loaded by key and through a relation?
    rule: identity
    about: [tray, cup]
    shows: sightings
    cases:
      to-one:
        mapping: *nullableTray
        given: *trayWithCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: load, object: tray }
          - { op: inspect, object: cup }
          - { op: flush }
      collection:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups }
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: cup }
          - { op: inspect, object: tray }
          - { op: flush }
      reference-first:
        mapping: *nullableTray
        given: *trayWithCup
        steps:
          - { op: reference, object: tray }
          - { op: load, object: cup, with: [tray] }
          - { op: flush }

  - id: pending-changes-are-dropped
    title: Is anything written after a detach, a clear or a rollback, or by a second flush?
    rule: detach
    shows: writes
    cases:
      detach:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: detach, object: cup }
          - { op: flush }
      clear:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: reopen }
          - { op: flush }
      rollback:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: rollback }
          - { op: flush }
      rollback-after-a-flush:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush, commit: false }
          - { op: rollback }
          - { op: flush }
      second-flush:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
          - { op: flush }

  - id: read-only-entity-changes
    title: Is an edit of a read-only entity written?
    rule: read-only-entity
    about: [cup]
    cases:
      field:
        mapping:
          entities:
            Cup: { readOnly: true, fields: { colour: {} } }
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
      relation:
        mapping:
          entities:
            Tray: {}
            Cup: { readOnly: true }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray }
        given:
          tray: { entity: Tray }
          cup: { entity: Cup }
        steps:
          - { op: load, object: cup }
          - { op: load, object: tray }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: flush }

  - id: query-meets-pending-changes
    title: Does a query flush the changes that are waiting?
    rule: auto-flush
    about: [newCup, cup]
    shows: sightings
    cases:
      insert:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: new, object: newCup, entity: Cup }
          - { op: persist, object: newCup }
          - { op: query, entity: Cup }
          - { op: flush }
      delete:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: remove, object: cup }
          - { op: query, entity: Cup }
          - { op: flush }
      # After the detach, the edit is stored only if the query has flushed it.
      update:
        mapping: *colouredCups
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: query, entity: Cup }
          - { op: detach, object: cup }
          - { op: flush }

  - id: callback-adds-a-child
    title: Is a child stored that a pre-persist callback adds to its parent?
    rule: callback-edit
    about: [trayChild]
    cases:
      parent-persisted:
        mapping:
          entities:
            Tray: { callbacks: [{ on: pre-persist, do: add-child, property: cups }] }
            Cup: { key: generated }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
        steps:
          - { op: new, object: tray, entity: Tray, values: { cups: [] } }
          - { op: persist, object: tray }
          - { op: flush }
      parent-reached-by-cascade:
        mapping:
          entities:
            Tray: { callbacks: [{ on: pre-persist, do: add-child, property: cups }] }
            Cup: { key: generated }
            Shelf: {}
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
            - kind: many-to-one
              owner: { entity: Tray, property: shelf }
              inverse: { entity: Shelf, property: trays, cascade: [persist] }
        given:
          shelf: { entity: Shelf }
        steps:
          - { op: load, object: shelf, with: [trays] }
          - { op: new, object: tray, entity: Tray, values: { cups: [] } }
          - { op: add, object: shelf, property: trays, member: tray }
          - { op: set, object: tray, property: shelf, value: shelf }
          - { op: flush }
      parent-merged:
        mapping:
          entities:
            Tray: { callbacks: [{ on: pre-persist, do: add-child, property: cups }] }
            Cup: { key: generated }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist, merge] }
        steps:
          - { op: new, object: tray, entity: Tray, values: { cups: [] } }
          - { op: merge, object: tray }
          - { op: flush }

  - id: callback-unlinks-during-a-cascade
    title: Does a remove cascade finish when a pre-remove callback takes each child out of the collection?
    rule: callback-edit
    about: [cup]
    cases:
      one-child:
        mapping: *leavingCups
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups.tray] }
          - { op: remove, object: tray }
          - { op: flush }
      two-children:
        mapping: *leavingCups
        given:
          tray: { entity: Tray }
          cup: { entity: Cup, values: { tray: tray } }
          mug: { entity: Cup, values: { tray: tray } }
        steps:
          - { op: load, object: tray, with: [cups.tray] }
          - { op: remove, object: tray }
          - { op: flush }
      three-children:
        mapping: *leavingCups
        given:
          tray: { entity: Tray }
          cup: { entity: Cup, values: { tray: tray } }
          mug: { entity: Cup, values: { tray: tray } }
          bowl: { entity: Cup, values: { tray: tray } }
        steps:
          - { op: load, object: tray, with: [cups.tray] }
          - { op: remove, object: tray }
          - { op: flush }

  - id: listener-asks-for-old-members
    title: Can a listener see the former members of a collection before its update, and after it?
    rule: stored-graph
    shows: notes
    cases:
      member-added:
        mapping: *watchedDishes
        given:
          soup: { entity: Dish, values: { herbs: [basil] } }
          basil: { entity: Herb }
          mint: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: mint }
          - { op: add, object: soup, property: herbs, member: mint }
          - { op: flush }
      member-dropped:
        mapping: *watchedDishes
        given:
          soup: { entity: Dish, values: { herbs: [basil, mint] } }
          basil: { entity: Herb }
          mint: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: drop, object: soup, property: herbs, member: mint }
          - { op: flush }
