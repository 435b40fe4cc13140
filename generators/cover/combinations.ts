/** Which pairs and triples of levels have occurred together. */

export interface Covered {
  covered: number;
  of: number;
  /** One bit for each combination, in base 64. */
  bits: string;
}

/** A new pair counts as much as this many new triples, so pairs come first. */
const PAIR = 60;

export class Combinations {
  private readonly places: Map<string, number>;
  private readonly factors: string[];
  private readonly pairs: Uint8Array;
  private readonly triples: Uint8Array;

  /** `factors` gives the factor of each level. Any other name is ignored. */
  constructor(factors: ReadonlyMap<string, string>) {
    this.places = new Map([...factors.keys()].map((level, place) => [level, place]));
    this.factors = [...factors.values()];
    this.pairs = new Uint8Array(pairAt(0, factors.size));
    this.triples = new Uint8Array(tripleAt(0, 0, factors.size));
  }

  add(levels: Iterable<string>): void {
    this.walk(this.placesOf(levels), true);
  }

  /** The weight of the combinations that `add` would bring. */
  gain(levels: Iterable<string>): number {
    const { pairs, triples } = this.walk(this.placesOf(levels), false);
    return PAIR * pairs + triples;
  }

  /** The weight of the new combinations of one level with one or two others. */
  gainBeside(level: string, others: Iterable<string>): number {
    const own = this.places.get(level);
    if (own === undefined) return 0;
    const { factors, pairs, triples } = this;
    const places = this.placesOf(others).filter((place) => factors[place] !== factors[own]);
    let gain = 0;
    for (const [index, high] of places.entries()) {
      if (!pairs[pairAt(Math.min(own, high), Math.max(own, high))]) gain += PAIR;
      for (let inner = 0; inner < index; inner++) {
        const low = places[inner] ?? 0;
        const at = tripleAt(Math.min(own, low), Math.min(Math.max(own, low), high), Math.max(own, high));
        if (factors[low] !== factors[high] && !triples[at]) gain++;
      }
    }
    return gain;
  }

  summary(): { pairs: Covered; triples: Covered } {
    const missing = this.walk([...this.places.values()], false);
    return { pairs: packed(this.pairs, missing.pairs), triples: packed(this.triples, missing.triples) };
  }

  private placesOf(levels: Iterable<string>): number[] {
    return [...new Set(levels)].flatMap((level) => this.places.get(level) ?? []).sort((a, b) => a - b);
  }

  /** Counts the combinations among these places that are new. */
  private walk(places: number[], marks: boolean): { pairs: number; triples: number } {
    const { factors } = this;
    let [pairs, triples] = [0, 0];
    for (let top = 0; top < places.length; top++) {
      const high = places[top] ?? 0;
      for (let middle = 0; middle < top; middle++) {
        const mid = places[middle] ?? 0;
        if (factors[mid] === factors[high]) continue;
        if (!this.pairs[pairAt(mid, high)]) pairs++;
        if (marks) this.pairs[pairAt(mid, high)] = 1;
        const row = tripleAt(0, mid, high);
        for (let bottom = 0; bottom < middle; bottom++) {
          const low = places[bottom] ?? 0;
          if (this.triples[row + low] || factors[low] === factors[mid] || factors[low] === factors[high])
            continue;
          triples++;
          if (marks) this.triples[row + low] = 1;
        }
      }
    }
    return { pairs, triples };
  }
}

/** The combinatorial number system gives each ascending pair and triple a place of its own. */
function pairAt(low: number, high: number): number {
  return low + (high * (high - 1)) / 2;
}

function tripleAt(low: number, middle: number, high: number): number {
  return pairAt(low, middle) + (high * (high - 1) * (high - 2)) / 6;
}

function packed(flags: Uint8Array, missing: number): Covered {
  const bytes = Buffer.alloc(Math.ceil(flags.length / 8));
  let covered = 0;
  for (let at = 0; at < flags.length; at++) {
    if (!flags[at]) continue;
    bytes[at >> 3] = (bytes[at >> 3] ?? 0) | (1 << (at & 7));
    covered++;
  }
  return { covered, of: covered + missing, bits: bytes.toString('base64') };
}
