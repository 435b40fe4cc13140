import type { Column } from '../../digest/cells.js';
import { commandFor, isExternal } from '../../digest/commands.js';
import type { Finding, TargetResult } from '../../results/format.js';
import { issueText } from '../../text/issue.js';
import { type Content, type Html, html } from '../html.js';
import type { Download, Downloads } from './downloads.js';

/** What the parts of a cell's or a finding's evidence need to know of their page. */
export interface Setting {
  column: Column;
  result: TargetResult;
  scenarioFile: Download;
  downloads: Downloads;
  /** False where the page shows code, whose steps have no numbers. */
  hasStepNumbers?: boolean;
}

function project(finding: Finding, { column, result, downloads }: Setting): Content {
  const { reproduction, confirmation, flaky } = finding;
  if (!reproduction) return undefined;
  const { files, test, command } = reproduction;
  const database = confirmation?.database ?? column.database.name;
  const issue = !flaky &&
    !finding.documented && { 'ISSUE.md': issueText(finding, result, { ...reproduction, database }) };
  const archive = downloads.project({ ...files, ...issue }, 'repro', column.slug);
  const listing = ([path, text]: [string, string]): Html =>
    html`<details class="file"><summary>${path}${path === test && ' (the test)'}</summary><pre>${text}</pre></details>`;
  return html`<p>${archive.link('Download the standalone project')}, which needs no flushcheck, and run in it:</p>
    <pre>${command}</pre>
    ${Object.entries(files).map(listing)}`;
}

export function reproductionHtml(finding: Finding | undefined, setting: Setting): Html {
  const { column, scenarioFile } = setting;
  const command = (verb: 'replay' | 'repro'): Html =>
    html`<pre>${commandFor(verb, scenarioFile.name, column)}</pre>`;
  return html`<h3>Reproduce it</h3>
    ${finding && project(finding, setting)}
    <p>${scenarioFile.link('Download the scenario')}, and play it:</p>
    ${command('replay')}
    ${!isExternal(column) && html`<p>Or have it written as a standalone test:</p>${command('repro')}`}`;
}
