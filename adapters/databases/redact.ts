import type { Connection } from '../worker/protocol.js';

/** Replaces each secret with `***`, also where it stands percent-encoded or inside a JSON string. */
export function redact(text: string, secrets: readonly string[]): string {
  return redactor(secrets)(text);
}

/** Redacts the password of this connection. */
export function concealerFor(connection: Connection): (text: string) => string {
  return redactor(connection.dialect === 'sqlite' ? [] : [connection.password]);
}

function redactor(secrets: readonly string[]): (text: string) => string {
  const spellings = [...new Set(secrets.filter((secret) => secret !== '').flatMap(spellingsOf))];
  // Longest first, so that a secret which contains another leaves no remainder.
  spellings.sort((a, b) => b.length - a.length);
  return (text) => spellings.reduce((result, spelling) => result.replaceAll(spelling, '***'), text);
}

function spellingsOf(secret: string): string[] {
  const json = JSON.stringify(secret).slice(1, -1);
  // As Python writes JSON. PHP also escapes slashes.
  const ascii = json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  // encodeURIComponent throws on half a surrogate pair.
  const encoded = encodeURIComponent(Buffer.from(secret).toString());
  const asForm = new URLSearchParams({ '': secret }).toString().slice(1);
  return [secret, json, ascii, ascii.replaceAll('/', '\\/'), encoded, asForm];
}
