topic: Cascades

shared:
  mappings:
    - &cupToTray
      entities:
        Tray: { fields: { colour: {} } }
        Cup: {}
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
    - &cascadingTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist] }
    - &trayToCups
      entities:
        Tray: {}
        Cup: { fields: { colour: {} } }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups }
    - &trayToCupsOneWay
      entities:
        Tray: {}
        Cup: { fields: { colour: {} } }
      relations:
        - kind: one-to-many
          owner: { entity: Tray, property: cups }
          inverse: { entity: Cup }
    - &cupToLid
      entities:
        Cup: {}
        Lid: { fields: { colour: {} } }
      relations:
        - kind: one-to-one
          owner: { entity: Cup, property: lid }
          inverse: { entity: Lid }
    - &dishToHerbs
      entities:
        Dish: {}
        Herb: { fields: { colour: {} } }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs }
          inverse: { entity: Herb }
    - &removingTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist, remove] }
    - &orphanTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
    - &mergingTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist, merge] }
    - &traysMergingBothWays
      entities:
        Tray: {}
        Cup: { fields: { colour: {} } }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray, cascade: [merge] }
          inverse: { entity: Tray, property: cups, cascade: [merge] }
    - &portions
      entities:
        Dish: {}
        Portion: { key: { derivedFrom: [dish, herb] }, fields: { amount: {} } }
        Herb: {}
      relations:
        - kind: many-to-one
          owner: { entity: Portion, property: dish }
          inverse: { entity: Dish, property: portions, cascade: [persist, merge, remove, refresh, detach] }
        - kind: many-to-one
          owner: { entity: Portion, property: herb }
          inverse: { entity: Herb, property: portions, cascade: [remove] }
    - &treeCascadingUpwards
      entities: { Node: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Node, property: parent, cascade: [persist] }
          inverse: { entity: Node }
  rows:
    - &cupOnRedTray
      tray: { entity: Tray, values: { colour: red } }
      cup: { entity: Cup, values: { tray: tray } }
    - &trayWithRedCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { colour: red, tray: tray } }
    - &trayHoldingRedCup
      tray: { entity: Tray, values: { cups: [cup] } }
      cup: { entity: Cup, values: { colour: red } }
    - &cupWithRedLid
      cup: { entity: Cup, values: { lid: lid } }
      lid: { entity: Lid, values: { colour: red } }
    - &soupWithRedBasil
      soup: { entity: Dish, values: { herbs: [basil] } }
      basil: { entity: Herb, values: { colour: red } }
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &looseCup
      cup: { entity: Cup }
    - &plainSoup
      soup: { entity: Dish }
    - &emptyTray
      tray: { entity: Tray }
    - &soupWithPortion
      soup: { entity: Dish }
      basil: { entity: Herb }
      pinch: { entity: Portion, values: { amount: small, dish: soup, herb: basil } }

behaviours:
  - id: operation-follows-a-relation
    title: Which operations reach a related object, with their cascade and without it?
    rule: persist-cascade
    cases:
      persist-many-to-one-with-cascade:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray, cascade: [persist] }
              inverse: { entity: Tray }
        steps:
          - { op: new, object: tray, entity: Tray }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: persist, object: cup }
          - { op: flush }
      persist-many-to-one-without-cascade:
        mapping: *cupToTray
        steps:
          - { op: new, object: tray, entity: Tray }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: persist, object: cup }
          - { op: flush }
      persist-one-to-many-with-cascade:
        mapping: *cascadingTrays
        steps:
          - { op: new, object: tray, entity: Tray, values: { cups: [] } }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: persist, object: tray }
          - { op: flush }
      persist-one-to-many-without-cascade:
        mapping: *trayToCups
        steps:
          - { op: new, object: tray, entity: Tray, values: { cups: [] } }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: persist, object: tray }
          - { op: flush }
      persist-one-way-one-to-many-with-cascade:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups, cascade: [persist] }
              inverse: { entity: Cup }
        steps:
          - { op: new, object: cup, entity: Cup }
          - { op: new, object: tray, entity: Tray, values: { cups: [cup] } }
          - { op: persist, object: tray }
          - { op: flush }
      persist-one-way-one-to-many-without-cascade:
        mapping: *trayToCupsOneWay
        steps:
          - { op: new, object: cup, entity: Cup }
          - { op: new, object: tray, entity: Tray, values: { cups: [cup] } }
          - { op: persist, object: tray }
          - { op: flush }
      persist-one-to-one-with-cascade:
        mapping:
          entities: { Cup: {}, Lid: {} }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, cascade: [persist] }
              inverse: { entity: Lid }
        steps:
          - { op: new, object: lid, entity: Lid }
          - { op: new, object: cup, entity: Cup, values: { lid: lid } }
          - { op: persist, object: cup }
          - { op: flush }
      persist-one-to-one-without-cascade:
        mapping: *cupToLid
        steps:
          - { op: new, object: lid, entity: Lid }
          - { op: new, object: cup, entity: Cup, values: { lid: lid } }
          - { op: persist, object: cup }
          - { op: flush }
      persist-many-to-many-with-cascade:
        mapping:
          entities: { Dish: {}, Herb: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [persist] }
              inverse: { entity: Herb }
        steps:
          - { op: new, object: basil, entity: Herb }
          - { op: new, object: soup, entity: Dish, values: { herbs: [basil] } }
          - { op: persist, object: soup }
          - { op: flush }
      persist-many-to-many-without-cascade:
        mapping: *dishToHerbs
        steps:
          - { op: new, object: basil, entity: Herb }
          - { op: new, object: soup, entity: Dish, values: { herbs: [basil] } }
          - { op: persist, object: soup }
          - { op: flush }
      # The edit of the target is stored if the merge reaches it.
      merge-many-to-one-with-cascade:
        mapping:
          entities:
            Tray: { fields: { colour: {} } }
            Cup: {}
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray, cascade: [merge] }
              inverse: { entity: Tray }
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: reopen }
          - { op: set, object: tray, property: colour, value: blue }
          - { op: merge, object: cup }
          - { op: flush }
      merge-many-to-one-without-cascade:
        mapping: *cupToTray
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: reopen }
          - { op: set, object: tray, property: colour, value: blue }
          - { op: merge, object: cup }
          - { op: flush }
      merge-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [merge] }
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: reopen }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: merge, object: tray }
          - { op: flush }
      merge-one-to-many-without-cascade:
        mapping: *trayToCups
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: reopen }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: merge, object: tray }
          - { op: flush }
      merge-one-way-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups, cascade: [merge] }
              inverse: { entity: Cup }
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: reopen }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: merge, object: tray }
          - { op: flush }
      merge-one-way-one-to-many-without-cascade:
        mapping: *trayToCupsOneWay
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: reopen }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: merge, object: tray }
          - { op: flush }
      merge-one-to-one-with-cascade:
        mapping:
          entities:
            Cup: {}
            Lid: { fields: { colour: {} } }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, cascade: [merge] }
              inverse: { entity: Lid }
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: reopen }
          - { op: set, object: lid, property: colour, value: blue }
          - { op: merge, object: cup }
          - { op: flush }
      merge-one-to-one-without-cascade:
        mapping: *cupToLid
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: reopen }
          - { op: set, object: lid, property: colour, value: blue }
          - { op: merge, object: cup }
          - { op: flush }
      merge-many-to-many-with-cascade:
        mapping:
          entities:
            Dish: {}
            Herb: { fields: { colour: {} } }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [merge] }
              inverse: { entity: Herb }
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reopen }
          - { op: set, object: basil, property: colour, value: blue }
          - { op: merge, object: soup }
          - { op: flush }
      merge-many-to-many-without-cascade:
        mapping: *dishToHerbs
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reopen }
          - { op: set, object: basil, property: colour, value: blue }
          - { op: merge, object: soup }
          - { op: flush }
      remove-many-to-one-with-cascade:
        mapping:
          entities:
            Tray: { fields: { colour: {} } }
            Cup: {}
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray, cascade: [remove] }
              inverse: { entity: Tray }
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: remove, object: cup }
          - { op: flush }
      remove-many-to-one-without-cascade:
        mapping: *cupToTray
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: remove, object: cup }
          - { op: flush }
      remove-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [remove] }
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: tray }
          - { op: flush }
      remove-one-to-many-without-cascade:
        mapping: *trayToCups
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: tray }
          - { op: flush }
      remove-one-way-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups, cascade: [remove] }
              inverse: { entity: Cup }
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: tray }
          - { op: flush }
      remove-one-way-one-to-many-without-cascade:
        mapping: *trayToCupsOneWay
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: tray }
          - { op: flush }
      remove-one-to-one-with-cascade:
        mapping:
          entities:
            Cup: {}
            Lid: { fields: { colour: {} } }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, cascade: [remove] }
              inverse: { entity: Lid }
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: remove, object: cup }
          - { op: flush }
      remove-one-to-one-without-cascade:
        mapping: *cupToLid
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: remove, object: cup }
          - { op: flush }
      remove-many-to-many-with-cascade:
        mapping:
          entities:
            Dish: {}
            Herb: { fields: { colour: {} } }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [remove] }
              inverse: { entity: Herb }
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: remove, object: soup }
          - { op: flush }
      remove-many-to-many-without-cascade:
        mapping: *dishToHerbs
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: remove, object: soup }
          - { op: flush }
      # The edit of the target is lost if the refresh reaches it.
      refresh-many-to-one-with-cascade:
        mapping:
          entities:
            Tray: { fields: { colour: {} } }
            Cup: {}
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray, cascade: [refresh] }
              inverse: { entity: Tray }
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: tray, property: colour, value: blue }
          - { op: refresh, object: cup }
          - { op: flush }
      refresh-many-to-one-without-cascade:
        mapping: *cupToTray
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: tray, property: colour, value: blue }
          - { op: refresh, object: cup }
          - { op: flush }
      refresh-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [refresh] }
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: refresh, object: tray }
          - { op: flush }
      refresh-one-to-many-without-cascade:
        mapping: *trayToCups
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: refresh, object: tray }
          - { op: flush }
      refresh-one-way-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups, cascade: [refresh] }
              inverse: { entity: Cup }
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: refresh, object: tray }
          - { op: flush }
      refresh-one-way-one-to-many-without-cascade:
        mapping: *trayToCupsOneWay
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: refresh, object: tray }
          - { op: flush }
      refresh-one-to-one-with-cascade:
        mapping:
          entities:
            Cup: {}
            Lid: { fields: { colour: {} } }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, cascade: [refresh] }
              inverse: { entity: Lid }
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: lid, property: colour, value: blue }
          - { op: refresh, object: cup }
          - { op: flush }
      refresh-one-to-one-without-cascade:
        mapping: *cupToLid
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: lid, property: colour, value: blue }
          - { op: refresh, object: cup }
          - { op: flush }
      refresh-many-to-many-with-cascade:
        mapping:
          entities:
            Dish: {}
            Herb: { fields: { colour: {} } }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [refresh] }
              inverse: { entity: Herb }
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: set, object: basil, property: colour, value: blue }
          - { op: refresh, object: soup }
          - { op: flush }
      refresh-many-to-many-without-cascade:
        mapping: *dishToHerbs
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: set, object: basil, property: colour, value: blue }
          - { op: refresh, object: soup }
          - { op: flush }
      # The edit of the target is lost if the detach reaches it.
      detach-many-to-one-with-cascade:
        mapping:
          entities:
            Tray: { fields: { colour: {} } }
            Cup: {}
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray, cascade: [detach] }
              inverse: { entity: Tray }
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: tray, property: colour, value: blue }
          - { op: detach, object: cup }
          - { op: flush }
      detach-many-to-one-without-cascade:
        mapping: *cupToTray
        given: *cupOnRedTray
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: tray, property: colour, value: blue }
          - { op: detach, object: cup }
          - { op: flush }
      detach-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [detach] }
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: detach, object: tray }
          - { op: flush }
      detach-one-to-many-without-cascade:
        mapping: *trayToCups
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: detach, object: tray }
          - { op: flush }
      detach-one-way-one-to-many-with-cascade:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { colour: {} } }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups, cascade: [detach] }
              inverse: { entity: Cup }
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: detach, object: tray }
          - { op: flush }
      detach-one-way-one-to-many-without-cascade:
        mapping: *trayToCupsOneWay
        given: *trayHoldingRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: detach, object: tray }
          - { op: flush }
      detach-one-to-one-with-cascade:
        mapping:
          entities:
            Cup: {}
            Lid: { fields: { colour: {} } }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, cascade: [detach] }
              inverse: { entity: Lid }
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: lid, property: colour, value: blue }
          - { op: detach, object: cup }
          - { op: flush }
      detach-one-to-one-without-cascade:
        mapping: *cupToLid
        given: *cupWithRedLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: lid, property: colour, value: blue }
          - { op: detach, object: cup }
          - { op: flush }
      detach-many-to-many-with-cascade:
        mapping:
          entities:
            Dish: {}
            Herb: { fields: { colour: {} } }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [detach] }
              inverse: { entity: Herb }
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: set, object: basil, property: colour, value: blue }
          - { op: detach, object: soup }
          - { op: flush }
      detach-many-to-many-without-cascade:
        mapping: *dishToHerbs
        given: *soupWithRedBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: set, object: basil, property: colour, value: blue }
          - { op: detach, object: soup }
          - { op: flush }

  - id: remove-cascade-or-orphan-removal
    title: How do a remove cascade and orphan removal differ?
    rule: remove-cascade
    about: [cup]
    cases:
      remove-cascade-parent-removed:
        mapping: *removingTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: tray }
          - { op: flush }
      remove-cascade-child-unlinked:
        mapping: *removingTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
      orphan-removal-parent-removed:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: tray }
          - { op: flush }
      orphan-removal-child-unlinked:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }

  - id: removed-child-is-still-held
    title: Is a removed child deleted while a collection that cascades persist still holds it?
    rule: removed-target
    about: [cup]
    cases:
      still-held:
        mapping: *cascadingTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: remove, object: cup }
          - { op: flush }
      taken-out-first:
        mapping: *cascadingTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: remove, object: cup }
          - { op: flush }

  - id: remove-cascades-to-a-shared-target
    title: What happens when a remove cascades to an object that other rows still point at?
    rule: shared-remove-cascade
    about: [tray, basil]
    cases:
      many-to-one:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray, cascade: [remove] }
              inverse: { entity: Tray }
        given:
          tray: { entity: Tray }
          cup: { entity: Cup, values: { tray: tray } }
          mug: { entity: Cup, values: { tray: tray } }
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: remove, object: cup }
          - { op: flush }
      many-to-many:
        mapping:
          entities: { Dish: {}, Herb: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [remove] }
              inverse: { entity: Herb }
        given:
          soup: { entity: Dish, values: { herbs: [basil] } }
          stew: { entity: Dish, values: { herbs: [basil] } }
          basil: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: remove, object: soup }
          - { op: flush }

  - id: stored-object-points-at-a-new-one
    title: What happens when a stored object is linked to a new one that nothing persists?
    rule: unsaved-target
    about: [newTray, newHerb]
    cases:
      assigned-key:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray }
        given: *looseCup
        steps:
          - { op: load, object: cup }
          - { op: new, object: newTray, entity: Tray }
          - { op: set, object: cup, property: tray, value: newTray }
          - { op: flush }
      generated-key:
        mapping:
          entities:
            Tray: { key: generated }
            Cup: {}
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray }
        given: *looseCup
        steps:
          - { op: load, object: cup }
          - { op: new, object: newTray, entity: Tray }
          - { op: set, object: cup, property: tray, value: newTray }
          - { op: flush }
      many-to-many:
        mapping:
          entities: { Dish: {}, Herb: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs }
              inverse: { entity: Herb }
        given: *plainSoup
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: new, object: newHerb, entity: Herb }
          - { op: add, object: soup, property: herbs, member: newHerb }
          - { op: flush }

  - id: new-parent-holds-a-detached-child
    title: Can a new parent be saved when its cascade reaches a detached child?
    rule: detached-object
    about: [cup]
    cases:
      persist:
        mapping: *cascadingTrays
        given: *looseCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: reopen }
          - { op: new, object: newTray, entity: Tray, values: { cups: [cup] } }
          - { op: set, object: cup, property: tray, value: newTray }
          - { op: persist, object: newTray }
          - { op: flush }
      persist-with-generated-keys:
        mapping:
          entities: { Tray: { key: generated }, Cup: { key: generated } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
        given: *looseCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: reopen }
          - { op: new, object: newTray, entity: Tray, values: { cups: [cup] } }
          - { op: set, object: cup, property: tray, value: newTray }
          - { op: persist, object: newTray }
          - { op: flush }
      merge:
        mapping: *mergingTrays
        given: *looseCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: reopen }
          - { op: new, object: newTray, entity: Tray, values: { cups: [cup] } }
          - { op: set, object: cup, property: tray, value: newTray }
          - { op: merge, object: newTray }
          - { op: flush }

  - id: merge-reaches-a-new-child
    title: Is a new child inserted when a merge cascades to it?
    rule: merge
    about: [newCup, newHerb]
    cases:
      generated-key:
        mapping:
          entities:
            Tray: {}
            Cup: { key: generated }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist, merge] }
        given: *emptyTray
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: reopen }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: merge, object: tray }
          - { op: flush }
      assigned-key:
        mapping: *mergingTrays
        given: *emptyTray
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: reopen }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: merge, object: tray }
          - { op: flush }
      # The child is stored a second time if only its managed copy was given the key.
      generated-key-merged-twice:
        mapping:
          entities:
            Dish: {}
            Herb: { key: generated }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, cascade: [merge] }
              inverse: { entity: Herb }
        given: *plainSoup
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reopen }
          - { op: new, object: newHerb, entity: Herb }
          - { op: add, object: soup, property: herbs, member: newHerb }
          - { op: alias, object: newHerb, as: original }
          - { op: merge, object: soup }
          - { op: flush }
          - { op: merge, object: original }
          - { op: flush }

  - id: merge-reaches-a-stale-copy
    title: Whose values are stored when a merge meets an older copy of the same entity?
    rule: two-copies
    about: [cup]
    cases:
      # staleTray.cups holds the older copy of the cup.
      edit-not-yet-stored:
        mapping: *traysMergingBothWays
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: alias, object: tray, as: staleTray }
          - { op: reopen }
          - { op: load, object: cup, with: [tray] }
          - { op: reopen }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: set, object: cup, property: tray, value: staleTray }
          - { op: merge, object: cup }
          - { op: flush }
      edit-already-stored:
        mapping: *traysMergingBothWays
        given: *trayWithRedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: alias, object: tray, as: staleTray }
          - { op: reopen }
          - { op: load, object: cup, with: [tray] }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
          - { op: reopen }
          - { op: set, object: cup, property: tray, value: staleTray }
          - { op: merge, object: cup }
          - { op: flush }

  - id: link-entity-has-two-parents
    title: What is stored for a link entity whose parents cascade differently, and what does the other parent then hold?
    rule: remove-cascade
    about: [pinch]
    shows: sightings
    cases:
      link-added:
        mapping: *portions
        given:
          soup: { entity: Dish }
          basil: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [portions] }
          - { op: load, object: basil, with: [portions] }
          - { op: new, object: pinch, entity: Portion, values: { amount: small, herb: basil } }
          - { op: add, object: basil, property: portions, member: pinch }
          - { op: add, object: soup, property: portions, member: pinch }
          - { op: set, object: pinch, property: dish, value: soup }
          - { op: flush, commit: false }
          - { op: inspect, object: basil }
          - { op: flush }
      first-parent-removed:
        mapping: *portions
        given: *soupWithPortion
        steps:
          - { op: load, object: soup, with: [portions] }
          - { op: load, object: basil, with: [portions] }
          - { op: remove, object: soup }
          - { op: flush, commit: false }
          - { op: inspect, object: basil }
          - { op: flush }
      # The first parent still holds the link, and cascades persist to it.
      second-parent-removed:
        mapping: *portions
        given: *soupWithPortion
        steps:
          - { op: load, object: soup, with: [portions] }
          - { op: load, object: basil, with: [portions] }
          - { op: remove, object: basil }
          - { op: flush, commit: false }
          - { op: inspect, object: soup }
          - { op: flush }
      links-point-at-each-other:
        mapping:
          entities:
            Dish: {}
            Portion: { key: { derivedFrom: [dish, herb] }, fields: { amount: {} } }
            Herb: {}
          relations:
            - kind: many-to-one
              owner: { entity: Portion, property: dish }
              inverse:
                { entity: Dish, property: portions, cascade: [persist, merge, remove, refresh, detach] }
            - kind: many-to-one
              owner: { entity: Portion, property: herb }
              inverse: { entity: Herb, property: portions, cascade: [remove] }
            - kind: many-to-one
              owner: { entity: Portion, property: partner, cascade: [persist] }
              inverse: { entity: Portion }
        given:
          soup: { entity: Dish }
          basil: { entity: Herb }
          mint: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [portions] }
          - { op: load, object: basil, with: [portions] }
          - { op: load, object: mint, with: [portions] }
          - { op: new, object: pinch, entity: Portion, values: { amount: small, herb: basil } }
          - { op: add, object: basil, property: portions, member: pinch }
          - { op: add, object: soup, property: portions, member: pinch }
          - { op: set, object: pinch, property: dish, value: soup }
          - { op: new, object: sprig, entity: Portion, values: { amount: large, herb: mint, partner: pinch } }
          - { op: add, object: mint, property: portions, member: sprig }
          - { op: add, object: soup, property: portions, member: sprig }
          - { op: set, object: sprig, property: dish, value: soup }
          - { op: set, object: pinch, property: partner, value: sprig }
          - { op: flush, commit: false }
          - { op: inspect, object: basil }
          - { op: flush }

  - id: tree-is-persisted-in-batches
    title: Can a node be persisted under a parent that an earlier batch stored and the context has let go?
    rule: detached-object
    about: [leaf]
    cases:
      cascade-to-parent:
        mapping: *treeCascadingUpwards
        steps:
          - { op: new, object: root, entity: Node }
          - { op: persist, object: root }
          - { op: flush }
          - { op: reopen }
          - { op: new, object: leaf, entity: Node, values: { parent: root } }
          - { op: persist, object: leaf }
          - { op: flush }
      cascade-with-generated-keys:
        mapping:
          entities: { Node: { key: generated } }
          relations:
            - kind: many-to-one
              owner: { entity: Node, property: parent, cascade: [persist] }
              inverse: { entity: Node }
        steps:
          - { op: new, object: root, entity: Node }
          - { op: persist, object: root }
          - { op: flush }
          - { op: reopen }
          - { op: new, object: leaf, entity: Node, values: { parent: root } }
          - { op: persist, object: leaf }
          - { op: flush }
      no-cascade:
        mapping:
          entities: { Node: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Node, property: parent }
              inverse: { entity: Node }
        steps:
          - { op: new, object: root, entity: Node }
          - { op: persist, object: root }
          - { op: flush }
          - { op: reopen }
          - { op: new, object: leaf, entity: Node, values: { parent: root } }
          - { op: persist, object: leaf }
          - { op: flush }
      parent-referenced-again:
        mapping: *treeCascadingUpwards
        steps:
          - { op: new, object: root, entity: Node }
          - { op: persist, object: root }
          - { op: flush }
          - { op: reopen }
          - { op: reference, object: root }
          - { op: new, object: leaf, entity: Node, values: { parent: root } }
          - { op: persist, object: leaf }
          - { op: flush }
