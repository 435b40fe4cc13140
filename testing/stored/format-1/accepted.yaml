# Accepted changes. Give any of them a `reason` or a `link`: `--update-accept` keeps those, and comments.

format: 1
changes:
  - id: untouched-rows/edited/link-lost
    orm: typeorm
    database: sqlite
    reason: "Intended: see the café thread"
    title: A link that stayed is now removed (edited)
    kind: regression
    difference: link-lost
    scenario:
      format: 1
      mapping:
        entities:
          Dish: { fields: { note: {} } }
          Herb: {}
        relations:
          - { kind: many-to-many, owner: { entity: Dish, property: herbs }, inverse: { entity: Herb } }
      given:
        herb1: { entity: Herb }
        dish1: { entity: Dish }
        dish2: { entity: Dish, values: { herbs: [ herb1 ] } }
      steps:
        - { op: load, object: dish1, with: [ herbs ] }
        - { op: load, object: dish2 }
        - { op: set, object: dish1, property: note, value: a }
        - { op: set, object: dish2, property: note, value: b }
        - { op: flush }
