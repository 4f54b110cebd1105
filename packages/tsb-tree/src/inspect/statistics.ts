import { Head } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { visitPages, visitVersions } from '../query/versions.js';

/** The shape of the time-split B-trees behind a versioned collection. */
export interface HistoryStats {
  /** The versions that are kept, the live ones included. A delete is not one. */
  versions: number;
  /** How many times a version is stored, on average. A time split copies the live ones. */
  copies: number;
  /** The share of the current leaves that live versions take, from 0 to 1. */
  fill: number;
  height: number;
  currentPages: number;
  historyPages: number;
}

/** The first of the trees has every version. */
export function statisticsOf(trees: readonly Tree[]): HistoryStats {
  const { horizon, segment } = trees[0].timeline;
  const stats = { versions: 0, copies: 0, fill: 0, height: 0, currentPages: 0, historyPages: 0 };
  let stored = 0;
  let live = 0;
  let room = 0;
  visitVersions(trees[0], horizon, () => stats.versions++);
  for (const tree of trees) {
    visitPages(tree, horizon, (at, current) => {
      const { i32 } = segment;
      stats[current ? 'currentPages' : 'historyPages']++;
      stats.height = Math.max(stats.height, i32[at + Head.Level] + 1);
      if (i32[at + Head.Level] > 0 || tree !== trees[0]) return;
      stored += i32[at + Head.Count];
      live += i32[at + Head.Live];
      if (current) room += tree.leafRoom;
    });
  }
  return { ...stats, copies: stored / (stats.versions || 1), fill: live / (room || 1) };
}
