import type { IgnoredFix } from '@quoin/moving';
import { counted, type Terminal } from '../terminal.js';

type Reason = IgnoredFix['reason'];

/** Each reason in words, and what would help. */
const REASONS: Record<Reason, [cause: string, advice?: string]> = {
  older: ['older than the one before', '--sort uses them all'],
  expired: ['that had expired by --ttl on arrival', '--sort or --max-ahead may help'],
  ahead: ['dated beyond --max-ahead'],
  speed: ['too fast for --max-speed'],
  accuracy: ['too vague for --max-accuracy'],
  zero: ['at 0, 0, for --ignore-zero'],
};

/** The fixes that one run has ignored. */
export class IgnoredTally {
  private readonly counts = new Map<Reason, { count: number; line: number }>();

  add(reason: Reason, line: number): void {
    const tally = this.counts.get(reason);
    if (tally === undefined) this.counts.set(reason, { count: 1, line });
    else tally.count++;
  }

  /** `sorted` says that the fixes came in order of time, so only a store can have held later ones. */
  report(terminal: Terminal, sorted: boolean): void {
    if (this.counts.size === 0) terminal.note('No fix was ignored.');
    for (const [reason, [cause, advice]] of Object.entries(REASONS)) {
      const tally = this.counts.get(reason as Reason);
      if (tally === undefined) continue;
      const end = advice === undefined ? '' : `; ${sorted ? 'the store has later fixes' : advice}`;
      terminal.warn(`Ignored ${counted(tally.count, 'fix', 'fixes')} ${cause}, first on line ${tally.line}${end}.`);
    }
  }
}
