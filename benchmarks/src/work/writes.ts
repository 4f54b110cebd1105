import { boxesAround, centersOf } from '@quoin/datasets';
import type { Subject } from '../contenders/contender.js';
import type { Meter } from '../harness/meter.js';
import { BOX, type Entries } from '../inputs/data.js';
import { afterUpdates, jumps, newBoxes, shortMoves, sliceUpdates, type Updates } from '../inputs/updates.js';
import { countingPages, digestWindows, type Work } from './queries.js';

const ROUNDS = 20;
const MOVES_A_ROUND = 8000;
const MOST_PROBES = 2000;

/** Records what the subject finds at a sample of the places written to. A write that it lost or misplaced shows there. */
export function answerAfterWrites(meter: Meter, work: string, subject: Subject, entries: Entries, updates: Updates) {
  const count = Math.min(MOST_PROBES, updates.ids.length);
  const sample = (i: number) => BOX * Math.floor((Math.floor(i / BOX) * updates.ids.length) / count) + (i % BOX);
  const written = new Float64Array(BOX * count).map((_, i) => updates.boxes[sample(i)]);
  const exact = subject.approximate ? afterUpdates(entries, updates).boxes : undefined;
  meter.answer(work, digestWindows(subject, boxesAround(centersOf(written)), exact));
}

export interface NewBoxes {
  name: string;
  firstId: number;
  rounds: number;
  /** Boxes in a round of a full run. */
  count: number;
}

/** Times `write` on one round of new boxes after another, and records the answers afterward. */
export async function measureInserts(
  meter: Meter,
  subject: Subject,
  entries: Entries,
  { name, firstId, rounds, count: fullCount }: NewBoxes,
  write: (round: Updates) => unknown,
): Promise<void> {
  if (!meter.wants(name)) return;
  const count = meter.effort(fullCount);
  const updates = newBoxes(firstId, rounds * count);
  await meter.rounds(name, rounds, count, (round) => write(sliceUpdates(updates, round * count, count)));
  answerAfterWrites(meter, name, subject, entries, updates);
}

function moveWork(name: string, plan: (entries: Entries, count: number) => Updates): Work {
  return {
    name,
    async measure(meter, subject, entries) {
      const { set } = subject;
      if (!set) return;
      const count = meter.effort(MOVES_A_ROUND);
      const all = plan(entries, (ROUNDS + 1) * count);
      await countingPages(meter, subject, name, count, () => set(sliceUpdates(all, 0, count)));
      await meter.rounds(name, ROUNDS, count, (round) => set(sliceUpdates(all, (round + 1) * count, count)));
      answerAfterWrites(meter, name, subject, entries, all);
    },
  };
}

export const shortMove = moveWork('short move', shortMoves);
export const jump = moveWork('jump', jumps);
