topic: Shared references

shared:
  mappings:
    - &trays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups }
    - &dishes
      entities: { Dish: {}, Herb: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs }
          inverse: { entity: Herb }
    - &taggedDishes
      entities:
        Dish: { collections: { tags: { kind: set } } }
    - &traysByColour
      entities:
        Tray: { fields: { colour: {} } }
        Cup: { fields: { colour: {} } }
      relations:
        - kind: one-to-many
          owner: { entity: Tray, property: cups }
          inverse: { entity: Cup }
          joinOn: colour
    - &cooks
      entities: { Cook: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Cook, property: friends }
          inverse: { entity: Cook }
  rows:
    - &twoTrays
      tray: { entity: Tray }
      otherTray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &soupAndStew
      soup: { entity: Dish, values: { herbs: [basil] } }
      stew: { entity: Dish }
      basil: { entity: Herb }
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &soupWithBasil
      soup: { entity: Dish, values: { herbs: [basil] } }
      basil: { entity: Herb }
    - &taggedSoup
      soup: { entity: Dish, values: { tags: [hot] } }
    - &redTrays
      tray: { entity: Tray, values: { colour: red } }
      otherTray: { entity: Tray, values: { colour: red } }
      cup: { entity: Cup, values: { colour: red } }
    - &twoCooks
      ann: { entity: Cook }
      bob: { entity: Cook }
    - &twoTraysAndLooseCup
      tray: { entity: Tray }
      otherTray: { entity: Tray }
      cup: { entity: Cup }

behaviours:
  - id: two-owners-share-a-collection
    title: What happens when two owners hold the same collection object?
    rule: shared-collection
    about: [cup, basil, newCup, stew]
    cases:
      loaded-one-to-many:
        mapping: *trays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: share, object: otherTray, property: cups, from: tray }
          - { op: flush }
      loaded-many-to-many:
        mapping: *dishes
        given: *soupAndStew
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: stew, with: [herbs] }
          - { op: share, object: stew, property: herbs, from: soup }
          - { op: flush }
      loaded-values:
        mapping: *taggedDishes
        given:
          soup: { entity: Dish, values: { tags: [hot] } }
          stew: { entity: Dish }
        steps:
          - { op: load, object: soup }
          - { op: load, object: stew }
          - { op: share, object: stew, property: tags, from: soup }
          - { op: flush }
      new-one-to-many:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
        steps:
          - { op: new, object: tray, entity: Tray, values: { cups: [] } }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: new, object: otherTray, entity: Tray }
          - { op: share, object: otherTray, property: cups, from: tray }
          - { op: persist, object: tray }
          - { op: persist, object: otherTray }
          - { op: flush }
      new-many-to-many:
        mapping: *dishes
        given:
          basil: { entity: Herb }
        steps:
          - { op: load, object: basil }
          - { op: new, object: soup, entity: Dish, values: { herbs: [basil] } }
          - { op: new, object: stew, entity: Dish }
          - { op: share, object: stew, property: herbs, from: soup }
          - { op: persist, object: soup }
          - { op: persist, object: stew }
          - { op: flush }
      new-values:
        mapping: *taggedDishes
        steps:
          - { op: new, object: soup, entity: Dish, values: { tags: [hot] } }
          - { op: new, object: stew, entity: Dish }
          - { op: share, object: stew, property: tags, from: soup }
          - { op: persist, object: soup }
          - { op: persist, object: stew }
          - { op: flush }

  - id: shallow-copy-is-persisted
    title: Can a shallow copy of an entity be persisted while it holds the collections of the original?
    rule: shared-collection
    about: [copy]
    cases:
      one-to-many:
        mapping: *trays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: copy, entity: Tray }
          - { op: share, object: copy, property: cups, from: tray }
          - { op: persist, object: copy }
          - { op: flush }
      many-to-many:
        mapping: *dishes
        given: *soupWithBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: new, object: copy, entity: Dish }
          - { op: share, object: copy, property: herbs, from: soup }
          - { op: persist, object: copy }
          - { op: flush }
      values:
        mapping: *taggedDishes
        given: *taggedSoup
        steps:
          - { op: load, object: soup }
          - { op: new, object: copy, entity: Dish }
          - { op: share, object: copy, property: tags, from: soup }
          - { op: persist, object: copy }
          - { op: flush }

  - id: members-are-copied
    title: Can a second owner take the same members in a collection of its own?
    rule: stored-graph
    about: [basil, copy]
    cases:
      new-owner:
        mapping: *dishes
        given: *soupWithBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: new, object: copy, entity: Dish, values: { herbs: [basil] } }
          - { op: persist, object: copy }
          - { op: flush }
      stored-owner:
        mapping: *dishes
        given: *soupAndStew
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: stew, with: [herbs] }
          - { op: assign, object: stew, property: herbs, members: [basil] }
          - { op: flush }
      values:
        mapping: *taggedDishes
        given: *taggedSoup
        steps:
          - { op: load, object: soup }
          - { op: new, object: copy, entity: Dish, values: { tags: [hot] } }
          - { op: persist, object: copy }
          - { op: flush }

  - id: collection-is-assigned-to-itself
    title: Does a collection still work after it is assigned to the property that it came from?
    rule: stored-graph
    about: [newCup, mint, soup]
    cases:
      orphan-removing:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: share, object: tray, property: cups, from: tray }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }
      many-to-many:
        mapping: *dishes
        given:
          soup: { entity: Dish, values: { herbs: [basil] } }
          basil: { entity: Herb }
          mint: { entity: Herb }
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: mint }
          - { op: share, object: soup, property: herbs, from: soup }
          - { op: add, object: soup, property: herbs, member: mint }
          - { op: flush }
      values:
        mapping: *taggedDishes
        given: *taggedSoup
        steps:
          - { op: load, object: soup }
          - { op: share, object: soup, property: tags, from: soup }
          - { op: add, object: soup, property: tags, member: mild }
          - { op: flush }

  - id: collection-is-handed-over
    title: Can one owner pass its collection object on to another and keep nothing?
    rule: shared-collection
    about: [cup, basil]
    cases:
      one-to-many:
        mapping: *trays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: share, object: otherTray, property: cups, from: tray }
          - { op: assign, object: tray, property: cups, members: [] }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      many-to-many:
        mapping: *dishes
        given: *soupAndStew
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: stew, with: [herbs] }
          - { op: share, object: stew, property: herbs, from: soup }
          - { op: assign, object: soup, property: herbs, members: [] }
          - { op: flush }
      null-left-behind:
        mapping: *dishes
        given: *soupAndStew
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: stew, with: [herbs] }
          - { op: share, object: stew, property: herbs, from: soup }
          - { op: assign, object: soup, property: herbs, members: null }
          - { op: flush }

  - id: two-properties-share-a-collection
    title: What happens when two properties of an entity hold the same collection object?
    rule: shared-collection
    about: [basil, soup]
    cases:
      many-to-many:
        mapping:
          entities: { Dish: {}, Herb: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs }
              inverse: { entity: Herb }
            - kind: many-to-many
              owner: { entity: Dish, property: garnishes }
              inverse: { entity: Herb }
        given: *soupWithBasil
        steps:
          - { op: load, object: soup, with: [herbs, garnishes] }
          - { op: share, object: soup, property: garnishes, from: soup, fromProperty: herbs }
          - { op: flush }
      values:
        mapping:
          entities:
            Dish: { collections: { tags: { kind: set }, keywords: { kind: set } } }
        given: *taggedSoup
        steps:
          - { op: load, object: soup }
          - { op: share, object: soup, property: keywords, from: soup, fromProperty: tags }
          - { op: flush }

  - id: collection-joins-on-a-shared-value
    title: Can two owners be read whose collections join on the same value of a non-unique column?
    rule: non-unique-join
    about: [otherTray]
    shows: sightings
    cases:
      loaded-by-key:
        mapping: *traysByColour
        given: *redTrays
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: flush }
      listed-by-query:
        mapping: *traysByColour
        given: *redTrays
        steps:
          - { op: query, entity: Tray, with: [cups] }
          - { op: flush }

  - id: objects-list-each-other
    title: Are both links stored when two objects hold each other in one many-to-many?
    rule: stored-graph
    about: [bob]
    cases:
      stored-objects:
        mapping: *cooks
        given: *twoCooks
        steps:
          - { op: load, object: ann, with: [friends] }
          - { op: load, object: bob, with: [friends] }
          - { op: add, object: ann, property: friends, member: bob }
          - { op: add, object: bob, property: friends, member: ann }
          - { op: flush }
      new-objects:
        mapping: *cooks
        steps:
          - { op: new, object: ann, entity: Cook, values: { friends: [] } }
          - { op: new, object: bob, entity: Cook, values: { friends: [ann] } }
          - { op: add, object: ann, property: friends, member: bob }
          - { op: persist, object: ann }
          - { op: persist, object: bob }
          - { op: flush }
      two-way:
        mapping:
          entities: { Cook: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Cook, property: follows }
              inverse: { entity: Cook, property: followers }
        given: *twoCooks
        steps:
          - { op: load, object: ann, with: [follows, followers] }
          - { op: load, object: bob, with: [follows, followers] }
          - { op: add, object: ann, property: follows, member: bob }
          - { op: add, object: bob, property: followers, member: ann }
          - { op: add, object: bob, property: follows, member: ann }
          - { op: add, object: ann, property: followers, member: bob }
          - { op: flush }

  - id: child-is-in-two-parents
    title: Which parent gets a child that is added to the one-to-many of two?
    rule: contradictory-sides
    about: [cup]
    cases:
      two-way:
        mapping: *trays
        given: *twoTraysAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: load, object: cup }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: tray }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      one-way:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups }
              inverse: { entity: Cup }
        given: *twoTraysAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: load, object: cup }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: flush }
      join-table:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups }
              inverse: { entity: Cup }
              joinTable: true
        given: *twoTraysAndLooseCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: load, object: cup }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: flush }
