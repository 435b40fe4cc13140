/** What every page has around its content. */
import type { Comparisons } from '../compare/format.js';
import type { Digest } from '../digest/digest.js';
import { gapSummary } from '../digest/gaps.js';
import { provenanceOf } from '../digest/provenance.js';
import { type Content, html } from './html.js';
import { CHANGES, FINDINGS, INDEX, METHOD, rootFrom, SCRIPT, STYLES } from './paths.js';

export const GENERATOR = 'name="generator" content="flushcheck"';

/** Browsers disagree on what `'self'` means for a page on disk. */
const POLICY = "default-src 'none'; style-src 'self' file:; script-src 'self' file:; img-src data:";

export interface Page {
  path: string;
  title: string;
  body: Content;
}

export interface Frame {
  links: [name: string, path: string][];
  provenance: string;
  gaps: string;
}

export function frameOf(digest: Digest, comparisons: Comparisons[]): Frame {
  const provenance = provenanceOf([...digest.runs, ...comparisons]);
  if (digest.runs.length === 0) return { links: [['Changes', INDEX]], provenance, gaps: '' };
  const changes: Frame['links'] = comparisons.length > 0 ? [['Changes', CHANGES]] : [];
  const home: Frame['links'] =
    digest.rows.length > 0
      ? [
          ['Behaviours', INDEX],
          ['Defects', FINDINGS],
        ]
      : [['Defects', INDEX]];
  return {
    links: [...home, ...changes, ['Method', METHOD]],
    provenance,
    gaps: gapSummary(digest),
  };
}

export function pageHtml({ path, title, body }: Page, { links, provenance, gaps }: Frame): string {
  const root = rootFrom(path);
  const link = ([name, to]: [string, string]): Content =>
    html`<a href="${root}${to}"${to === path && html` aria-current="page"`}>${name}</a>`;
  const notice = html`<p class="notice">These results are incomplete: ${gaps}.
    <a href="${root}${METHOD}#gaps">See what is missing.</a></p>`;
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="generator" content="flushcheck">
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <title>${title} · flushcheck</title>
      <link rel="icon" href="data:,">
      <link rel="stylesheet" href="${root}${STYLES}">
      <script defer src="${root}${SCRIPT}"></script>
    </head>
    <body>
      <a class="skip" href="#_main">Skip to the content</a>
      <header class="top">
        <a class="brand" href="${root}${INDEX}">flushcheck</a>
        <nav aria-label="Site">${links.map(link)}</nav>
      </header>
      <main id="_main">${gaps && path !== METHOD && notice}${body}</main>
      <footer>${provenance}</footer>
    </body>
    </html>
  `.source;
}
