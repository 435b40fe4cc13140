import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { readResults, report } from '../api/index.js';
import { SUITES } from '../suites/registry.js';
import { ROOT, scratch } from './cli.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

function anchorsOf(file) {
  const headings = [...read(file).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it.each(pages)('%s links only to files and headings that exist', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it.each(['matrices/nightly.yaml', 'published/matrix.yaml'])('%s names every suite', (file) => {
  const named = [...read(file).matchAll(/^ {2}- ([a-z-]+)/gm)].map(([, name]) => name);
  expect(named).toEqual(expect.arrayContaining(SUITES.map(({ name }) => name)));
});

it('publishes the table that the published results give', () => {
  const folder = scratch();
  report([readResults(join(ROOT, 'published'))], folder);
  expect(readFileSync(join(folder, 'table.md'), 'utf8')).toBe(read('published/table.md'));
});

it("takes the README's excerpt from the published table", () => {
  const [padded] = /^\| Behaviour .*\n(\|.*\n)+/m.exec(read('README.md'));
  const excerpt = padded.replace(/ +/g, ' ').replace(/-{3,}/g, '---').trim().split('\n');
  expect(excerpt.length).toBeGreaterThan(3);
  expect(read('published/table.md').split('\n')).toEqual(expect.arrayContaining(excerpt));
});
