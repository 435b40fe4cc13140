import { LABELS, LOSS_MEANING, type Mark, MEANINGS } from '../../digest/marks.js';
import { type Html, html } from '../html.js';

export const LOSS = html`<strong class="loss">loses data</strong>`;

export function markHtml({ label, losesData, isDocumented, isDisputed }: Mark): Html {
  const remark = (isDocumented && 'documented') || (isDisputed && 'disputed');
  return html`<span class="mark ${label}">${label}</span>${remark && html` <span class="quiet">${remark}</span>`}${losesData && html` ${LOSS}`}`;
}

export function legend(): Html {
  return html`<dl class="legend">
    ${LABELS.map((label) => html`<dt>${markHtml({ label, losesData: false })}</dt><dd>${MEANINGS[label]}</dd>`)}
    <dt>${LOSS}</dt><dd>${LOSS_MEANING}</dd>
  </dl>`;
}
