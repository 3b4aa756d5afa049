import { html, type Content, type Html } from './html.js';
import { STYLE } from './style.js';

export interface Headline {
  label: string;
  value: string;
  detail?: string;
}

const COLOUR_COUNT = 10;

/** The class that gives a brand its colour, by its rank. */
export const colourOf = (rank: number) => `c${rank % COLOUR_COUNT}`;

/** A whole page. Its policy lets nothing run and nothing load, should markup ever slip through. */
export function page(kind: string, title: string, facts: string[], body: Content, footer: Content): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        />
        <title>${title} · ${kind}</title>
        ${STYLE}
      </head>
      <body>
        <header>
          <p class="kind"><b>Sightline</b> ${kind}</p>
          <h1><bdi>${title}</bdi></h1>
          <p class="facts">${facts.join(' · ')}</p>
        </header>
        <main>${body}</main>
        <footer>${footer}</footer>
      </body>
    </html>`.text;
}

export function section(title: string, lead: Content, body: Content): Html {
  return html`<section>
    <h2>${title}</h2>
    ${lead && html`<p class="lead">${lead}</p>`}${body}
  </section>`;
}

export function headlines(items: Headline[]): Html {
  const cards = items.map(
    ({ label, value, detail }) =>
      html`<div>
        <dt>${label}</dt>
        <dd class="${value.length > 16 && 'long'}"><bdi>${value}</bdi></dd>
        <dd class="detail">${detail}</dd>
      </div>`,
  );
  return html`<dl class="headlines">${cards}</dl>`;
}

export function notice(content: Content): Html {
  return html`<p class="notice">${content}</p>`;
}

/** The first cell of each row heads it. The first `textColumns` are set left, and the figures after them right. */
export function table(headings: Content[], rows: Content[][], textColumns = 1): Html {
  const align = (column: number) => column < textColumns && html` class="text"`;
  const cell = (content: Content, column: number) =>
    column === 0 ? html`<th scope="row">${content}</th>` : html`<td${align(column)}>${content}</td>`;
  return html`<div class="scroll">
    <table style="--figures:${Math.max(headings.length - 1, 4)}">
      <thead>
        <tr>
          ${headings.map((heading, column) => html`<th scope="col" ${align(column)}>${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map(cell)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

export function brandLabel(name: string, rank: number): Html {
  return html`<span class="brand ${colourOf(rank)}"><bdi>${name}</bdi></span>`;
}

export function chips(names: string[]): Html {
  return html`<ul class="chips">
    ${names.map((name) => html`<li><bdi>${name}</bdi></li>`)}
  </ul>`;
}

export function glossary(terms: { label: string; meaning: string }[]): Html {
  const lines = terms.map(
    ({ label, meaning }) =>
      html`<div>
        <dt>${label}</dt>
        <dd>${meaning}</dd>
      </div>`,
  );
  return section('How to read the figures', '', html`<dl class="glossary">${lines}</dl>`);
}
