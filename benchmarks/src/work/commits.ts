// Durable commits, timed so that they pay for their checkpoints.

import type { SpatialIndex, Store } from '@quoin/core';
import type { Subject } from '../contenders/contender.js';
import type { Meter } from '../harness/meter.js';
import { BOX, type Entries } from '../inputs/data.js';
import { afterUpdates, inParts, newBoxes, shortMoves, type Updates } from '../inputs/updates.js';
import { answerAfterWrites } from './writes.js';

const BATCH = 1000;

/** `count` is how many rows every contender writes in a full run, so that their answers can be compared. */
export const COMMITS = {
  lone: { name: 'lone commit', rows: 1, count: 8000 },
  moves: { name: 'move in a commit of 1,000', rows: BATCH, count: 30_000 },
  inserts: { name: 'row in a commit of 1,000', rows: BATCH, count: 50_000 },
};

const CHECKPOINTS = 3;
/** The moves that a run of checkpoints goes round. */
const DISTINCT_MOVES = 1_000_000;
/** The ids of the new boxes in that run start after those of all the other work. */
const OTHER_NEW_BOXES = COMMITS.lone.count + COMMITS.inserts.count;

type Commit = (rows: Updates) => unknown;

export interface Durable {
  subject: Subject;
  commit: Commit;
  /** Given by a contender whose checkpoints are too far apart to fall in a short run. */
  checkpoint?(): Promise<unknown>;
}

async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The commits that all contenders make. One that gives `checkpoint` has its batches timed by `measureCheckpointCycles`. */
export async function measureCommits(meter: Meter, { subject, commit, checkpoint }: Durable, entries: Entries) {
  const firstId = entries.ids.length;
  const plans: [{ name: string; rows: number; count: number }, (count: number) => Updates][] = [
    [COMMITS.lone, (count) => newBoxes(firstId, count)],
    [COMMITS.moves, (count) => shortMoves(entries, count)],
    [COMMITS.inserts, (count) => newBoxes(firstId + COMMITS.lone.count, count)],
  ];
  let current = entries;
  for (const [{ name, rows, count }, plan] of plans.filter(([{ name }]) => meter.wants(name))) {
    const updates = plan(meter.effort(count));
    const commits = inParts(updates, rows);
    const time = await millisecondsOf(async () => {
      for (const some of commits) await commit(some);
      await checkpoint?.();
    });
    if (checkpoint === undefined || rows === 1) meter.record(name, (1000 * time) / updates.ids.length, 'µs');
    // A contender that rounds its boxes is checked against the exact ones, which must include the earlier work's.
    answerAfterWrites(meter, name, subject, current, updates);
    current = afterUpdates(current, updates);
  }
}

export interface FileIndex {
  store: Store;
  index: SpatialIndex<number>;
  commit: Commit;
}

/** Times batches from the end of one checkpoint to the end of a later one, so that they pay their whole share. */
export async function measureCheckpointCycles(meter: Meter, { store, index, commit }: FileIndex, entries: Entries) {
  const moves = inParts(shortMoves(entries, meter.effort(DISTINCT_MOVES)), BATCH);
  const firstId = entries.ids.length + OTHER_NEW_BOXES;
  const batches: [string, (batch: number) => Updates][] = [
    [COMMITS.moves.name, (batch) => moves[batch % moves.length]],
    [COMMITS.inserts.name, (batch) => newBoxes(firstId + batch * BATCH, BATCH)],
  ];
  const checkpoints = (): number => store.stats().checkpoints as number;
  for (const [name, batchAt] of batches.filter(([name]) => meter.wants(name))) {
    await store.checkpoint();
    const last = checkpoints() + meter.effort(CHECKPOINTS);
    let [time, rows] = [0, 0];
    for (let batch = 0; checkpoints() < last; batch++) {
      const updates = batchAt(batch);
      time += await millisecondsOf(() => commit(updates));
      rows += updates.ids.length;
      requireLastRow(index, updates);
    }
    meter.record(name, (1000 * time) / rows, 'µs');
    meter.record(name, rows, 'rows timed');
  }
  index.check();
}

/** No peer writes this much, so there is no answer to compare with. */
function requireLastRow(index: SpatialIndex<number>, { ids, boxes }: Updates): void {
  const id = ids[ids.length - 1];
  const [found, written] = [String(index.get(id)), String(boxes.subarray(-BOX))];
  if (found !== written) throw new Error(`The store has [${found}] for id ${id}; expected [${written}].`);
}
