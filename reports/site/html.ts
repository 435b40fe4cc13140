/** HTML in which every value is text, unless it was made by `html` itself. */
import { escapeMarkup } from '../text/markup.js';

export class Html {
  constructor(readonly source: string) {}
}

export type Content = Html | string | number | false | null | undefined | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'number') return String(content);
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  return content ? escapeMarkup(content) : '';
}

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** Attributes must be quoted. Indentation is dropped, since the table repeats it thousands of times. */
export function html(template: TemplateStringsArray, ...values: Content[]): Html {
  let parts = unindented.get(template);
  if (!parts) {
    parts = template.map((part) => part.replace(/\n\s+/g, '\n'));
    unindented.set(template, parts);
  }
  return new Html(parts.map((part, index) => part + sourceOf(values[index])).join(''));
}

/** Anything but a web address is left out, since a results file may come from anywhere. */
export function webLink(title: string, url: string): Html {
  return /^https?:\/\//i.test(url) ? html`<a href="${url}" rel="noreferrer">${title}</a>` : html`${title}`;
}

export function list(items: Content[]): Content {
  return items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

/** The first cell of each row heads it. The frame scrolls where a phone is too narrow. */
export function table(head: string[], rows: Content[][]): Html {
  const line = ([first, ...rest]: Content[]): Html =>
    html`<tr><th scope="row">${first}</th>${rest.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`<div class="frame"><table class="plain">
    <thead><tr>${head.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
    <tbody>${rows.map(line)}</tbody>
  </table></div>`;
}
