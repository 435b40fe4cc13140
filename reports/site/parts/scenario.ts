import type { Scenario } from '../../../scenario/format.js';
import type { Finding } from '../../results/format.js';
import { mappingLines } from '../../text/mapping.js';
import { givenLines, stepLines } from '../../text/scenario.js';
import { type Html, html } from '../html.js';
import type { Download } from './downloads.js';

function lines(texts: string[]): Html {
  return html`<ul class="code">${texts.map((text) => html`<li>${text}</li>`)}</ul>`;
}

interface Notes {
  /** Repeated here, since a link to a cell scrolls the heading of the page out of sight. */
  heading?: string;
  /** The step at which a finding showed. */
  shownAt?: number;
  /** For a page with several scenarios. */
  id?: string;
}

export function scenarioHtml(
  scenario: Scenario,
  file: Download,
  { heading, shownAt, id = '_scenario' }: Notes,
): Html {
  const given = givenLines(scenario);
  const step = (text: string, index: number): Html =>
    html`<li>${text}${index === shownAt && html` <em>← goes wrong here</em>`}</li>`;
  return html`<section class="scenario" id="${id}">
    <h2>Scenario</h2>
    ${heading && html`<p>${heading}</p>`}
    ${scenario.description && html`<p>${scenario.description}</p>`}
    <h3>Mapping</h3>
    ${lines(mappingLines(scenario.mapping))}
    <h3>Stored beforehand</h3>
    ${given.length > 0 ? lines(given) : html`<p class="quiet">Nothing.</p>`}
    <h3>Steps</h3>
    <ol class="code">${stepLines(scenario).map(step)}</ol>
    <p>${file.link('Download the scenario')}</p>
  </section>`;
}

/** The steps come first, since they are short and hold the trigger. */
export function listingHtml(
  { mapping, steps }: NonNullable<Finding['listing']>,
  scenario: Scenario,
  file: Download,
): Html {
  const given = givenLines(scenario);
  return html`<section class="scenario" id="_scenario">
    <h2>The program</h2>
    <pre>${steps}</pre>
    <h3>Stored beforehand</h3>
    ${given.length > 0 ? lines(given) : html`<p class="quiet">Nothing.</p>`}
    <h3>Entities</h3>
    <pre>${mapping}</pre>
    <p>${file.link('Download the scenario')}</p>
  </section>`;
}
