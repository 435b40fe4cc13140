/** What the standard library lacks for text. */

export function capitalized(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function indent(text: string, spaces = 2): string {
  return text.replace(/^(?=.)/gm, ' '.repeat(spaces));
}

/** The parts that are there. */
export function joined(parts: (string | false | undefined)[], separator = ' '): string {
  return parts.filter(Boolean).join(separator);
}

/** With an empty line between the parts that are there. */
export function paragraphs(parts: (string | false | undefined)[]): string {
  return joined(parts, '\n\n');
}

export function messageOf(error: unknown): string {
  // A host with several addresses is refused with one error for each, and no message of its own.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message || error.name : String(error);
}

/** Enough of a message's start to tell one kind of error from another. */
export function openingWords(message: string): string {
  return (
    message
      .match(/[A-Za-z]+/g)
      ?.slice(0, 4)
      .join(' ') ?? ''
  );
}
