import type { AnyId } from '@quoin/core/composite';
import { Fix } from '../fixes/fix.js';
import type { Cause, Event } from './events/events.js';
import type { Fences } from './fences/fences.js';
import { type CurrentRules, decodeRules } from './rules.js';
import type { IgnoredFix, IgnoredReason } from './types.js';

export type Ignored = IgnoredFix<AnyId>;

// Events are not made by literals. Once those of one large batch have survived a collection, V8 puts all that a literal
// makes in the old generation, which doubles the cost of a move.

function fillEvent(
  this: Event,
  type: Event['type'],
  object: AnyId,
  fence: AnyId,
  at: Float64Array,
  cause: Cause,
): void {
  this.seq = 0;
  this.type = type;
  this.object = object;
  this.fence = fence;
  this.time = at[Fix.Time];
  this.cause = cause;
}

/** What it makes is a plain object. */
const PlainEvent = /* @__PURE__ */ Object.assign(fillEvent, { prototype: Object.prototype }) as unknown as new (
  ...args: Parameters<typeof fillEvent>
) => Event;

function pointOf(at: Float64Array): number[] {
  const point = new Array<number>(2);
  point[0] = at[Fix.X];
  point[1] = at[Fix.Y];
  return point;
}

/** What the running write has caused outside the pages. An action may be run again, so each run calls `begin`. */
export class Outcome {
  events: Event[] = [];
  ignored: Ignored[] | undefined = undefined;
  /** The greatest time seen. */
  now = -Infinity;
  rules = decodeRules(undefined, {});
  systemClock: () => number = () => Date.now();
  private systemTime = Number.NaN;
  private readonly fences: Fences;

  constructor(fences: Fences) {
    this.fences = fences;
  }

  /** The caller sets `now`. */
  begin(rules: CurrentRules): void {
    this.events = [];
    this.ignored = undefined;
    this.rules = rules;
    this.systemTime = Number.NaN;
  }

  /** The system clock. It is read once for a write, so the undated fixes of a batch have one time. */
  get present(): number {
    if (Number.isNaN(this.systemTime)) this.systemTime = this.systemClock();
    return this.systemTime;
  }

  /** `at` is the object's position, and the time of the event. */
  emit(type: Event['type'], object: AnyId, handle: number, at: Float64Array, cause: Cause): Event {
    const fence = this.fences.idOf(handle);
    const event = new PlainEvent(type, object, fence, at, cause);
    if (this.rules.positions) event.point = pointOf(at);
    this.events.push(event);
    return event;
  }

  ignore(id: AnyId, fix: Float64Array, reason: IgnoredReason): void {
    this.ignored ??= [];
    this.ignored.push({ id, point: [fix[Fix.X], fix[Fix.Y]], time: fix[Fix.Time], reason });
  }
}
