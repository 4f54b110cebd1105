import { HEARTBEAT_MS, type Heartbeat, type Holding, heartbeatIn } from '../protocol/heartbeats.js';
import type { Context } from './context.js';

/** A node counts as dead after this many heartbeats of ours with none of its own: 4 s. */
const MISSED_BEATS = 8;

const readyIn = ({ holdings }: Heartbeat): string => holdings.map(({ partition, ready }) => ready && partition).join();

/**
 * Sends this node's heartbeats and hears the others'. Time passes only when one of its own comes back, so a node that
 * has been paused or cut off does not take all the others for dead.
 */
export class Peers {
  private readonly context: Context;
  private readonly node: string;
  private readonly holdings: () => Holding[];
  private readonly heard = new Map<string, { beat: Heartbeat; at: number }>();
  private readonly timer: NodeJS.Timeout;
  private echoes = 0;
  private due = true;
  private leaving = false;

  constructor(context: Context, node: string, holdings: () => Holding[], changed: () => void) {
    this.context = context;
    this.node = node;
    this.holdings = holdings;
    context.link.listen(context.names.heartbeats, ({ data }) => {
      const beat = heartbeatIn(data, context.settings);
      if (beat === undefined) return context.warn(`Skipped a malformed message on ${context.names.heartbeats}.`);
      const before = this.heard.get(beat.node)?.beat;
      this.hear(beat);
      // With many nodes, most heartbeats have no news that cannot wait for our own next one.
      if (before === undefined || beat.leaving || readyIn(before) !== readyIn(beat)) changed();
    });
    this.timer = setInterval(() => {
      this.due = true;
      this.beat();
    }, HEARTBEAT_MS);
    this.beat();
  }

  /** The latest heartbeats of the living nodes, this one's too. */
  get beats(): Heartbeat[] {
    return [this.own(), ...Array.from(this.heard.values(), ({ beat }) => beat)];
  }

  beat(): void {
    this.context.link.tell(this.context.names.heartbeats, JSON.stringify(this.own()));
  }

  leave(): void {
    clearInterval(this.timer);
    this.leaving = true;
    this.beat();
  }

  private own(): Heartbeat {
    return { cluster: this.context.settings.id, node: this.node, leaving: this.leaving, holdings: this.holdings() };
  }

  private hear(beat: Heartbeat): void {
    const { heard, context } = this;
    if (beat.node === this.node) {
      if (this.due) this.echoes++;
      this.due = false;
      for (const [node, { at }] of heard) {
        if (this.echoes - at > MISSED_BEATS && heard.delete(node)) context.inform(`Node ${node} has gone silent.`);
      }
    } else if (beat.leaving) {
      if (heard.delete(beat.node)) context.inform(`Node ${beat.node} has left.`);
    } else {
      const known = heard.has(beat.node);
      heard.set(beat.node, { beat, at: this.echoes });
      if (known) return;
      context.inform(`Node ${beat.node} is up.`);
      this.beat();
    }
  }
}
