/** Markdown in which a scenario's or an ORM's text stays text. */

/** One line, fit for a heading, a list item or a table's cell. */
export function markdownText(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[&<>]/g, (mark) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[mark] ?? mark)
    .replace(/[\\`*_[\]|~$#!@]|(?<=\w):(?=\/\/)|(?<=www)\.|^[+=-]|(?<=^\d+)[.)]/gi, '\\$&');
}

/** A fenced block that no line of the text can close. */
export function markdownBlock(lines: string[], language = 'text'): string {
  const text = lines.join('\n').replace(/[^\P{Cc}\n\t]/gu, '?');
  const longest = Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Anything but a web address is left out, since a results file may come from anywhere. */
export function markdownLink(title: string, url: string): string {
  if (!/^https?:\/\//.test(url)) return markdownText(title);
  const escaped = url.replace(/[\s()<>|"'`\\]/g, (mark) =>
    /[()']/.test(mark) ? `%${mark.charCodeAt(0).toString(16)}` : encodeURIComponent(mark),
  );
  return `[${markdownText(title)}](${escaped})`;
}

/** The cells are Markdown already. */
export function markdownTable([head = [], ...rows]: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
