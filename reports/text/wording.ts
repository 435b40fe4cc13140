export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** The parts that are there. */
export function joined(parts: (string | false | undefined)[], separator = ' '): string {
  return parts.filter(Boolean).join(separator);
}

/** A case's name as words. The kinds of relation keep their hyphens. */
export function spaced(name: string): string {
  return name.replace(/(?:one|many)-to-(?:one|many)|-/g, (part) => (part === '-' ? ' ' : part));
}
