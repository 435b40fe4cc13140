topic: Both sides of a relation

shared:
  mappings:
    - &trays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups }
    - &twoWayLids
      entities: { Cup: {}, Lid: {} }
      relations:
        - kind: one-to-one
          owner: { entity: Cup, property: lid }
          inverse: { entity: Lid, property: cup }
    - &twoWayDishes
      entities: { Dish: {}, Herb: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs }
          inverse: { entity: Herb, property: dishes }
    - &dishes
      entities: { Dish: {}, Herb: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs }
          inverse: { entity: Herb }
    - &nullableTray
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
    - &readOnlyTray
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          readOnly: true
  rows:
    - &trayAndLooseCup
      tray: { entity: Tray }
      cup: { entity: Cup }
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &cupAndLooseLid
      cup: { entity: Cup }
      lid: { entity: Lid }
    - &soupAndLooseBasil
      soup: { entity: Dish }
      basil: { entity: Herb }
    - &soupWithBasil
      soup: { entity: Dish, values: { herbs: [basil] } }
      basil: { entity: Herb }

behaviours:
  - id: only-the-inverse-side-changes
    title: Is a link stored, or deleted, when only the inverse side is edited?
    rule: both-sides
    about: [cup, basil]
    cases:
      one-to-many-add:
        mapping: *trays
        given: *trayAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: cup }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: flush }
      one-to-many-drop:
        mapping: *trays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: flush }
      one-to-one-set:
        mapping: *twoWayLids
        given: *cupAndLooseLid
        steps:
          - { op: load, object: lid, with: [cup] }
          - { op: load, object: cup }
          - { op: set, object: lid, property: cup, value: cup }
          - { op: flush }
      one-to-one-unset:
        mapping: *twoWayLids
        given:
          cup: { entity: Cup, values: { lid: lid } }
          lid: { entity: Lid }
        steps:
          - { op: load, object: lid, with: [cup] }
          - { op: set, object: lid, property: cup, value: null }
          - { op: flush }
      many-to-many-add:
        mapping: *twoWayDishes
        given: *soupAndLooseBasil
        steps:
          - { op: load, object: basil, with: [dishes] }
          - { op: load, object: soup }
          - { op: add, object: basil, property: dishes, member: soup }
          - { op: flush }
      many-to-many-drop:
        mapping: *twoWayDishes
        given: *soupWithBasil
        steps:
          - { op: load, object: basil, with: [dishes] }
          - { op: drop, object: basil, property: dishes, member: soup }
          - { op: flush }

  - id: only-the-owning-side-changes
    title: When does the inverse side show an edit that was made to the owning side alone?
    rule: stored-graph
    about: [cup, soup]
    shows: sightings
    cases:
      before-the-flush:
        mapping: *trays
        given: *trayAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: cup }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: inspect, object: tray }
          - { op: flush }
      after-the-flush:
        mapping: *trays
        given: *trayAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: cup }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: flush, commit: false }
          - { op: inspect, object: tray }
          - { op: flush }
      in-a-new-context:
        mapping: *trays
        given: *trayAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: cup }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: tray, with: [cups] }
          - { op: flush }
      one-to-one:
        mapping: *twoWayLids
        given: *cupAndLooseLid
        steps:
          - { op: load, object: lid, with: [cup] }
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: cup, property: lid, value: lid }
          - { op: inspect, object: lid }
          - { op: flush }
      many-to-many:
        mapping: *twoWayDishes
        given: *soupAndLooseBasil
        steps:
          - { op: load, object: basil, with: [dishes] }
          - { op: load, object: soup, with: [herbs] }
          - { op: add, object: soup, property: herbs, member: basil }
          - { op: inspect, object: basil }
          - { op: flush }

  - id: linked-object-is-removed
    title: Can an object be removed while a many-to-many still links it?
    rule: constraints
    about: [basil]
    cases:
      owning-side:
        mapping: *twoWayDishes
        given: *soupWithBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: remove, object: soup }
          - { op: flush }
      inverse-side:
        mapping: *twoWayDishes
        given: *soupWithBasil
        steps:
          - { op: load, object: basil, with: [dishes] }
          - { op: remove, object: basil }
          - { op: flush }
      inverse-side-unlinked-first:
        mapping: *twoWayDishes
        given: *soupWithBasil
        steps:
          - { op: load, object: basil, with: [dishes.herbs] }
          - { op: drop, object: soup, property: herbs, member: basil }
          - { op: drop, object: basil, property: dishes, member: soup }
          - { op: remove, object: basil }
          - { op: flush }

  - id: collection-changes-in-a-loop
    title: Can a loop over a collection take out each member that it visits?
    rule: changed-while-iterating
    about: [mint, mug]
    cases:
      directly:
        mapping: *dishes
        given:
          soup: { entity: Dish, values: { herbs: [basil, mint, dill] } }
          basil: { entity: Herb }
          mint: { entity: Herb }
          dill: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: iterate, object: soup, property: herbs, each: drop }
          - { op: flush }
      through-the-other-side:
        mapping: *trays
        given:
          tray: { entity: Tray }
          cup: { entity: Cup, values: { tray: tray } }
          mug: { entity: Cup, values: { tray: tray } }
          bowl: { entity: Cup, values: { tray: tray } }
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: iterate, object: tray, property: cups, each: unlink }
          - { op: flush }

  - id: link-is-set-by-reference
    title: Can a link be made to an object that was never loaded?
    rule: stored-graph
    about: [newCup, cup, basil]
    cases:
      stored-owner:
        mapping: *nullableTray
        given: *trayAndLooseCup
        steps:
          - { op: load, object: cup }
          - { op: reference, object: tray }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: flush }
      new-owner:
        mapping: *nullableTray
        given:
          tray: { entity: Tray }
        steps:
          - { op: reference, object: tray }
          - { op: new, object: newCup, entity: Cup, values: { tray: tray } }
          - { op: persist, object: newCup }
          - { op: flush }
      many-to-many:
        mapping: *dishes
        given: *soupAndLooseBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reference, object: basil }
          - { op: add, object: soup, property: herbs, member: basil }
          - { op: flush }

  - id: read-only-relation-changes
    title: Is an edit of a read-only relation written?
    rule: read-only-relation
    about: [cup]
    cases:
      another-target:
        mapping: *readOnlyTray
        given:
          tray: { entity: Tray }
          otherTray: { entity: Tray }
          cup: { entity: Cup, values: { tray: tray } }
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: load, object: otherTray }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      set-to-null:
        mapping: *readOnlyTray
        given: *trayWithCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
