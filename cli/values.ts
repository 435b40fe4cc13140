/** Parsers for the values of options. */
import { InvalidArgumentError } from 'commander';

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000 };

/** In milliseconds. */
export function duration(text: string): number {
  const parts = /^(\d+(\.\d+)?[smh])+$/.test(text) ? [...text.matchAll(/([\d.]+)([smh])/g)] : [];
  const total = parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (UNITS[unit] ?? 0), 0);
  if (total > 0) return total;
  throw new InvalidArgumentError('Give a time with its unit, such as 45s, 10m or 1h30m.');
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return earlier.includes(value) ? earlier : [...earlier, value];
}

export function once(value: string, earlier?: string): string {
  if (earlier === undefined) return value;
  throw new InvalidArgumentError('This command takes only one.');
}
