import type { Readable } from 'node:stream';

export interface LineLimit {
  /** From one line to the end of the next, blank lines included. */
  characters: number;
  /** Called once. What follows is thrown away. */
  onExcess(): void;
}

/**
 * Splits on line feeds alone. `node:readline` also splits on U+2028, which JSON leaves unescaped.
 * The function that it returns gives the line that has begun and not yet ended.
 */
export function onLines(stream: Readable, receive: (line: string) => void, limit?: LineLimit): () => string {
  let rest = '';
  let count = 0;
  const read = (chunk: string): void => {
    // Only the new chunk is searched, or a long line would take quadratic time.
    const pieces = chunk.split('\n');
    for (const [index, piece] of pieces.entries()) {
      rest += piece;
      const isEnded = index < pieces.length - 1;
      count += piece.length + Number(isEnded);
      if (limit && count > limit.characters) {
        stream.off('data', read);
        limit.onExcess();
        return;
      }
      if (!isEnded) return;
      const line = rest;
      rest = '';
      if (line.trim() === '') continue;
      count = 0;
      receive(line);
    }
  };
  stream.setEncoding('utf8').on('data', read);
  return () => rest;
}
