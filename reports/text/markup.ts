const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Text for HTML or XML, in an element or a quoted attribute. XML cannot hold control characters even escaped. */
export function escapeMarkup(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(/[&<>"']|[^\P{Cc}\n\t]|[\p{Surrogate}\uFFFE\uFFFF]/gu, (mark) => ENTITIES[mark] ?? '\uFFFD');
}
