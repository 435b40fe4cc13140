export type Path = (string | number)[];

/** One thing wrong with a document, and where in it. */
export interface Problem {
  path: Path;
  message: string;
}

export function pathText(path: Path): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${part}`));
  return parts.join('').replace(/^\./, '');
}

const MAX_TEXT = 600;

/** One line for a terminal, whatever it quotes of a file. Its end is kept, since that has the advice. */
export function problemText({ path, message }: Problem, conceal = (text: string): string => text): string {
  const text = conceal([pathText(path), message].filter(Boolean).join(': '));
  const short =
    text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT / 2)}...${text.slice(-MAX_TEXT / 2)}` : text;
  return short.replace(/\p{Cc}/gu, '?');
}
