/**
 * From a YAML tree to plain data, within limits that count an alias as all that it stands for. The library counts
 * uses instead, which refuses a hundred harmless aliases and lets a few large ones pass.
 */
import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type Node, type YAMLMap } from 'yaml';
import { MAX_DEPTH, syntaxFault, TextFault, TOO_DEEP } from './yaml-tree.js';

const MAX_VALUES = 500_000;
const MAX_CHARACTERS = 4 * 1024 * 1024;

interface Expansion {
  data: unknown;
  values: number;
  characters: number;
  /** The levels of collections that it holds. */
  height: number;
}

/** Throws a `TextFault`. */
export function dataOf(root: unknown): unknown {
  return new Expander().expand(root, 0);
}

function offsetOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}

function isRecord(data: unknown): data is Record<string, unknown> {
  return typeof data === 'object' && data !== null && Object.getPrototypeOf(data) === Object.prototype;
}

class Expander {
  /** An anchor has no expansion while its own node is being read. */
  private readonly anchors = new Map<string, Expansion | undefined>();
  private values = 0;
  private characters = 0;
  private deepest = 0;

  /** `depth` counts the collections around the node. */
  expand(node: unknown, depth: number): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.follow(node, depth);
    if (!isNode(node)) throw syntaxFault(0, 'ordered maps and pairs are not supported');
    if (node.anchor === undefined) return this.convert(node, depth);
    const { values, characters, deepest } = this;
    this.anchors.set(node.anchor, undefined);
    this.deepest = depth;
    const data = this.convert(node, depth);
    const size = { values: this.values - values, characters: this.characters - characters };
    // A node inside this one may have taken the name since.
    if (!this.anchors.get(node.anchor))
      this.anchors.set(node.anchor, { data, ...size, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return data;
  }

  private follow(alias: Alias, depth: number): unknown {
    const target = this.anchors.get(alias.source);
    if (!target) {
      const cause = this.anchors.has(alias.source)
        ? 'stands inside its own anchor'
        : 'has no anchor before it';
      throw syntaxFault(offsetOf(alias), `the alias *${alias.source} ${cause}`);
    }
    this.spend(alias, target.values, target.characters, depth + target.height);
    return target.data;
  }

  private convert(node: Node, depth: number): unknown {
    if (isScalar(node)) {
      this.spend(node, 1, node.source?.length ?? 0, depth);
      return node.value;
    }
    this.spend(node, 1, 0, depth + 1);
    if (isSeq(node)) return node.items.map((item) => this.expand(item, depth + 1));
    return isMap(node) ? this.record(node, depth + 1) : null;
  }

  private record(map: YAMLMap, depth: number): Record<string, unknown> {
    const own = new Set<string>();
    const entries = new Map<string, unknown>();
    for (const { key, value } of map.items) {
      const name = String(this.expand(key, depth) ?? '');
      const data = this.expand(value, depth);
      if (isScalar(key) && key.type === 'PLAIN' && key.source === '<<') {
        for (const source of [data].flat()) {
          if (!isRecord(source)) throw syntaxFault(offsetOf(key), 'only maps can be merged');
          for (const [field, inner] of Object.entries(source))
            if (!entries.has(field)) entries.set(field, inner);
        }
        continue;
      }
      if (own.has(name)) throw syntaxFault(offsetOf(key), 'Map keys must be unique');
      own.add(name);
      entries.set(name, data);
    }
    return Object.fromEntries(entries);
  }

  private spend(node: Node, values: number, characters: number, depth: number): void {
    this.values += values;
    this.characters += characters;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > MAX_DEPTH) throw new TextFault(offsetOf(node), TOO_DEEP);
    if (this.values <= MAX_VALUES && this.characters <= MAX_CHARACTERS) return;
    const limit = this.values > MAX_VALUES ? `${MAX_VALUES} keys and values` : `${MAX_CHARACTERS} characters`;
    throw new TextFault(
      offsetOf(node),
      `with any aliases written out, it has more than the limit of ${limit}`,
    );
  }
}
