topic: Collections

shared:
  mappings:
    - &bagOfTags
      entities:
        Dish: { collections: { tags: { kind: bag } } }
    - &taggedDishes
      entities:
        Dish: { collections: { tags: { kind: set } } }
    - &listOfTags
      entities:
        Dish: { collections: { tags: { kind: list } } }
    - &mapOfTags
      entities:
        Dish: { collections: { tags: { kind: map } } }
    - &bagOfEmbeddables
      entities:
        Dish: { collections: { tags: { kind: bag, of: embeddable } } }
    - &setOfEmbeddables
      entities:
        Dish: { collections: { tags: { kind: set, of: embeddable } } }
    - &listOfEmbeddables
      entities:
        Dish: { collections: { tags: { kind: list, of: embeddable } } }
    - &mapOfEmbeddables
      entities:
        Dish: { collections: { tags: { kind: map, of: embeddable } } }
    - &bagWithoutEquality
      entities:
        Dish: { collections: { tags: { kind: bag, of: embeddable-without-equality } } }
    - &setWithoutEquality
      entities:
        Dish: { collections: { tags: { kind: set, of: embeddable-without-equality } } }
    - &listWithoutEquality
      entities:
        Dish: { collections: { tags: { kind: list, of: embeddable-without-equality } } }
    - &mapWithoutEquality
      entities:
        Dish: { collections: { tags: { kind: map, of: embeddable-without-equality } } }
    - &dishes
      entities: { Dish: {}, Herb: {} }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs }
          inverse: { entity: Herb }
    - &mergingTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist, merge] }
  rows:
    - &threeTags
      soup: { entity: Dish, values: { tags: [hot, mild, sour] } }
    - &threeEntries
      soup: { entity: Dish, values: { tags: [a=hot, b=mild, c=sour] } }
    - &soupWithTwoHerbs
      soup: { entity: Dish, values: { herbs: [basil, mint] } }
      basil: { entity: Herb }
      mint: { entity: Herb }
    - &soupAndLooseBasil
      soup: { entity: Dish }
      basil: { entity: Herb }
    - &emptyTray
      tray: { entity: Tray }
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &trayWithTwoCups
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
      mug: { entity: Cup, values: { tray: tray } }

behaviours:
  - id: cost-of-changing-a-value
    title: How many rows are written when one value of a collection is added, dropped or edited?
    rule: stored-graph
    shows: writes
    cases:
      bag-add:
        mapping: *bagOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      bag-drop:
        mapping: *bagOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      bag-edit:
        mapping: *bagOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      set-add:
        mapping: *taggedDishes
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      set-drop:
        mapping: *taggedDishes
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      set-edit:
        mapping: *taggedDishes
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      list-add:
        mapping: *listOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      list-drop:
        mapping: *listOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      list-edit:
        mapping: *listOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      map-add:
        mapping: *mapOfTags
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: d=sweet }
          - { op: flush }
      map-drop:
        mapping: *mapOfTags
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: a=hot }
          - { op: flush }
      map-edit:
        mapping: *mapOfTags
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: b=mild, to: b=sweet }
          - { op: flush }

  - id: cost-of-changing-an-embeddable
    title: How many rows are written for a collection of embeddables that have only nullable columns?
    rule: stored-graph
    shows: writes
    cases:
      # Dropping a value that is not there loads the collection and leaves it as it is.
      by-value-bag-unchanged:
        mapping: *bagOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: absent }
          - { op: flush }
      by-value-bag-add:
        mapping: *bagOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      by-value-bag-drop:
        mapping: *bagOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      by-value-bag-edit:
        mapping: *bagOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      by-value-set-unchanged:
        mapping: *setOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: absent }
          - { op: flush }
      by-value-set-add:
        mapping: *setOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      by-value-set-drop:
        mapping: *setOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      by-value-set-edit:
        mapping: *setOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      by-value-list-unchanged:
        mapping: *listOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: absent }
          - { op: flush }
      by-value-list-add:
        mapping: *listOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      by-value-list-drop:
        mapping: *listOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      by-value-list-edit:
        mapping: *listOfEmbeddables
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      by-value-map-unchanged:
        mapping: *mapOfEmbeddables
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: z=absent }
          - { op: flush }
      by-value-map-add:
        mapping: *mapOfEmbeddables
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: d=sweet }
          - { op: flush }
      by-value-map-drop:
        mapping: *mapOfEmbeddables
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: a=hot }
          - { op: flush }
      by-value-map-edit:
        mapping: *mapOfEmbeddables
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: b=mild, to: b=sweet }
          - { op: flush }
      by-identity-bag-unchanged:
        mapping: *bagWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: absent }
          - { op: flush }
      by-identity-bag-add:
        mapping: *bagWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      by-identity-bag-drop:
        mapping: *bagWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      by-identity-bag-edit:
        mapping: *bagWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      by-identity-set-unchanged:
        mapping: *setWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: absent }
          - { op: flush }
      by-identity-set-add:
        mapping: *setWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      by-identity-set-drop:
        mapping: *setWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      by-identity-set-edit:
        mapping: *setWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      by-identity-list-unchanged:
        mapping: *listWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: absent }
          - { op: flush }
      by-identity-list-add:
        mapping: *listWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: sweet }
          - { op: flush }
      by-identity-list-drop:
        mapping: *listWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: hot }
          - { op: flush }
      by-identity-list-edit:
        mapping: *listWithoutEquality
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: mild, to: sweet }
          - { op: flush }
      by-identity-map-unchanged:
        mapping: *mapWithoutEquality
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: z=absent }
          - { op: flush }
      by-identity-map-add:
        mapping: *mapWithoutEquality
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: add, object: soup, property: tags, member: d=sweet }
          - { op: flush }
      by-identity-map-drop:
        mapping: *mapWithoutEquality
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: drop, object: soup, property: tags, member: a=hot }
          - { op: flush }
      by-identity-map-edit:
        mapping: *mapWithoutEquality
        given: *threeEntries
        steps:
          - { op: load, object: soup }
          - { op: edit, object: soup, property: tags, member: b=mild, to: b=sweet }
          - { op: flush }

  - id: unique-list-is-reordered
    title: Can an ordered list be reordered when a unique key allows each member only once?
    rule: list-order
    about: [soup, tray]
    cases:
      values:
        mapping:
          entities:
            Dish: { collections: { tags: { kind: list, unique: true } } }
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: replace, object: soup, property: tags, members: [mild, hot, sour] }
          - { op: flush }
      entities:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: one-to-many
              owner: { entity: Tray, property: cups, collection: list }
              inverse: { entity: Cup }
              joinTable: true
        given:
          tray: { entity: Tray, values: { cups: [cup, mug] } }
          cup: { entity: Cup }
          mug: { entity: Cup }
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: replace, object: tray, property: cups, members: [mug, cup] }
          - { op: flush }

  - id: unchanged-owner-is-merged
    title: Are the links of a many-to-many written again when its owner is merged unchanged?
    rule: merge
    shows: writes
    cases:
      bag:
        mapping: *dishes
        given: *soupWithTwoHerbs
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reopen }
          - { op: merge, object: soup }
          - { op: flush }
      set:
        mapping:
          entities: { Dish: {}, Herb: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, collection: set }
              inverse: { entity: Herb }
        given: *soupWithTwoHerbs
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reopen }
          - { op: merge, object: soup }
          - { op: flush }
      ordered-list:
        mapping:
          entities: { Dish: {}, Herb: {} }
          relations:
            - kind: many-to-many
              owner: { entity: Dish, property: herbs, collection: list }
              inverse: { entity: Herb }
        given: *soupWithTwoHerbs
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: reopen }
          - { op: merge, object: soup }
          - { op: flush }

  - id: unmodifiable-collection-is-merged
    title: Can an owner be merged after it is given a collection that cannot be changed?
    rule: unmodifiable-collection
    about: [basil, soup]
    cases:
      detached-owner:
        mapping: *dishes
        given: *soupAndLooseBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: basil }
          - { op: reopen }
          - { op: assign, object: soup, property: herbs, members: [basil], unmodifiable: true }
          - { op: merge, object: soup }
          - { op: flush }
      managed-owner:
        mapping: *dishes
        given: *soupAndLooseBasil
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: basil }
          - { op: assign, object: soup, property: herbs, members: [basil], unmodifiable: true }
          - { op: merge, object: soup }
          - { op: flush }
      values:
        mapping: *bagOfTags
        given: *threeTags
        steps:
          - { op: load, object: soup }
          - { op: assign, object: soup, property: tags, members: [sweet], unmodifiable: true }
          - { op: merge, object: soup }
          - { op: flush }

  - id: keyless-objects-go-into-a-set
    title: Does a set keep several new objects that compare by a key which they do not have yet?
    rule: equality
    about: [newMug]
    cases:
      equal-by-key:
        mapping:
          entities:
            Tray: {}
            Cup: { key: generated, equality: key }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist], collection: set }
        given: *emptyTray
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: new, object: newMug, entity: Cup }
          - { op: add, object: tray, property: cups, member: newMug }
          - { op: set, object: newMug, property: tray, value: tray }
          - { op: flush }
      equal-by-identity:
        mapping:
          entities:
            Tray: {}
            Cup: { key: generated }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist], collection: set }
        given: *emptyTray
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: new, object: newMug, entity: Cup }
          - { op: add, object: tray, property: cups, member: newMug }
          - { op: set, object: newMug, property: tray, value: tray }
          - { op: flush }

  - id: unloaded-collection-changes
    title: Are edits stored that were made to a collection before it was loaded?
    rule: stored-graph
    about: [newCup, mint, cup]
    cases:
      add:
        mapping: *dishes
        given:
          soup: { entity: Dish, values: { herbs: [basil] } }
          basil: { entity: Herb }
          mint: { entity: Herb }
        steps:
          - { op: load, object: soup }
          - { op: load, object: mint }
          - { op: add, object: soup, property: herbs, member: mint, unchecked: true }
          - { op: flush }
      drop:
        mapping: *dishes
        given: *soupWithTwoHerbs
        steps:
          - { op: load, object: soup }
          - { op: load, object: mint }
          - { op: drop, object: soup, property: herbs, member: mint }
          - { op: flush }
      clear:
        mapping: *dishes
        given: *soupWithTwoHerbs
        steps:
          - { op: load, object: soup }
          - { op: clear, object: soup, property: herbs }
          - { op: flush }
      add-to-inverse-side:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
        given: *trayWithCup
        steps:
          - { op: load, object: tray }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup, unchecked: true }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }
      add-then-detach-and-merge:
        mapping: *mergingTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup, unchecked: true }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: reopen }
          - { op: merge, object: tray }
          - { op: flush }
      add-while-detached-and-merge:
        mapping: *mergingTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray }
          - { op: reopen }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup, unchecked: true }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: merge, object: tray }
          - { op: flush }

  - id: owners-are-listed-with-collections
    title: How often does a query list an owner whose collection it fetches too?
    rule: auto-flush
    about: [tray]
    shows: sightings
    cases:
      fetch-join:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups }
        given: *trayWithTwoCups
        steps:
          - { op: query, entity: Tray, with: [cups] }
          - { op: flush }
      eager-mapping:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, fetch: eager }
        given: *trayWithTwoCups
        steps:
          - { op: query, entity: Tray }
          - { op: flush }
