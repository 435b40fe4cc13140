/** The model of a persistence context: the stored data, and the objects as the program has left them. */

import type { Feature } from '../../features/registry.js';
import { type End, type Entity, isProperty, lookUp, type Model, type Property } from '../../scenario/ends.js';
import type { StepOf } from '../../scenario/format.js';
import { type Graph, type Link, linkedTo } from '../../scenario/graph.js';
import type { FieldValue } from '../../scenario/values.js';
import type { Profile } from '../profile/profile.js';
import type { Semantics } from '../profile/semantics.js';
import { WRITE_MODELS, type WriteModel, writeModelOf } from '../profile/write-model.js';
import type { Doubt, QuestionId } from '../questions.js';
import type { Fact, Phase, Reason } from './facts.js';

/** One relation property of one object. While it is not loaded, it holds what a load would find. */
export interface Slot {
  readonly end: Property;
  /** The collection object, by the names of its members' rows. Slots that share one have the same array. */
  members: string[];
  /** The members that are not the context's present objects for their rows. */
  readonly pinned: Map<string, Item>;
  /** The members at the last flush. */
  base: string[];
  loaded: boolean;
  /** Set when ORMs may fairly differ about what the slot holds: the question that relying on it raises. */
  unsure?: QuestionId;
  /** The members about which a late load may fairly differ from `members`. */
  unsettled?: string[];
  /** The same for all slots that were given one collection object, which the ORM may or may not have copied. */
  shared?: object;
  /** A merge or a refresh may have fetched it, or a rollback kept it, so that a later load need not show what is stored by then. */
  mayBeFetched?: boolean;
  /** A refresh may have made it forget what it had loaded. */
  mayBeExpired?: boolean;
  /** It was loaded before a commit expired it. The load's options stay with the object, and may fetch it again unasked. */
  wasLoaded?: boolean;
  /** What it may still hold if it was fetched unasked, before a flush changed its links. */
  formerly?: string[];
  /** Not loaded, but since the last flush the ORM has read which row it holds. */
  joined?: boolean;
  /** Its column was set as a plain value, so the property may still hold the old target. */
  keyed?: boolean;
}

/** Every stored row has an item, whether or not the program has reached it. A detached copy is another item. */
export interface Item {
  readonly name: string;
  readonly entity: Entity;
  state: 'new' | 'managed' | 'removed' | 'deleted' | 'detached';
  /** How the program holds it. Only held objects are usable by name. */
  held: 'no' | 'reference' | 'loaded';
  fields: Record<string, FieldValue>;
  readonly slots: Map<End, Slot>;
  /** The step of each thing that was done to it since the last flush. */
  since: History;
  /** For a detached item: its row when it left the context, unless it had none or was rolled back. */
  origin?: { fields: Item['fields']; revision: number };
  /** A merge has copied its state, and may have shared its mutable values with the managed object. */
  isMerged?: true;
  /** The database has deleted its row behind the ORM's back. */
  vanished?: true;
  /** It was attached again with an older version than its row has. */
  isStale?: true;
  /** A write past the context has changed its row or its surroundings, which the object need not show. */
  isBehind?: true;
  /** A second writer has changed or deleted its row since it was loaded with these values. `fields` has the row's, unless edited. */
  overtaken?: Item['fields'];
  /** A commit has expired it, and no load has come since. */
  isExpired?: boolean;
  isReadOnly?: true;

  /** For a reference that a partial load has made: the fields that it has. */
  known?: string[];
  /** The fields that the program has assigned or asked for. It has these even if they are lazy. */
  present?: string[];
}

export interface History {
  persisted?: Cause;
  removed?: Cause;
  changed?: number;
  fields?: Record<string, number>;
  /** The fields whose last edit was made in place. */
  mutated?: string[];
  /** The fields that hold a SQL expression. Where it appends to the column, this has the suffix. */
  computed?: Record<string, string | null>;
  locked?: StepOf<'lock'>['mode'];
  /** A soft delete or a restore. */
  marked?: 'soft-remove' | 'restore';
  /** The relations that were set through their plain key. */
  byKey?: string[];
  /** A patch had keys that name no property. */
  unmapped?: number;
  /** A query may have flushed these changes. */
  exposed?: true;
}

export interface Cause {
  step: number;
  /** The slot through which a cascade came, when the step named another object. */
  via?: { holder: string; end: Property };
}

/** One link made or broken in memory since the last flush. */
export interface Edit {
  step: number;
  link: Link;
  linked: boolean;
  /** The end that the program edited. Absent when the link broke because another displaced it. */
  through?: End;
  /** Whether both objects and their link were in the context at the time, so that the ORM could see the edit. */
  witnessed: boolean;
  /** Whether that end was loaded at the time. */
  loaded: boolean;
}

/** What the open transaction has written, or has had taken back. */
export interface Transaction {
  /** The data at the last commit. */
  committed: Graph;
  /** The data at the start of each open block. */
  savepoints: Graph[];
  phases: Phase[];
  facts: Fact[];
  /** The objects that were passed to `persist`, `merge` or `remove`. */
  called: Set<string>;
  /** The objects whose own state was edited, if only to what it was, or that were saved by name. */
  touched: Set<string>;
  mayFail?: Reason;
  /** The rows whose versions must rise. */
  raised: Set<string>;
  /** For each open block that has a context of its own, by its depth: the context around it. */
  outer: Map<number, Pick<Context, 'items' | 'stored' | 'flushes' | 'outdated'>>;
}

export function transactionOn(committed: Graph): Transaction {
  return {
    committed,
    savepoints: [],
    phases: [],
    facts: [],
    called: new Set(),
    touched: new Set(),
    raised: new Set(),
    outer: new Map(),
  };
}

/** The scenario asks for something that this ORM cannot express. */
export class Unsupported {
  constructor(readonly reason: string) {}
}

export class Context {
  readonly semantics: Partial<Semantics>;
  readonly writeModel: WriteModel;
  items = new Map<string, Item>();
  /** Names that stand for something other than the present item of that name: detached objects and aliases. */
  readonly bindings = new Map<string, Item>();
  /** The entity of every name so far. */
  readonly entityNames = new Map<string, string>();
  /** For each object that has reused a key, the first that had it. */
  readonly firstWithKey = new Map<string, string>();
  /** How many flushes have changed each row or its links. */
  readonly revisions = new Map<string, number>();
  transaction: Transaction;

  edits: Edit[] = [];
  /** Since the last flush: drops of objects that were no members. */
  strays: { step: number; link: Link }[] = [];
  /** Since the last flush: whether a load came after a change. */
  loadedLate = false;
  /** `settledBy` is a slot whose explicit edit would answer the question. */
  doubts: (Doubt & { settledBy?: Slot })[] = [];
  /** A call that the ORM must refuse, at once or at the next flush. */
  refusal: Reason | undefined;
  /** What the ORM may refuse. If it does not, the rules say what it must store. */
  refusable: (Doubt & { settledBy?: Slot })[] = [];
  /** What each query since the last flush has stored, if it chose to flush. */
  earlyFlushes: Graph[] = [];

  /** A held object whose row the database changed behind the ORM's back. */
  outdated: string | undefined;
  /** How many flushes this context has seen. */
  flushes = 0;
  step = 0;

  constructor(
    readonly model: Model,
    readonly profile: Profile,
    /** The data as the open transaction sees it. */
    public stored: Graph,
  ) {
    this.semantics = profile.semantics;
    this.writeModel = WRITE_MODELS[writeModelOf(profile)];
    this.transaction = transactionOn(stored);
    this.open();
  }

  /** Starts with fresh items for the stored data. */
  open(): void {
    this.items = new Map();
    this.forgetChanges();
    this.outdated = undefined;
    this.flushes = 0;
    for (const [name, node] of this.stored.nodes) this.create(name, node.entity);
  }

  forgetChanges(): void {
    this.edits = [];
    this.strays = [];
    this.doubts = [];
    this.refusable = [];
    this.earlyFlushes = [];
    this.refusal = undefined;
    this.loadedLate = false;
  }

  /** Makes the item for a row, as it is stored. */
  create(name: string, entityName: string): Item {
    const entity = lookUp(this.model.entities, entityName);
    const slots = new Map<End, Slot>();
    for (const end of entity.ends.filter(isProperty)) {
      const base = linkedTo(this.stored.links, name, end);
      slots.set(end, { end, members: [...base], pinned: new Map(), base, loaded: false });
    }
    const empty = [...entity.fields, ...entity.collections].map((field) => [field.name, null]);
    const fields = { ...Object.fromEntries(empty), ...this.stored.nodes.get(name)?.fields };
    const item: Item = { name, entity, state: 'managed', held: 'no', fields, slots, since: {} };
    this.items.set(name, item);
    this.entityNames.set(name, entityName);
    return item;
  }

  /** The context's present item for a row. */
  item(name: string): Item {
    return lookUp(this.items, name);
  }

  /** The object that a step means by a name. */
  named(name: string): Item {
    return this.bindings.get(name) ?? this.item(name);
  }

  membersOf(slot: Slot): Item[] {
    return slot.members.map((name) => slot.pinned.get(name) ?? this.item(name));
  }

  slot(item: Item, property: string): Slot {
    return lookUp(item.slots, lookUp(item.entity.properties, property));
  }

  /** The slot in which `member` holds the other side of a link, if the relation is two-way. */
  oppositeSlot(member: string, end: End): Slot | undefined {
    return this.items.get(member)?.slots.get(end.opposite);
  }

  /** Equal for two rows that have one key. */
  keyHolder(name: string): string {
    return this.firstWithKey.get(name) ?? name;
  }

  isStored(item: Item): boolean {
    return this.stored.nodes.has(item.name);
  }

  doubt(question: QuestionId, object: string, settledBy?: Slot): void {
    this.doubts.push({ question, object, settledBy });
  }

  mayRefuse(question: QuestionId, object: string, settledBy?: Slot): void {
    this.refusable.push({ question, object, settledBy });
  }

  /** Records why a step bears on what the next commit holds. */
  note(fact: Omit<Reason, 'step'> & { row: string; field?: string }): void {
    this.transaction.facts.push({ ...fact, step: this.step, weighty: true });
  }

  require(feature: Feature): void {
    const reason = this.profile.cannot[feature];
    if (reason !== undefined) throw new Unsupported(reason);
  }
}

export function sameMembers(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((member) => b.includes(member));
}

export function hasChanges({ since }: Item): boolean {
  return Object.keys(since).length > 0;
}

/** Whether unflushed changes of links concern this object. */
export function hasLinkChanges(context: Context, { name }: Item): boolean {
  return context.edits.some(({ link }) => link.owner === name || link.inverse === name);
}
