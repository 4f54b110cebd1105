// Which measurements the overview compares. A suite with a peer gets into the chart by a line here.

/** All the figures in which one contender of ours and one peer did some kind of work. Each figure is a cost. */
export interface Comparison {
  /** Contenders by name. A name also stands for itself followed by "loaded" or "inserted". */
  ours: string;
  peer: string;
  /** The names of the work. That of an index which was built by insertion is followed by " by inserts". */
  work: RegExp;
  /** Ids of the report's sections. Default: those of `GENERAL`. */
  sections?: string[];
  /** The names of the data sets. Default: all. */
  data?: RegExp;
  /** Follows "ours vs peer", where that would not say enough. */
  detail?: string;
}

/** The suites that measure the indexes in memory, on ordinary data. */
export const GENERAL = ['everyday', 'zr-tree', 'hb-tree', 'sfc-tree', 'moving', 'compare'];

const SEARCH = /^(search|search after set|point query|[\d.]+% (window|circle))( by inserts)?$/;
const NEAREST = /^\d+ nearest/;
const LOAD = /^(load|build)$/;
const INSERT = /^(set|build by inserts)$/;
const MOVE = /^(short move|jump|frame|move with events)$/;
const MEMORY = /^memory( by inserts)?$/;
const TIMED = /^(?!memory)/;

/** The suite's other data is nine huge outlines, on which the peers take thousands of times as long. */
const COUNTIES = /counties/;

const pairs = (work: RegExp, ...names: [ours: string, peer: string][]): Comparison[] =>
  names.map(([ours, peer]) => ({ ours, peer, work }));

const inSection = (section: string, comparisons: Comparison[]): Comparison[] =>
  comparisons.map((comparison) => ({ ...comparison, sections: [section] }));

const besideSqlite = (section: string, ours: string, ...kinds: [detail: string, work: RegExp, data?: RegExp][]) =>
  inSection(
    section,
    kinds.map(([detail, work, data]) => ({ ours, peer: 'SQLite', work, data, detail })),
  );

const onDisk = (data: RegExp): Comparison[] =>
  besideSqlite(
    'durable',
    'file store',
    ['batches', /in a commit of/, data],
    ['lone commits', /^lone commit$/, data],
    ['search', SEARCH, data],
  );

/** By kind of work, in the chart's order. */
export const HEADLINES: Record<string, Comparison[]> = {
  Search: pairs(SEARCH, ['ZRTree', 'rbush'], ['ZRTree', 'flatbush'], ['HBTree', 'kdbush']),
  Nearest: pairs(NEAREST, ['ZRTree', 'rbush'], ['ZRTree', 'flatbush'], ['HBTree', 'flatbush']),
  'Bulk load': pairs(LOAD, ['ZRTree', 'rbush'], ['ZRTree', 'flatbush'], ['HBTree', 'kdbush']),
  Insert: pairs(INSERT, ['ZRTree', 'rbush'], ['HBTree', 'rbush']),
  Move: pairs(MOVE, ['ZRTree', 'rbush'], ['SFCTree', 'rbush']),
  Memory: [
    ...pairs(MEMORY, ['ZRTree', 'rbush'], ['ZRTree', 'flatbush'], ['HBTree', 'kdbush']),
    ...inSection('drop-in', pairs(MEMORY, ['drop-in', 'rbush'])),
  ],
  Geofencing: [
    { ours: 'Tracker', peer: 'rbush', work: MOVE, detail: 'small fleet' },
    { ours: 'Tracker, sfc', peer: 'two rbush trees', work: MOVE, detail: 'large fleet' },
  ],
  'On disk': onDisk(/^(?!.*quarter)/),
  'Disk, ¼ cached': onDisk(/quarter/),
  'Track history': besideSqlite(
    'history',
    'Tracker',
    ['storing', /in a commit of/],
    ['queries', /^(search|an hour)/],
    ['disk', /^disk/],
  ),
  GeoJSON: inSection('features', [
    { ours: 'FeatureIndex', peer: 'which-polygon', work: /^at$/, data: COUNTIES },
    { ours: 'FeatureIndex', peer: 'which-polygon', work: /load/, detail: 'load' },
    { ours: 'FeatureIndex', peer: 'flatbush + turf', work: /^(search|nearest)$/, data: COUNTIES },
  ]),
  'rbush’s API': inSection('drop-in', pairs(TIMED, ['drop-in', 'rbush'])),
  'Awkward data': inSection('cliffs', pairs(TIMED, ['ZRTree', 'rbush'], ['HBTree', 'rbush'], ['SFCTree', 'rbush'])),
  Import: pairs(/^import$/, ['ZRTree', 'rbush']),
};
