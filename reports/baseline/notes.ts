/** What people have written on an entry of a baseline: its `reason`, its `link` and its comments. */
import { type Document, isNode, isScalar, type Node, visit, type YAMLMap } from 'yaml';

/** The lines of every comment above and within a node. */
export function commentsIn(node: unknown): string[] {
  if (!isNode(node)) return [];
  const comments: (string | null | undefined)[] = [];
  visit(node, { Node: (_, inner) => void comments.push(inner.commentBefore, inner.comment) });
  return comments.flatMap((comment) => (comment ? comment.split('\n') : []));
}

export function addComments(node: Node, lines: string[]): void {
  if (lines.length > 0) node.commentBefore = [node.commentBefore ?? [], lines].flat().join('\n');
}

export interface Notes {
  reason?: string | null;
  link?: string | null;
}

/** An entry has room for one link, so a second goes into the reason. */
export function joinNotes(own: Notes, other: Notes): Notes {
  const link = own.link || other.link;
  const parts = [own.reason, other.reason, other.link !== link && other.link];
  const reasons = [...new Set(parts.filter(Boolean))];
  return { reason: reasons.join('; '), link };
}

/** Adds the note above the scenario, where it is seen. */
export function setNote(document: Document, node: YAMLMap, key: string, value: unknown): void {
  const old = node.get(key, true);
  // Other entries may share the old text through an alias, and must not get the new one.
  if (isScalar(old) && old.anchor)
    visit(document, {
      Alias: (_, alias) =>
        alias.resolve(document) === old
          ? Object.assign(document.createNode(old.value), { comment: alias.comment })
          : undefined,
    });
  if (node.has(key)) {
    if (!isScalar(old)) addComments(node, commentsIn(old));
    node.set(key, value);
    return;
  }
  const scenario = node.items.findIndex((pair) => String(pair.key) === 'scenario');
  node.items.splice(scenario < 0 ? node.items.length : scenario, 0, document.createPair(key, value));
}
