import type { TrackerEvent } from '@quoin/moving';
import { boxAround, holds, type XY } from '../boxes.js';
import type { Pen } from '../canvas/pen.js';
import { type Drag, type Scene, Stage } from '../canvas/stage.js';
import { byId, element, field, formatCount } from '../dom.js';
import { drawPast, drawRoads, drawTown, type Ripple } from './drawing.js';
import { BOUNDS, type Fence, type Sighting, Town } from './town.js';

const LISTED_EVENTS = 50;
const RIPPLE_SECONDS = 0.9;
/** After a stall the vans go on from where they were, instead of jumping. */
const MAX_FRAME_SECONDS = 0.1;
/** How far outside a fence it can still be grabbed, as the thinnest has no inside to speak of. */
const GRIP = 2;

function eventRow({ seq, object, type, fence }: TrackerEvent<string>): HTMLElement {
  const cells = [element('span', '', String(seq)), element('span', '', object), element('b', type, type)];
  return element('li', '', ...cells, element('span', '', fence));
}

/** The Fleet view: drives the town, and lists what its tracker reports. */
export class FleetView implements Scene {
  private readonly setup = byId<HTMLFormElement>('fleet-setup');
  private readonly stage = new Stage(byId('fleet-stage'), this);
  private readonly slider = byId<HTMLInputElement>('moment');
  private town!: Town;
  /** The vans at the slider's moment, unless that is the present. */
  private past: Sighting[] | undefined;
  private ripples: Ripple[] = [];
  private shown = false;
  private paused = matchMedia('(prefers-reduced-motion: reduce)').matches;
  private frame = 0;

  constructor() {
    this.stage.camera.frame(BOUNDS);
    this.restart();
    this.setup.addEventListener('change', ({ target }) => {
      if (target instanceof HTMLSelectElement) this.restart();
      this.stage.redrawForeground();
    });
    byId('pause').addEventListener('click', () => {
      this.paused = !this.paused;
      this.lookBack(1);
    });
    this.slider.addEventListener('input', () => {
      this.paused = true;
      this.lookBack(this.slider.valueAsNumber);
    });
  }

  setShown(shown: boolean): void {
    this.shown = shown;
    this.run();
  }

  drawBackground(pen: Pen): void {
    drawRoads(pen);
  }

  drawForeground(pen: Pen): void {
    if (this.past === undefined) drawTown(pen, this.town, this.chosen, this.ripples);
    else drawPast(pen, this.past);
  }

  press(start: XY): Drag | undefined {
    const fence = this.town.fences.findLast(
      ({ form, center, reach }) =>
        form !== 'escort' && holds(boxAround(center, reach[0] + GRIP, reach[1] + GRIP), start),
    );
    if (fence === undefined || this.past !== undefined) return undefined;
    (this.setup.elements.namedItem('fence') as RadioNodeList).value = fence.id;
    this.stage.redrawForeground();
    const offset = [fence.center[0] - start[0], fence.center[1] - start[1]];
    return ([x, y]) => this.nudge([x + offset[0] - fence.center[0], y + offset[1] - fence.center[1]]);
  }

  nudge(step: XY): void {
    if (this.past !== undefined) return;
    this.report(this.town.shift(this.chosen, step));
    this.stage.redrawForeground();
  }

  private get chosen(): Fence {
    const id = field(this.setup, 'fence');
    return this.town.fences.find((fence) => fence.id === id) as Fence;
  }

  private restart(): void {
    this.town = new Town(Number(field(this.setup, 'vehicles')));
    byId('events').replaceChildren();
    byId('event-count').textContent = '0';
    for (const label of byId('fences').querySelectorAll('label')) label.remove();
    for (const [i, { id }] of this.town.fences.entries()) {
      const radio = Object.assign(element('input', ''), { type: 'radio', name: 'fence', value: id, checked: i === 0 });
      byId('fences').append(element('label', '', radio, id, Object.assign(element('b', ''), { id: `members-${id}` })));
    }
    this.report(this.town.advance(0));
    this.ripples = [];
    this.lookBack(1);
  }

  /** Shows the moment that lies a share of the way from the earliest that is kept to the present. */
  private lookBack(share: number): void {
    const { horizon, time } = this.town;
    const moment = horizon + share * (time - horizon);
    this.past = share < 1 ? this.town.vansAt(moment) : undefined;
    this.slider.valueAsNumber = share;
    byId('moment-text').textContent = this.past
      ? `${((time - moment) / 1000).toFixed(1)} s ago: ${formatCount(this.past.length)} vans`
      : 'Now. Slide back to see where the vans were.';
    this.stage.redrawForeground();
    this.run();
  }

  private run(): void {
    byId('pause').textContent = this.paused ? 'Play' : 'Pause';
    cancelAnimationFrame(this.frame);
    if (this.paused || !this.shown) return;
    let last: number | undefined;
    const tick = (now: number): void => {
      const seconds = Math.min((now - (last ?? now)) / 1000, MAX_FRAME_SECONDS);
      last = now;
      for (const ripple of this.ripples) ripple.age += seconds / RIPPLE_SECONDS;
      this.ripples = this.ripples.filter(({ age }) => age < 1);
      this.report(this.town.advance(seconds * Number(field(this.setup, 'speed'))));
      this.stage.draw();
      this.frame = requestAnimationFrame(tick);
    };
    this.frame = requestAnimationFrame(tick);
  }

  private report(events: TrackerEvent<string>[]): void {
    const { tracker, fences, fixes } = this.town;
    const list = byId('events');
    for (const event of events.slice(-LISTED_EVENTS)) {
      list.prepend(eventRow(event));
      byId('event-count').textContent = formatCount(event.seq);
      if (!this.paused) this.ripples.push({ type: event.type, point: tracker.objects.get(event.object) as XY, age: 0 });
    }
    while (list.children.length > LISTED_EVENTS) list.lastElementChild?.remove();
    byId('fix-count').textContent = formatCount(fixes);
    for (const { id } of fences) byId(`members-${id}`).textContent = formatCount(tracker.members(id).length);
  }
}
