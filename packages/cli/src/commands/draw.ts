import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Region } from '@quoin/core';
import { misuse } from '../failures.js';
import type { Command } from '../flags.js';
import { chooseIndex, type Layer, NAME_FLAGS, openLayer } from '../layers.js';
import { type Drawing, flatten, renderSvg } from '../output/svg.js';
import { withExistingStore } from '../stores.js';
import { counted } from '../terminal.js';

/** More marks than this make a picture slow to open, and no clearer. */
const MAX_ENTRIES = 20_000;

function regionsAt(layer: Layer, level: number | undefined): Region[] {
  const all = [...layer.index.regions()];
  const chosen = all.filter((region) => level === undefined || region.level === level);
  if (chosen.length > 0 || all.length === 0) return chosen;
  throw misuse(`--level is ${level}, but the top level is ${all.reduce((top, one) => Math.max(top, one.level), 0)}.`);
}

function drawingOf(layer: Layer, level: number | undefined, most: number): Drawing {
  const { index, name, type, space, dimensions } = layer;
  const { size } = index;
  const entries: number[][] = [];
  let bounds: number[] | undefined;
  let seen = 0;
  for (const stored of index.values()) {
    const box = layer.boxes ? stored : [...stored, ...stored];
    for (const piece of flatten(box)) {
      bounds = piece.map((value, i) => (i < 2 ? Math.min : Math.max)(value, bounds?.[i] ?? value));
    }
    if (entries.length * size < ++seen * most) entries.push(box);
  }
  const remarks = [
    entries.length < size && `${entries.length.toLocaleString('en-US')} of the entries are shown`,
    dimensions > 2 && `the first 2 of ${dimensions} dimensions`,
    bounds?.map((value) => Number(value.toPrecision(7))).join(', '),
  ];
  return {
    title: `${name}: ${type}, ${counted(size, 'entry', 'entries')}`,
    remark: remarks.filter(Boolean).join(' · '),
    geographic: space === 'geographic',
    bounds: bounds ?? [0, 0, 0, 0],
    entries,
    regions: size === 0 ? [] : regionsAt(layer, level),
  };
}

export const draw: Command = {
  operand: 'PATH',
  usage: '[-o FILE]',
  summary: "Draws an index's pages and entries as SVG.",
  flags: {
    output: { short: 'o', value: 'FILE', help: 'Where to write the picture (default: standard output)' },
    level: { value: 'N', help: 'Draw only the pages of this level; the leaves are level 0' },
    entries: { value: 'N', help: `Draw at most this many entries (default: ${MAX_ENTRIES})` },
    ...NAME_FLAGS,
  },
  examples: ['quoin draw city.quoin -o tree.svg', 'quoin draw city.quoin --level 0 --entries 0 -o leaves.svg'],
  async run(path, flags, terminal) {
    const output = flags.text('output') ?? '-';
    if (/^\.(png|jpe?g|pdf|gif|webp)$/i.test(extname(output)))
      throw misuse(`The picture is SVG, so ${output} is misnamed.`);
    const level = flags.count('level');
    const most = flags.count('entries') ?? MAX_ENTRIES;
    const svg = await withExistingStore(path, async (store) =>
      renderSvg(drawingOf(await openLayer(store, chooseIndex(store, flags.text('name'))), level, most)),
    );
    if (output === '-') return terminal.print(svg);
    await writeFile(output, svg);
    terminal.note(`Wrote ${output}.`);
  },
};
