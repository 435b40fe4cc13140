/** Parsers for the values of options. */
import { InvalidArgumentError } from 'commander';
import { MAX_SHARDS, type Shard } from '../../runner/search/shard.js';
import { millisecondsIn, TIME_ADVICE } from '../../runner/settings.js';

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

export function duration(text: string): string {
  if (millisecondsIn(text) > 0) return text;
  throw new InvalidArgumentError(TIME_ADVICE);
}

export function shard(text: string): Shard {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give I/N, with I from 1 to N and N at most ${MAX_SHARDS}, such as 2/3.`);
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return earlier.includes(value) ? earlier : [...earlier, value];
}

export function once(value: string, earlier?: string): string {
  if (earlier === undefined) return value;
  throw new InvalidArgumentError('This command takes only one.');
}
