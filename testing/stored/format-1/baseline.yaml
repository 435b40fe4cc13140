# Known findings. Give any of them a `reason` or a `link`: `--update-baseline` keeps those, and comments.

format: 1
findings:

  - id: flush-order/insert-type-cycle/rejected
    orm: typeorm
    database: sqlite
    scenario:
      format: 1
      mapping:
        entities:
          Cup: {}
          Herb: {}
        relations:
          - { kind: many-to-one, owner: { entity: Cup, property: herb }, inverse: { entity: Herb } }
          - { kind: many-to-one, owner: { entity: Herb, property: spareCup }, inverse: { entity: Cup } }
      given: {}
      steps:
        - { op: new, object: herb1, entity: Herb }
        - { op: new, object: cup1, entity: Cup }
        - { op: persist, object: cup1 }
        - { op: persist, object: herb1 }
        - { op: flush }

  - id: orphan-removal/moved/row-lost
    orm: typeorm
    database: sqlite
    scenario:
      format: 1
      mapping:
        entities:
          Cup: {}
          Herb: {}
        relations:
          - { kind: many-to-one, owner: { entity: Herb, property: cup }, inverse: { entity: Cup, property: herbs, orphanRemoval: true } }
      given:
        cup1: { entity: Cup }
        cup2: { entity: Cup }
        herb1: { entity: Herb, values: { cup: cup2 } }
      steps:
        - { op: load, object: cup2, with: [ herbs ] }
        - { op: load, object: cup1 }
        - { op: set, object: herb1, property: cup, value: cup1 }
        - { op: drop, object: cup2, property: herbs, member: herb1 }
        - { op: flush }
