topic: Orphan removal

shared:
  mappings:
    - &orphanTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
    - &orphanLids
      entities: { Cup: {}, Lid: {} }
      relations:
        - kind: one-to-one
          owner: { entity: Cup, property: lid, cascade: [persist], orphanRemoval: true }
          inverse: { entity: Lid }
    - &mergingTrays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist, merge], orphanRemoval: true }
    - &traysMergingBothWays
      entities: { Tray: {}, Cup: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray, cascade: [merge] }
          inverse: { entity: Tray, property: cups, cascade: [persist, merge], orphanRemoval: true }
    - &orphanTree
      entities: { Node: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Node, property: parent }
          inverse: { entity: Node, property: children, cascade: [persist, remove], orphanRemoval: true }
    - &codedCups
      entities:
        Tray: {}
        Cup: { fields: { code: { unique: true } } }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
    - &guests
      entities: { Tray: {}, Cup: {}, Guest: {} }
      relations:
        - kind: many-to-one
          owner: { entity: Cup, property: tray }
          inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
        - kind: many-to-one
          owner: { entity: Guest, property: cup }
          inverse: { entity: Cup }
  rows:
    - &trayWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &cupWithLid
      cup: { entity: Cup, values: { lid: lid } }
      lid: { entity: Lid }
    - &twoTrays
      tray: { entity: Tray }
      otherTray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
    - &threeLevels
      root: { entity: Node }
      branch: { entity: Node, values: { parent: root } }
      leaf: { entity: Node, values: { parent: branch } }
    - &twoRoots
      root: { entity: Node }
      otherRoot: { entity: Node }
      branch: { entity: Node, values: { parent: root } }
      leaf: { entity: Node, values: { parent: branch } }
    - &trayWithCodedCups
      tray: { entity: Tray }
      cup: { entity: Cup, values: { code: a, tray: tray } }
      mug: { entity: Cup, values: { code: b, tray: tray } }
    - &trayWithTwoCups
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
      mug: { entity: Cup, values: { tray: tray } }
    - &emptyTray
      tray: { entity: Tray }
    - &guestWithCup
      tray: { entity: Tray }
      cup: { entity: Cup, values: { tray: tray } }
      guest: { entity: Guest, values: { cup: cup } }

behaviours:
  - id: child-leaves-its-collection
    title: Is a child deleted when it leaves the collection of its parent?
    rule: orphan-removal
    about: [cup]
    cases:
      with-orphan-removal:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
      without-orphan-removal:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist] }
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }

  - id: orphan-is-unlinked-on-one-side
    title: Is a child an orphan when only one side of its link is cleared?
    rule: orphan-removal
    about: [cup]
    cases:
      collection-only:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: flush }
      back-reference-only:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }

  - id: orphan-removal-without-cascade
    title: Does orphan removal work on a relation that does not cascade persist?
    rule: orphan-removal
    about: [lid, cup]
    cases:
      one-to-many:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, orphanRemoval: true }
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
      one-to-one:
        mapping:
          entities: { Cup: {}, Lid: {} }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, orphanRemoval: true }
              inverse: { entity: Lid }
        given: *cupWithLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: cup, property: lid, value: null }
          - { op: flush }

  - id: one-to-one-loses-its-target
    title: What becomes of the old target when an orphan-removing one-to-one changes?
    rule: orphan-removal
    about: [lid]
    cases:
      set-to-null:
        mapping: *orphanLids
        given: *cupWithLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: cup, property: lid, value: null }
          - { op: flush }
      replaced:
        mapping: *orphanLids
        given: *cupWithLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: new, object: newLid, entity: Lid }
          - { op: set, object: cup, property: lid, value: newLid }
          - { op: flush }
      two-way-set-to-null:
        mapping:
          entities: { Cup: {}, Lid: {} }
          relations:
            - kind: one-to-one
              owner: { entity: Cup, property: lid, cascade: [persist], orphanRemoval: true }
              inverse: { entity: Lid, property: cup }
        given: *cupWithLid
        steps:
          - { op: load, object: cup, with: [lid.cup] }
          - { op: set, object: cup, property: lid, value: null }
          - { op: set, object: lid, property: cup, value: null }
          - { op: flush }
      set-to-null-and-back:
        mapping: *orphanLids
        given: *cupWithLid
        steps:
          - { op: load, object: cup, with: [lid] }
          - { op: set, object: cup, property: lid, value: null }
          - { op: set, object: cup, property: lid, value: lid }
          - { op: flush }

  - id: child-moves-to-another-parent
    title: Does a child survive a move from one orphan-removing parent to another?
    rule: relinked-orphan
    about: [cup]
    cases:
      stored-parent:
        mapping: *orphanTrays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      new-parent:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newTray, entity: Tray, values: { cups: [] } }
          - { op: persist, object: newTray }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: newTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: newTray }
          - { op: flush }

  - id: move-depends-on-loading
    title: Does the fate of a moved child depend on how its two parents were loaded?
    rule: relinked-orphan
    about: [cup]
    cases:
      old-parent-first:
        mapping: *orphanTrays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      new-parent-first:
        mapping: *orphanTrays
        given: *twoTrays
        steps:
          - { op: load, object: otherTray, with: [cups] }
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      old-parent-as-reference:
        mapping: *orphanTrays
        given: *twoTrays
        steps:
          - { op: reference, object: tray }
          - { op: load, object: otherTray, with: [cups] }
          - { op: load, object: cup }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }
      new-parent-as-reference:
        mapping: *orphanTrays
        given: *twoTrays
        steps:
          - { op: reference, object: otherTray }
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: flush }

  - id: detached-child-moves
    title: Does a child survive when it is moved while detached and then merged?
    rule: merge
    about: [cup]
    cases:
      child-merged:
        mapping: *mergingTrays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups.tray] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: reopen }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: merge, object: cup }
          - { op: flush }
      merge-cascades-to-new-parent:
        mapping: *traysMergingBothWays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups.tray] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: reopen }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: merge, object: cup }
          - { op: flush }
      both-parents-merged:
        mapping: *mergingTrays
        given: *twoTrays
        steps:
          - { op: load, object: tray, with: [cups.tray] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: reopen }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: merge, object: tray }
          - { op: merge, object: otherTray }
          - { op: flush }
      two-copies-of-the-child:
        mapping: *traysMergingBothWays
        given: *twoTrays
        steps:
          - { op: load, object: cup, with: [tray] }
          - { op: alias, object: cup, as: copy }
          - { op: reopen }
          - { op: load, object: tray, with: [cups.tray] }
          - { op: load, object: otherTray, with: [cups] }
          - { op: reopen }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: add, object: otherTray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: otherTray }
          - { op: set, object: copy, property: tray, value: otherTray }
          - { op: merge, object: copy }
          - { op: flush }

  - id: tree-node-is-cut-out
    title: Can a tree node be deleted once its children belong to its own parent?
    rule: relinked-orphan
    about: [leaf]
    cases:
      removed:
        mapping: *orphanTree
        given: *threeLevels
        steps:
          - { op: load, object: root, with: [children.children] }
          - { op: drop, object: branch, property: children, member: leaf }
          - { op: add, object: root, property: children, member: leaf }
          - { op: set, object: leaf, property: parent, value: root }
          - { op: drop, object: root, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: null }
          - { op: remove, object: branch }
          - { op: flush }
      left-as-an-orphan:
        mapping: *orphanTree
        given: *threeLevels
        steps:
          - { op: load, object: root, with: [children.children] }
          - { op: drop, object: branch, property: children, member: leaf }
          - { op: add, object: root, property: children, member: leaf }
          - { op: set, object: leaf, property: parent, value: root }
          - { op: drop, object: root, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: null }
          - { op: flush }

  - id: subtree-moves-across-a-flush
    title: Does a subtree survive a move when a flush falls between leaving one parent and joining the next?
    rule: stale-object
    about: [branch]
    cases:
      flush-between:
        mapping: *orphanTree
        given: *twoRoots
        steps:
          - { op: load, object: root, with: [children.children] }
          - { op: load, object: otherRoot, with: [children] }
          - { op: drop, object: root, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: null }
          - { op: flush, commit: false }
          - { op: add, object: otherRoot, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: otherRoot }
          - { op: flush }
      commit-between:
        mapping: *orphanTree
        given: *twoRoots
        steps:
          - { op: load, object: root, with: [children.children] }
          - { op: load, object: otherRoot, with: [children] }
          - { op: drop, object: root, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: null }
          - { op: flush }
          - { op: add, object: otherRoot, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: otherRoot }
          - { op: flush }
      no-flush-between:
        mapping: *orphanTree
        given: *twoRoots
        steps:
          - { op: load, object: root, with: [children.children] }
          - { op: load, object: otherRoot, with: [children] }
          - { op: drop, object: root, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: null }
          - { op: add, object: otherRoot, property: children, member: branch }
          - { op: set, object: branch, property: parent, value: otherRoot }
          - { op: flush }

  - id: collection-is-cleared-and-refilled
    title: Which rows remain when a collection is emptied and some of its members are put back?
    rule: orphan-removal
    about: [newCup, cup]
    cases:
      same-object:
        mapping: *codedCups
        given: *trayWithCodedCups
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: clear, object: tray, property: cups }
          - { op: set, object: mug, property: tray, value: null }
          - { op: add, object: tray, property: cups, member: cup }
          - { op: flush }
      new-object-with-same-value:
        mapping: *codedCups
        given: *trayWithCodedCups
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: clear, object: tray, property: cups }
          - { op: set, object: cup, property: tray, value: null }
          - { op: set, object: mug, property: tray, value: null }
          - { op: new, object: newCup, entity: Cup, values: { code: a } }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: flush }

  - id: orphan-removing-collection-is-replaced
    title: Can an orphan-removing collection be swapped for another object, or for null?
    rule: assigned-collection
    about: [mug, cup]
    cases:
      another-collection:
        mapping: *orphanTrays
        given: *trayWithTwoCups
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: assign, object: tray, property: cups, members: [cup] }
          - { op: set, object: mug, property: tray, value: null }
          - { op: flush }
      set-to-null:
        mapping: *orphanTrays
        given: *trayWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: assign, object: tray, property: cups, members: null }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }

  - id: oldest-member-makes-room
    title: Can one flush add a member to a collection and delete its oldest?
    rule: orphan-removal
    about: [cup]
    cases:
      one-to-many:
        mapping: *orphanTrays
        given: *trayWithTwoCups
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
      ordered-list:
        mapping:
          entities: { Tray: {}, Cup: {} }
          relations:
            - kind: one-to-many
              owner:
                { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true, collection: list }
              inverse: { entity: Cup }
              joinTable: true
        given:
          tray: { entity: Tray, values: { cups: [cup, mug] } }
          cup: { entity: Cup }
          mug: { entity: Cup }
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: flush }

  - id: child-comes-and-goes
    title: Is a row written for a child that joins a collection and leaves it before the flush?
    rule: passing-orphan
    about: [newCup]
    cases:
      never-persisted:
        mapping: *orphanTrays
        given: *emptyTray
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: drop, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: null }
          - { op: flush }
      persisted:
        mapping: *orphanTrays
        given: *emptyTray
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: new, object: newCup, entity: Cup }
          - { op: add, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: tray }
          - { op: persist, object: newCup }
          - { op: drop, object: tray, property: cups, member: newCup }
          - { op: set, object: newCup, property: tray, value: null }
          - { op: flush }

  - id: orphan-is-still-referenced
    title: Is an orphan deleted while some other object points at it?
    rule: orphan-removal
    about: [cup]
    cases:
      holder-not-loaded:
        mapping: *guests
        given: *guestWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
      holder-loaded:
        mapping: *guests
        given: *guestWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: guest, with: [cup] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
      holder-cascades-persist:
        mapping:
          entities: { Tray: {}, Cup: {}, Guest: {} }
          relations:
            - kind: many-to-one
              owner: { entity: Cup, property: tray }
              inverse: { entity: Tray, property: cups, cascade: [persist], orphanRemoval: true }
            - kind: many-to-one
              owner: { entity: Guest, property: cup, cascade: [persist] }
              inverse: { entity: Cup }
        given: *guestWithCup
        steps:
          - { op: load, object: tray, with: [cups] }
          - { op: load, object: guest, with: [cup] }
          - { op: drop, object: tray, property: cups, member: cup }
          - { op: set, object: cup, property: tray, value: null }
          - { op: flush }
