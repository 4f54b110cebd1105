import { type Collection, Mode } from '@quoin/core/composite';
import type { Lists } from './lists.js';
import { type CurrentRules, decodeRules, encodeRules, type Rules } from './rules.js';

/** The key of the rules. Its lock also stands for the clock. */
const RULES = 0;

/** A tracker's current rules. Every method is a step of an action. */
export class Settings {
  private readonly stored: Collection<Lists>;
  private readonly created: Partial<Rules>;
  private rules = decodeRules(undefined, {});
  private version: number | undefined = undefined;

  constructor(stored: Collection<Lists>, created: Partial<Rules>) {
    this.stored = stored;
    this.created = created;
  }

  /** It takes no lock. The same object comes back until they change. */
  current(): CurrentRules {
    const version = this.stored.watch();
    if (version !== this.version) {
      this.rules = decodeRules(this.stored.contents.get(RULES) as Float64Array | undefined, this.created);
      this.version = version;
    }
    return this.rules;
  }

  /**
   * Every write holds this lock. With a `ttl` or timers it is exclusive, because a write that raises the clock may then
   * change any object.
   */
  lock(mode: Mode.S | Mode.X): void {
    this.stored.lockId(RULES, mode);
  }

  /** The committed rules. */
  read(): CurrentRules {
    this.lock(Mode.S);
    return this.current();
  }

  change(changes: Partial<Rules>): CurrentRules {
    this.stored.put(RULES, encodeRules({ ...this.current(), ...changes }));
    return this.current();
  }
}
