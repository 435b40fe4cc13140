topic: Values

shared:
  mappings:
    - &json
      entities:
        Shop: { fields: { details: { type: json } } }
    - &array
      entities:
        Shop: { fields: { tags: { array: true } } }
    - &timestamp
      entities:
        Shop: { fields: { opensAt: { type: timestamp } } }
    - &decimal
      entities:
        Shop: { fields: { price: { type: decimal } } }
    - &addressInColumns
      entities:
        Shop: { fields: { city: { in: address }, street: { in: address } } }
    - &addressAsJson
      entities:
        Shop:
          fields: { city: { in: address }, street: { in: address } }
          documents: { address: {} }
  rows:
    - &shopWithDetails
      shop: { entity: Shop, values: { details: '{"hours":{"from":9},"open":true}' } }
    - &shopWithTime
      shop: { entity: Shop, values: { opensAt: "2024-02-29T09:00:00.000" } }
    - &shopWithAddress
      shop: { entity: Shop, values: { city: Oslo, street: Storgata } }

behaviours:
  - id: json-is-edited-in-place
    title: Is an edit inside a JSON value stored?
    rule: in-place-edit
    about: [details]
    cases:
      top-level:
        mapping: *json
        given: *shopWithDetails
        steps:
          - { op: load, object: shop }
          - { op: mutate, object: shop, property: details, at: [open], value: "false" }
          - { op: flush }
      nested:
        mapping: *json
        given: *shopWithDetails
        steps:
          - { op: load, object: shop }
          - { op: mutate, object: shop, property: details, at: [hours, from], value: "10" }
          - { op: flush }

  - id: mutable-value-is-edited-in-place
    title: Is an edit inside an array, a time or a converted value stored?
    rule: in-place-edit
    about: [tags, opensAt, licence]
    cases:
      array:
        mapping: *array
        given:
          shop: { entity: Shop, values: { tags: '["tea"]' } }
        steps:
          - { op: load, object: shop }
          - { op: mutate, object: shop, property: tags, at: [1], value: coffee }
          - { op: flush }
      time:
        mapping: *timestamp
        given: *shopWithTime
        steps:
          - { op: load, object: shop }
          - { op: mutate, object: shop, property: opensAt, value: "2024-02-29T10:00:00.000" }
          - { op: flush }
      converted:
        mapping:
          entities:
            Shop: { fields: { licence: { type: converted } } }
        given:
          shop: { entity: Shop, values: { licence: old } }
        steps:
          - { op: load, object: shop }
          - { op: mutate, object: shop, property: licence, value: new }
          - { op: flush }

  - id: value-is-left-as-it-is
    title: Is a row updated although none of its values has changed?
    rule: untouched-values
    about: [details, opensAt, price]
    shows: writes
    cases:
      loaded-json:
        mapping: *json
        given: *shopWithDetails
        steps:
          - { op: load, object: shop }
          - { op: flush }
      equal-time:
        mapping: *timestamp
        given: *shopWithTime
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: opensAt, value: "2024-02-29T09:00:00.000" }
          - { op: flush }
      equal-decimal:
        mapping: *decimal
        given:
          shop: { entity: Shop, values: { price: "1.5" } }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: price, value: "1.5" }
          - { op: flush }

  - id: value-is-zero-or-empty
    title: Are zero, false and empty text stored, and not taken for null?
    rule: stored-graph
    about: [stock, active, note]
    cases:
      zero:
        mapping:
          entities:
            Shop: { fields: { stock: { type: integer } } }
        given:
          shop: { entity: Shop }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: stock, value: "0" }
          - { op: flush }
      boolean:
        mapping:
          entities:
            Shop: { fields: { active: { type: boolean } } }
        given:
          shop: { entity: Shop }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: active, value: "false" }
          - { op: flush }
      empty-text:
        mapping:
          entities:
            Shop: { fields: { note: {} } }
        given:
          shop: { entity: Shop }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: note, value: "" }
          - { op: flush }

  - id: time-is-saved-outside-utc
    title: Does a date or a time come back unchanged when the program does not run in UTC?
    rule: stored-graph
    about: [founded, opensAt, seenAt]
    shows: sightings
    cases:
      date:
        mapping:
          entities:
            Shop: { fields: { founded: { type: date } } }
        steps:
          - { op: new, object: shop, entity: Shop, values: { founded: "2024-03-01" } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }
      timestamp:
        mapping: *timestamp
        steps:
          - { op: new, object: shop, entity: Shop, values: { opensAt: "2024-03-01T02:30:00.125" } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }
      instant:
        mapping:
          entities:
            Shop: { fields: { seenAt: { type: instant } } }
        steps:
          - { op: new, object: shop, entity: Shop, values: { seenAt: "2024-03-01T02:30:00.125Z" } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }

  - id: number-has-many-digits
    title: Does a large number come back with all of its digits?
    rule: stored-graph
    about: [visits, price]
    shows: sightings
    cases:
      bigint:
        mapping:
          entities:
            Shop: { fields: { visits: { type: bigint } } }
        steps:
          - { op: new, object: shop, entity: Shop, values: { visits: "9007199254740993" } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }
      decimal:
        mapping: *decimal
        steps:
          - { op: new, object: shop, entity: Shop, values: { price: "9999999999.0001" } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }

  - id: value-has-awkward-parts
    title: Does an array or a JSON value come back unchanged, whatever it holds?
    rule: stored-graph
    about: [tags, details]
    shows: sightings
    cases:
      comma-in-array:
        mapping: *array
        steps:
          - { op: new, object: shop, entity: Shop, values: { tags: '["tea, green"]' } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }
      null-in-array:
        mapping: *array
        steps:
          - { op: new, object: shop, entity: Shop, values: { tags: '["tea",null]' } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }
      proto-key:
        mapping: *json
        steps:
          - { op: new, object: shop, entity: Shop, values: { details: '{"__proto__":{"open":true}}' } }
          - { op: persist, object: shop }
          - { op: flush }
          - { op: reopen }
          - { op: load, object: shop }
          - { op: inspect, object: shop }
          - { op: flush }

  - id: key-is-not-a-number
    title: Is an edit stored when the key of its row is text, or has a converter?
    rule: stored-graph
    about: [note]
    cases:
      leading-zero:
        mapping:
          entities:
            Shop: { key: text, fields: { note: {} } }
        given:
          # The harness makes the key "02" of this number.
          shop: { entity: Shop, key: 2, values: { note: old } }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: note, value: new }
          - { op: flush }
      converted:
        mapping:
          entities:
            Shop: { key: converted, fields: { note: {} } }
        given:
          shop: { entity: Shop, values: { note: old } }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: note, value: new }
          - { op: flush }

  - id: embedded-part-changes
    title: Is a change to one part of an embedded value stored?
    rule: stored-graph
    about: [address]
    cases:
      in-columns:
        mapping: *addressInColumns
        given: *shopWithAddress
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: city, value: Bergen }
          - { op: flush }
      nested:
        mapping:
          entities:
            Shop: { fields: { city: { in: address }, latitude: { in: address.geo } } }
        given:
          shop: { entity: Shop, values: { city: Oslo, latitude: north } }
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: latitude, value: south }
          - { op: flush }
      as-json:
        mapping: *addressAsJson
        given: *shopWithAddress
        steps:
          - { op: load, object: shop }
          - { op: set, object: shop, property: city, value: Bergen }
          - { op: flush }

  - id: embedded-value-is-set-to-null
    title: Is null stored for every part when an embedded value is set to null?
    rule: stored-graph
    about: [address]
    cases:
      in-columns:
        mapping: *addressInColumns
        given: *shopWithAddress
        steps:
          - { op: load, object: shop }
          - { op: embed, object: shop, property: address, values: null }
          - { op: flush }
      with-a-link:
        mapping:
          entities:
            Country: {}
            Shop: { fields: { city: { in: address } } }
          relations:
            - kind: many-to-one
              owner: { entity: Shop, property: country }
              inverse: { entity: Country }
              in: address
        given:
          norway: { entity: Country }
          shop: { entity: Shop, values: { city: Oslo, country: norway } }
        steps:
          - { op: load, object: shop }
          - { op: embed, object: shop, property: address, values: null }
          - { op: flush }
      as-json:
        mapping: *addressAsJson
        given: *shopWithAddress
        steps:
          - { op: load, object: shop }
          - { op: embed, object: shop, property: address, values: null }
          - { op: flush }
