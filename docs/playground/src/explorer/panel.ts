import type { IndexStats } from '@quoin/core';
import { byId, element, field, formatCount } from '../dom.js';
import { DESCRIPTIONS } from './indexes.js';
import type { Answer, Specimen } from './specimen.js';

const LISTED_RESULTS = 10;

const levelName = (level: number): string => (level === 0 ? 'Leaves' : `Level ${level}`);

function levelsOf({ pages }: Specimen): number[] {
  const top = [...pages.values()].reduce((most, page) => Math.max(most, page.level), 0);
  return Array.from({ length: top + 1 }, (_, level) => level);
}

/** Shows the notes, options and legend that apply to this index and data. */
export function showChoice({ choice, data, boxes }: Specimen): void {
  const centres = data.boxes && !boxes && data.credit ? ' This index holds the middle of each segment.' : '';
  byId('about').textContent = DESCRIPTIONS[choice.name];
  byId('credit').textContent = data.credit ? `Data: ${data.credit}.${centres}` : '';
  byId('change').textContent = '';
  byId('count-option').hidden = data.credit !== undefined;
  byId('holey-key').hidden = choice.name !== 'HBTree';
  byId('clipped-key').hidden = !boxes;
  for (const id of ['curve-option', 'order-option', 'curve-key']) byId(id).hidden = choice.name !== 'SFCTree';
}

export function showIndex(specimen: Specimen): void {
  const stats: IndexStats & { layers?: number } = specimen.index.stats();
  const rows = [
    ['Entries', formatCount(stats.size)],
    ['Height', String(stats.height)],
    ['Tree pages', formatCount(specimen.pages.size)],
    ['All pages', formatCount(stats.pages)],
    ['Leaf fill', `${Math.round(100 * stats.fill)}%`],
    ['Memory', `${formatCount(Math.round(stats.bytes / 1024))} KiB`],
  ];
  if (specimen.boxes)
    rows.push(['Clipped boxes', formatCount(specimen.clipped.size)], ['Layers', String(stats.layers)]);
  if (specimen.choice.name === 'HBTree') rows.push(['Holey bricks', formatCount(specimen.holeyBricks.length)]);
  byId('stats').replaceChildren(
    ...rows.flatMap(([name, value]) => [element('dt', '', name), element('dd', '', value)]),
  );

  const select = byId<HTMLSelectElement>('level');
  const chosen = field(byId('tools'), 'level');
  const options = [
    ...levelsOf(specimen).map((level) => new Option(levelName(level), String(level))),
    new Option('All levels', 'all'),
  ];
  select.replaceChildren(...options);
  select.value = options.some(({ value }) => value === chosen) ? chosen : '0';
}

export function showChange(entries: number, { gained, lost }: { gained: number; lost: number }): void {
  const size = entries === 0 ? '' : `Entries ${entries > 0 ? 'added' : 'removed'}: ${formatCount(Math.abs(entries))}. `;
  byId('change').textContent = `${size}New pages: ${gained}. Pages freed: ${lost}.`;
}

function levelRow(name: string, read: number, total: number): HTMLElement {
  const bar = element('i', '');
  bar.style.setProperty('--share', `${(100 * read) / Math.max(total, 1)}%`);
  return element('li', '', element('span', '', name), element('span', '', `${read} of ${formatCount(total)}`), bar);
}

function resultsText({ data }: Specimen, { ids, neighbours }: Answer): string {
  const distance = (value: number) =>
    data.space === 'geographic' ? `${Math.round(value / 1000)} km` : value.toFixed(2);
  const listed = ids.slice(0, LISTED_RESULTS).map((id, i) => {
    const name = data.names?.[id] ?? `#${id}`;
    return neighbours ? `${name} (${distance(neighbours[i].distance)})` : name;
  });
  const more = ids.length > listed.length ? ` and ${formatCount(ids.length - listed.length)} more` : '';
  return listed.length === 0 ? 'None.' : listed.join(', ') + more;
}

export function showAnswer(specimen: Specimen, call: string, answer: Answer): void {
  const { pagesRead } = answer;
  const rows = levelsOf(specimen).map((level) => {
    const pages = [...specimen.pages.values()].filter((page) => page.level === level);
    return levelRow(levelName(level), pages.filter((page) => pagesRead.has(page.number)).length, pages.length);
  });
  rows.reverse();
  const unmapped = [...pagesRead].filter((page) => !specimen.pages.has(page)).length;
  if (unmapped > 0) rows.push(element('li', '', element('span', '', 'Pages with no region'), String(unmapped)));
  byId('levels').replaceChildren(...rows);
  byId('call').textContent = call;
  byId('found').textContent = formatCount(answer.ids.length);
  byId('pages-read').textContent = formatCount(pagesRead.size);
  byId('results').textContent = resultsText(specimen, answer);
}
