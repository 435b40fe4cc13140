topic: Settings

shared:
  mappings:
    - &plainCups
      entities:
        Cup: { fields: { colour: {}, note: {} } }
    - &cupsOnTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups }
          required: true
  rows:
    - &redCup
      cup: { entity: Cup, values: { colour: red } }
    - &twoRedCups
      mug: { entity: Cup, values: { colour: red } }
      cup: { entity: Cup, values: { colour: red } }
    - &fullTray
      tray: { entity: Tray }
      mug: { entity: Cup, values: { tray: tray } }
      cup: { entity: Cup, values: { tray: tray } }
  steps:
    - &editDifferentFields
      - { op: load, object: mug }
      - { op: load, object: cup }
      - { op: set, object: mug, property: colour, value: blue }
      - { op: set, object: cup, property: note, value: chipped }
      - { op: flush }
    - &setToNull
      - { op: load, object: cup }
      - { op: set, object: cup, property: colour, value: null }
      - { op: flush }
    - &loadCups
      - { op: load, object: tray, with: [cups] }
      - { op: flush }

behaviours:
  - id: batch-edits-different-fields
    title: Does each row get just its own edit, whether or not updates are batched?
    rule: stored-graph
    about: [colour]
    cases:
      batched:
        mapping: { <<: *plainCups, settings: [batched] }
        given: *twoRedCups
        steps: *editDifferentFields
      unbatched:
        mapping: { <<: *plainCups, settings: [unbatched] }
        given: *twoRedCups
        steps: *editDifferentFields

  - id: inserts-are-sorted
    title: Is a new child still stored after its new parent when the ORM sorts its inserts?
    rule: flush-order
    about: [cup]
    cases:
      required-key:
        mapping: { <<: *cupsOnTrays, settings: [ordered-writes] }
        steps:
          - { op: new, object: tray, entity: Tray }
          - { op: new, object: cup, entity: Cup, values: { tray: tray } }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: persist, object: tray }
          - { op: persist, object: cup }
          - { op: flush }

  - id: changes-are-found-another-way
    title: Is a field that is set to null stored, however the ORM finds and writes changes?
    rule: stored-graph
    about: [colour]
    cases:
      enhanced:
        mapping: { <<: *plainCups, settings: [enhanced] }
        given: *redCup
        steps: *setToNull
      property-access:
        mapping: { <<: *plainCups, settings: [property-access] }
        given: *redCup
        steps: *setToNull
      dynamic-update:
        mapping: { <<: *plainCups, settings: [dynamic-update] }
        given: *redCup
        steps: *setToNull

  - id: cached-row-is-written
    title: Does the next context see a change to a row that is in the second-level cache?
    rule: in-memory
    about: [colour]
    shows: sightings
    cases:
      flush:
        mapping: { <<: *plainCups, settings: [second-level-cache] }
        given: *redCup
        steps:
          - { op: load, object: cup }
          - { op: set, object: cup, property: colour, value: blue }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: cup }
          - { op: inspect, object: cup }
          - { op: flush }

  - id: collection-is-loaded-another-way
    title: Does a collection show its last member, whether it is loaded by a join or by a further query?
    rule: load
    about: [cup]
    shows: sightings
    cases:
      joined:
        mapping: { <<: *cupsOnTrays, settings: [joined-loads] }
        given: *fullTray
        steps: *loadCups
      separate:
        mapping: { <<: *cupsOnTrays, settings: [separate-loads] }
        given: *fullTray
        steps: *loadCups
