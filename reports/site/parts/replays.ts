import type { Column } from '../../digest/cells.js';
import { findingMark } from '../../digest/marks.js';
import { type Content, html, table } from '../html.js';
import { findingPath } from '../paths.js';
import { markHtml } from './mark.js';

/** Every file that `replay` played, with those that gave no finding. */
export function replaysHtml(columns: Column[], root: string): Content {
  const rows = columns.flatMap(({ title: name, parts, listings }) => {
    const pages = new Map(listings.map((listing) => [listing.finding, findingPath(listing)]));
    return parts.flatMap(({ result: { replays = [], findings } }) => {
      const byFile = new Map(findings.map((finding) => [finding.file, finding]));
      return replays.map(({ file, verdict, detail }) => {
        const finding = byFile.get(file);
        const page = finding && pages.get(finding);
        const mark = finding ? findingMark(finding) : { label: verdict, losesData: false };
        return [file, name, markHtml(mark), page ? html`<a href="${root}${page}">${detail}</a>` : detail];
      });
    });
  });
  return (
    rows.length > 0 &&
    html`<h2 id="replays">Replayed files</h2>${table(['File', 'Target', 'Verdict', 'Detail'], rows)}`
  );
}
