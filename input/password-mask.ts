/**
 * Keeps the passwords of URLs out of messages about the text that holds them. That text has a mistake, so the URL
 * may be malformed, or have been split at a comma or a colon. A password is therefore masked word by word.
 */

const WORD = /[\p{L}\p{N}]+/gu;
const USER = /\/[^\s:/"']*:/;
const PORT = /^\d+($|[\s/?"',\]}])/;

export function holdsPassword(text: string): boolean {
  return passwordsIn(text).length > 0;
}

export function passwordMask(source: string): (message: string) => string {
  const words = new Set(passwordsIn(source).flatMap((password) => password.match(WORD) ?? []));
  return (message) => message.replace(WORD, (word) => (words.has(word) ? '***' : word));
}

function passwordsIn(text: string): string[] {
  const options = [...text.matchAll(/[?&;]password=([^&\n]+)/gi)].map(([, password = '']) => password);
  return [...options, ...text.split(/\n|(?=:\/\/)/).flatMap(loginPassword)];
}

/** `piece` has at most one URL, and begins after its scheme. */
function loginPassword(piece: string): string[] {
  const user = USER.exec(piece);
  if (!user) return [];
  const rest = piece.slice(user.index + user[0].length);
  if (rest.includes('@')) return [rest.slice(0, rest.lastIndexOf('@'))];
  // With no @, what follows the colon is a port, or else a password that has run into its host.
  const followsScheme = piece.startsWith('://') && user.index === 2 && !user[0].includes('[');
  return followsScheme && !PORT.test(rest) ? rest.split(/\s/, 1) : [];
}
