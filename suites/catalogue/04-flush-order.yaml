topic: Flush order

shared:
  mappings:
    - &codedCups
      entities:
        Tray: {}
        Cup: { fields: { code: { unique: true } } }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
    - &uniqueCodes
      entities:
        Cup: { fields: { code: { unique: true } } }
    - &nullableCycle
      entities: { Kitchen: {}, Cook: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cook, property: kitchen }
          inverse: { entity: Kitchen }
        - kind: many-to-one
          owner: { entity: Kitchen, property: chef }
          inverse: { entity: Cook }
    - &requiredCycle
      entities: { Kitchen: {}, Cook: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cook, property: kitchen }
          inverse: { entity: Kitchen }
          required: true
        - kind: many-to-one
          owner: { entity: Kitchen, property: chef }
          inverse: { entity: Cook }
          required: true
    - &deferredCycle
      entities: { Kitchen: {}, Cook: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cook, property: kitchen }
          inverse: { entity: Kitchen }
          required: true
          deferred: true
        - kind: many-to-one
          owner: { entity: Kitchen, property: chef }
          inverse: { entity: Cook }
          required: true
          deferred: true
    - &nullableBoss
      entities: { Cook: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cook, property: boss }
          inverse: { entity: Cook }
    - &requiredBoss
      entities: { Cook: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cook, property: boss }
          inverse: { entity: Cook }
          required: true
    - &nullableTray
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
    - &requiredTray
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray }
          required: true
    - &dishToHerbs
      entities:
        Dish: {}
        Herb: { fields: { colour: {} } }
      relations:
        - kind: many-to-many
          owner: { entity: Dish, property: herbs }
          inverse: { entity: Herb }
  rows:
    - &trayWithCodedCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { code: a, tray: tray } }
    - &kitchenWithChef
      kitchen: { entity: Kitchen, values: { chef: cook } }
      cook: { entity: Cook, values: { kitchen: kitchen } }
    - &ownBoss
      cook: { entity: Cook, values: { boss: cook } }
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &herbGarden
      soup: { entity: Dish, values: { herbs: [basil] } }
      basil: { entity: Herb }
      mint: { entity: Herb }
      dill: { entity: Herb }

behaviours:
  - id: child-is-replaced-by-its-double
    title: Can one flush delete a child and insert another with the same unique value?
    rule: flush-order
    about: [newCup]
    cases:
      orphaned:
        mapping: *codedCups
        given: *trayWithCodedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: new, object: newCup, entity: Cup, values: { code: a } }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }
      removed:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { code: { unique: true } } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
        given: *trayWithCodedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: remove, object: cup }
          - { op: new, object: newCup, entity: Cup, values: { code: a } }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }

  - id: unique-value-is-freed-in-time
    title: Does an extra flush, or a deferred constraint, let a new child take the unique value of a deleted one?
    rule: orphan-removal
    about: [newCup]
    cases:
      flush-between:
        mapping: *codedCups
        given: *trayWithCodedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush, commit: false }
          - { op: new, object: newCup, entity: Cup, values: { code: a } }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }
      deferred-constraint:
        mapping:
          entities:
            Tray: {}
            Cup: { fields: { code: { unique: true, deferred: true } } }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
        given: *trayWithCodedCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: new, object: newCup, entity: Cup, values: { code: a } }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }

  - id: update-frees-a-unique-value
    title: Can an insert take a unique value that an update in the same flush gives up?
    rule: flush-order
    about: [newCup]
    cases:
      soft-delete:
        mapping:
          entities:
            Cup: { fields: { code: {}, state: {} }, unique: [{ properties: [code, state] }] }
        given:
          cup: { entity: Cup, values: { code: a, state: live } }
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: state, value: deleted }
          - { op: new, object: newCup, entity: Cup, values: { code: a, state: live } }
          - { op: persist, object: newCup }
          - { op: flush }
      single-column:
        mapping: *uniqueCodes
        given:
          cup: { entity: Cup, values: { code: a } }
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: code, value: b }
          - { op: new, object: newCup, entity: Cup, values: { code: a } }
          - { op: persist, object: newCup }
          - { op: flush }

  - id: rows-swap-unique-values
    title: Can two rows exchange unique values in one flush?
    rule: flush-order
    about: [cup]
    cases:
      fields:
        mapping: *uniqueCodes
        given:
          cup: { entity: Cup, values: { code: a } }
          mug: { entity: Cup, values: { code: b } }
        steps:
          - { op: load, object: cup }
          - { op: load, object: mug }
          - { op: set, object: cup, property: code, value: b }
          - { op: set, object: mug, property: code, value: a }
          - { op: flush }
      one-to-one-targets:
        mapping:
          entities: { Cup: {}, Lid: {} }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid }
              inverse: { entity: Lid }
        given:
          cup: { entity: Cup, values: { lid: cupLid } }
          mug: { entity: Cup, values: { lid: mugLid } }
          cupLid: { entity: Lid }
          mugLid: { entity: Lid }
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: load, object: mug, with: [lid] }
          - { op: set, object: cup, property: lid, value: mugLid }
          - { op: set, object: mug, property: lid, value: cupLid }
          - { op: flush }

  - id: rows-form-a-cycle
    title: Can rows that point at each other be inserted, and deleted, in one flush?
    rule: flush-order
    about: [cook]
    cases:
      insert-nullable:
        mapping: *nullableCycle
        steps:
          - { op: new, object: kitchen, entity: Kitchen }
          - { op: new, object: cook, entity: Cook, values: { kitchen: kitchen } }
          - { op: set, object: kitchen, property: chef, value: cook }
          - { op: persist, object: kitchen }
          - { op: persist, object: cook }
          - { op: flush }
      insert-required:
        mapping: *requiredCycle
        steps:
          - { op: new, object: kitchen, entity: Kitchen }
          - { op: new, object: cook, entity: Cook, values: { kitchen: kitchen } }
          - { op: set, object: kitchen, property: chef, value: cook }
          - { op: persist, object: kitchen }
          - { op: persist, object: cook }
          - { op: flush }
      insert-deferred:
        mapping: *deferredCycle
        steps:
          - { op: new, object: kitchen, entity: Kitchen }
          - { op: new, object: cook, entity: Cook, values: { kitchen: kitchen } }
          - { op: set, object: kitchen, property: chef, value: cook }
          - { op: persist, object: kitchen }
          - { op: persist, object: cook }
          - { op: flush }
      insert-self-nullable:
        mapping: *nullableBoss
        steps:
          - { op: new, object: cook, entity: Cook }
          - { op: set, object: cook, property: boss, value: cook }
          - { op: persist, object: cook }
          - { op: flush }
      insert-self-required:
        mapping: *requiredBoss
        steps:
          - { op: new, object: cook, entity: Cook }
          - { op: set, object: cook, property: boss, value: cook }
          - { op: persist, object: cook }
          - { op: flush }
      insert-self-generated-key:
        mapping:
          entities:
            Cook: { key: generated }
          relations:
            - kind: many-to-one
              owner: { entity: Cook, property: boss }
              inverse: { entity: Cook }
        steps:
          - { op: new, object: cook, entity: Cook }
          - { op: set, object: cook, property: boss, value: cook }
          - { op: persist, object: cook }
          - { op: flush }
      delete-nullable:
        mapping: *nullableCycle
        given: *kitchenWithChef
        steps:
          - { op: load, object: kitchen, with: [chef] }
          - { op: load, object: cook, with: [kitchen] }
          - { op: remove, object: kitchen }
          - { op: remove, object: cook }
          - { op: flush }
      delete-required:
        mapping: *requiredCycle
        given: *kitchenWithChef
        steps:
          - { op: load, object: kitchen, with: [chef] }
          - { op: load, object: cook, with: [kitchen] }
          - { op: remove, object: kitchen }
          - { op: remove, object: cook }
          - { op: flush }
      delete-deferred:
        mapping: *deferredCycle
        given: *kitchenWithChef
        steps:
          - { op: load, object: kitchen, with: [chef] }
          - { op: load, object: cook, with: [kitchen] }
          - { op: remove, object: kitchen }
          - { op: remove, object: cook }
          - { op: flush }
      delete-self-nullable:
        mapping: *nullableBoss
        given: *ownBoss
        steps:
          - { op: load, object: cook, with: [boss] }
          - { op: remove, object: cook }
          - { op: flush }
      delete-self-required:
        mapping: *requiredBoss
        given: *ownBoss
        steps:
          - { op: load, object: cook, with: [boss] }
          - { op: remove, object: cook }
          - { op: flush }

  - id: calls-come-in-the-wrong-order
    title: Are the writes reordered when a child is persisted before its parent, or removed after it?
    rule: flush-order
    shows: order
    cases:
      child-persisted-first-nullable:
        mapping: *nullableTray
        steps:
          - { op: new, object: tray, entity: Tray }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: persist, object: cup }
          - { op: persist, object: tray }
          - { op: flush }
      child-persisted-first-required:
        mapping: *requiredTray
        steps:
          - { op: new, object: tray, entity: Tray }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: persist, object: cup }
          - { op: persist, object: tray }
          - { op: flush }
      parent-removed-first-nullable:
        mapping: *nullableTray
        given: *trayWithCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: remove, object: tray }
          - { op: remove, object: cup }
          - { op: flush }
      parent-removed-first-required:
        mapping: *requiredTray
        given: *trayWithCup
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: remove, object: tray }
          - { op: remove, object: cup }
          - { op: flush }

  - id: order-of-writes
    title: In what order does one flush insert, update, link and delete?
    rule: stored-graph
    shows: order
    cases:
      insert-called-first:
        mapping: *dishToHerbs
        given: *herbGarden
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: mint }
          - { op: load, object: dill }
          - { op: new, object: sage, entity: Herb }
          - { op: persist, object: sage }
          - { op: set, object: basil, property: colour, value: green }
          - { op: drop, object: soup, property: herbs, member: basil }
          - { op: add, object: soup, property: herbs, member: mint }
          - { op: remove, object: dill }
          - { op: flush }
      remove-called-first:
        mapping: *dishToHerbs
        given: *herbGarden
        steps:
          - { op: load, object: soup, with: [herbs] }
          - { op: load, object: mint }
          - { op: load, object: dill }
          - { op: remove, object: dill }
          - { op: drop, object: soup, property: herbs, member: basil }
          - { op: add, object: soup, property: herbs, member: mint }
          - { op: set, object: basil, property: colour, value: green }
          - { op: new, object: sage, entity: Herb }
          - { op: persist, object: sage }
          - { op: flush }
