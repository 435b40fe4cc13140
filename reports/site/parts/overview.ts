/** The first screen: how the ORMs differ, topic by topic. */
import type { Digest } from '../../digest/digest.js';
import { countsOf, type Faults, overviewNote, overviewOf } from '../../digest/overview.js';
import { slugOf } from '../../digest/slugs.js';
import { type Content, html } from '../html.js';
import { ormPath } from '../paths.js';

/** The place on an ORM's page that lists what a count counts. */
export function tallyAnchor(topic: string, kind: keyof Faults): string {
  return slugOf(topic, kind);
}

export function overviewHtml(digest: Digest, root: string): Content {
  const { orms } = digest;
  const cell = (topic: string, tally: Faults, index: number): Content => {
    const { slug = '', title = '' } = orms[index] ?? {};
    const links = countsOf(tally).map(
      ({ kind, text }) =>
        html`<a class="${kind}" href="${root}${ormPath(slug)}#${tallyAnchor(topic, kind)}">${text}</a>`,
    );
    return links.length > 0
      ? html`<td data-label="${title}"><span>${links}</span></td>`
      : html`<td class="none">–</td>`;
  };
  const lines = overviewOf(digest).map(
    ({ topic, tallies }) =>
      html`<tr><th scope="row">${topic}</th>${tallies.map((tally, index) => cell(topic, tally, index))}</tr>`,
  );
  const heads = orms.map(({ slug, title, columns }) => {
    const versions = [...new Set(columns.map(({ orm }) => orm.version))].filter(Boolean).join(', ');
    return html`<th scope="col"><a href="${root}${ormPath(slug)}">${title}</a> <small>${versions}</small></th>`;
  });
  return (
    lines.length > 0 &&
    html`<p class="note">${overviewNote(digest)}</p>
    <table class="matrix overview"><thead><tr><th scope="col">Topic</th>${heads}</tr></thead><tbody>${lines}</tbody></table>`
  );
}
