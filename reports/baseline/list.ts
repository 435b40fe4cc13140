/** A baseline's entries as YAML nodes, edited in place so that comments and layout stay. */
import { type Document, isCollection, isMap, isSeq, type Node, type YAMLMap, type YAMLSeq } from 'yaml';
import type { Scenario } from '../../scenario/format.js';
import { type BaselineEntry, keyOf } from './format.js';
import { addComments, commentsIn, joinNotes, setNote } from './notes.js';

export interface Item<Entry = BaselineEntry> {
  entry: Entry;
  node: YAMLMap;
}

export class BaselineList<Entry extends BaselineEntry = BaselineEntry> {
  readonly items: Item<Entry>[];
  isChanged = false;
  private readonly list: YAMLSeq;

  constructor(
    private readonly document: Document,
    entries: Entry[],
    key: string,
  ) {
    this.list = listIn(document, key);
    this.items = entries.map((entry, index) => ({ entry, node: this.list.items[index] as YAMLMap }));
  }

  find(key: string): Item<Entry> | undefined {
    return this.items.find(({ entry }) => keyOf(entry) === key);
  }

  add(entry: Entry): void {
    const node = this.document.createNode({
      ...entry,
      scenario: scenarioNode(this.document, entry.scenario),
    });
    this.insert({ entry, node: node as YAMLMap });
  }

  remove(item: Item<Entry>): Entry & { comments: string[] } {
    const index = this.items.indexOf(item);
    this.items.splice(index, 1);
    this.list.items.splice(index, 1);
    if (index === 0 && this.items[0]) this.items[0].node.spaceBefore = false;
    this.isChanged = true;
    return { ...item.entry, comments: commentsIn(item.node).map((line) => line.trim()) };
  }

  rename(item: Item<Entry>, id: string): void {
    // The exported test of another id expects something else.
    this.setUnconfirmed(item, undefined);
    this.remove(item);
    item.node.set('id', id);
    this.insert({ entry: { ...item.entry, id }, node: item.node });
  }

  /** Removes an entry, and leaves its notes with another. */
  fold(item: Item<Entry>, into: Item<Entry>): void {
    const notes = joinNotes(into.entry, item.entry);
    for (const key of ['reason', 'link'] as const)
      if (notes[key] && notes[key] !== into.entry[key]) setNote(this.document, into.node, key, notes[key]);
    into.entry = { ...into.entry, ...notes };
    addComments(into.node, commentsIn(item.node));
    this.remove(item);
  }

  setScenario({ node }: Item<Entry>, scenario: Scenario): void {
    addComments(node, commentsIn(node.get('scenario', true)));
    node.set('scenario', scenarioNode(this.document, scenario));
    this.isChanged = true;
  }

  /** An entry that is already unconfirmed keeps its words, which may differ from run to run. */
  setUnconfirmed(item: Item<Entry>, unconfirmed: BaselineEntry['unconfirmed']): void {
    const { entry, node } = item;
    if (!entry.unconfirmed === !unconfirmed) return;
    item.entry = { ...entry, unconfirmed };
    if (unconfirmed) {
      setNote(this.document, node, 'unconfirmed', unconfirmed);
    } else {
      const pair = node.items.find(({ key }) => String(key) === 'unconfirmed');
      addComments(node, [pair?.key, pair?.value].flatMap(commentsIn));
      node.delete('unconfirmed');
    }
    this.isChanged = true;
  }

  private insert(item: Item<Entry>): void {
    const later = this.items.findIndex(({ entry }) => keyOf(entry) > keyOf(item.entry));
    const index = later < 0 ? this.items.length : later;
    this.items.splice(index, 0, item);
    this.list.items.splice(index, 0, item.node);
    // A blank line parts it from the entry above, or from the one that it has pushed down.
    const lower = this.items[Math.max(index, 1)];
    item.node.spaceBefore = false;
    if (lower) lower.node.spaceBefore = true;
    this.isChanged = true;
  }
}

/** In YAML, a comment above the first entry belongs to the list. Here it goes with that entry. */
function listIn(document: Document, key: string): YAMLSeq {
  const found = document.get(key, true);
  const list = isSeq(found) ? found : (document.createNode([]) as YAMLSeq);
  if (list !== found) document.set(key, list);
  const [first] = list.items;
  if (isMap(first) && list.commentBefore)
    [first.commentBefore, list.commentBefore] = [list.commentBefore, null];
  list.spaceBefore = false;
  list.flow = false;
  return list;
}

/** One line for each entity, relation, row and step. */
function scenarioNode(document: Document, scenario: Scenario): Node {
  const node = document.createNode(scenario, { aliasDuplicateObjects: false });
  for (const path of [['mapping', 'entities'], ['mapping', 'relations'], ['given'], ['steps']]) {
    const parent = isCollection(node) ? node.getIn(path, true) : undefined;
    const children = isMap(parent)
      ? parent.items.map(({ value }) => value)
      : isSeq(parent)
        ? parent.items
        : [];
    for (const child of children) if (isCollection(child)) child.flow = true;
  }
  return node;
}
