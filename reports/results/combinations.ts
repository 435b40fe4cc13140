/** The combinations that a target's cases have covered. */
import { omit, sum } from '../../base/collections.js';
import type { TargetResult } from './format.js';

export type Coverage = NonNullable<TargetResult['combinations']>;
type Share = Coverage['pairs'];

export function withoutBits({ pairs, triples }: Coverage): Coverage {
  return { pairs: omit(pairs, 'bits'), triples: omit(triples, 'bits') };
}

function union(shares: Share[]): Share {
  const parts = shares.map(({ bits = '' }) => Buffer.from(bits, 'base64'));
  const bytes = Buffer.alloc(Math.max(...parts.map(({ length }) => length)));
  for (const part of parts) for (const [at, byte] of part.entries()) bytes[at] = (bytes[at] ?? 0) | byte;
  const covered = sum([...bytes], (byte) => byte.toString(2).replaceAll('0', '').length);
  return { covered, of: shares[0]?.of ?? 0, bits: bytes.toString('base64') };
}

/** What any of the shards has covered. */
export function joinedCoverage(shards: Coverage[]): Coverage {
  return {
    pairs: union(shards.map(({ pairs }) => pairs)),
    triples: union(shards.map(({ triples }) => triples)),
  };
}

export function coverageText({ pairs, triples }: Coverage): string {
  const percent = ({ covered, of }: Share): string => `${Math.floor((100 * covered) / Math.max(of, 1))}%`;
  return `${percent(pairs)} of the pairs of features and ${percent(triples)} of the triples`;
}
