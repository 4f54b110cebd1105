import type { NearHit } from '@quoin/features';
import { centerOf, clamp, clampPoint, type XY } from '../boxes.js';
import type { Pen } from '../canvas/pen.js';
import { type Drag, type Scene, Stage } from '../canvas/stage.js';
import { byId, element, formatCount } from '../dom.js';
import { Atlas, type Lookup, type ShapeSet } from './atlas.js';
import { drawAtlas, drawLookup } from './drawing.js';

const CHICAGO: XY = [-87.63, 41.88];
const LISTED_HITS = 5;
const LISTED_PROPERTIES = 12;
const LONGEST_VALUE = 200;
const ZOOM_KEYS: Record<string, number> = { '+': 1.5, '=': 1.5, '-': 1 / 1.5 };

function hitCard({ id, properties, distance }: NearHit, geographic: boolean): HTMLElement {
  const length = !geographic
    ? distance.toPrecision(4)
    : distance < 1e4
      ? `${formatCount(Math.round(distance))} m`
      : `${formatCount(Math.round(distance / 1000))} km`;
  const rows = Object.entries(properties ?? {})
    .slice(0, LISTED_PROPERTIES)
    .flatMap(([name, value]) => [
      element('dt', '', name.slice(0, LONGEST_VALUE)),
      element('dd', '', (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, LONGEST_VALUE)),
    ]);
  const title =
    distance === 0 ? element('b', 'read', `#${id}`) : element('b', 'fresh', `#${id} is nearest, at ${length}`);
  return element('li', '', title, element('dl', '', ...rows));
}

async function countries(): Promise<ShapeSet> {
  const { default: data } = await import('real-data:countries');
  return { features: data.features, space: 'geographic', remark: `Data: ${data.credit}.` };
}

async function opened(file: File): Promise<ShapeSet> {
  const { MAX_FILE_BYTES, readUserFile } = await import('./user-file.js');
  if (file.size > MAX_FILE_BYTES) throw new Error(`It is over this page's limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
  return readUserFile(file.name, new Uint8Array(await file.arrayBuffer()));
}

/** The Shapes view: asks a `FeatureIndex` which shapes hold a point, among the countries or in the user's own file. */
export class ShapesView implements Scene {
  private readonly setup = byId<HTMLFormElement>('shapes-setup');
  private readonly stage = new Stage(byId('shapes-stage'), this);
  private shown: { atlas: Atlas; point: XY; lookup: Lookup } | undefined;
  /** Counts the requests for data, so that a slow one does not replace a later one. */
  private requests = 0;

  constructor() {
    const { host, camera } = this.stage;
    const picker = byId<HTMLInputElement>('shapes-file');
    picker.addEventListener('change', () => {
      if (picker.files?.length) void this.open(picker.files[0]);
      picker.value = '';
    });
    byId('shapes-countries').addEventListener('click', () => this.show('the countries', countries(), CHICAGO));
    const zoom = (factor: number, anchor: XY): void => {
      camera.zoomBy(factor, anchor);
      this.stage.redrawAll();
    };
    const wheel = (event: WheelEvent): void => {
      event.preventDefault();
      zoom(1.5 ** (-event.deltaY / 200), this.stage.pointOf(event));
    };
    host.addEventListener('wheel', wheel, { passive: false });
    host.addEventListener('keydown', ({ key }) => {
      if (key in ZOOM_KEYS && this.shown) zoom(ZOOM_KEYS[key], this.shown.point);
    });
  }

  /** The countries are fetched when the view is first seen. */
  setShown(shown: boolean): void {
    if (shown && this.requests === 0) void this.show('the countries', countries(), CHICAGO);
  }

  open(file: File): Promise<void> {
    return this.show(file.name, opened(file));
  }

  drawBackground(pen: Pen): void {
    if (this.shown) drawAtlas(pen, this.shown.atlas);
  }

  drawForeground(pen: Pen): void {
    if (this.shown) drawLookup(pen, this.shown.atlas, this.shown.point, this.shown.lookup);
  }

  press(start: XY): Drag {
    const drag: Drag = (point) => this.shown && this.ask(this.shown.atlas, point);
    drag(start);
    return drag;
  }

  nudge([dx, dy]: XY): void {
    if (this.shown) this.ask(this.shown.atlas, [this.shown.point[0] + dx, this.shown.point[1] + dy]);
  }

  /** Data that is refused leaves the map as it was. */
  private async show(name: string, loading: Promise<ShapeSet>, start?: XY): Promise<void> {
    const request = ++this.requests;
    const problem = byId('shapes-problem');
    this.setup.ariaBusy = 'true';
    try {
      const set = await loading;
      if (request !== this.requests) return;
      const atlas = new Atlas(set);
      const { bounds } = atlas;
      const squeeze = Math.max(Math.cos((centerOf(bounds)[1] * Math.PI) / 180), 0.2);
      this.stage.camera.frame(bounds, set.space === 'geographic' ? squeeze : 1);
      byId('shapes-source').textContent = `${set.remark} Features: ${formatCount(set.features.length)}.`;
      problem.textContent = '';
      this.ask(atlas, start ?? centerOf(bounds));
      this.stage.redrawAll();
    } catch (error) {
      if (request === this.requests) problem.textContent = `Cannot show ${name}. ${(error as Error).message}`;
    } finally {
      if (request === this.requests) this.setup.ariaBusy = 'false';
    }
  }

  private ask(atlas: Atlas, given: XY): void {
    const { bounds, space } = atlas;
    // The point is rounded to what is printed, at a step that the eye cannot see even when zoomed in.
    const digits = clamp(5 - Math.floor(Math.log10(bounds[2] - bounds[0])), 0, 20);
    const point = clampPoint(
      given.map((value) => Number(value.toFixed(digits))),
      bounds,
    );
    const lookup = atlas.lookUp(point);
    this.shown = { atlas, point, lookup };
    const argument = `([${point.join(', ')}])`;
    byId('shapes-call').textContent = `index.at${argument}${lookup.holding > 0 ? '' : `\nindex.nearest${argument}`}`;
    byId('shapes-found').textContent = formatCount(lookup.holding);
    byId('shapes-boxes').textContent = formatCount(lookup.byBox.length);
    const cards = lookup.hits.slice(0, LISTED_HITS).map((hit) => hitCard(hit, space === 'geographic'));
    byId('shapes-hits').replaceChildren(...cards);
    this.stage.redrawForeground();
  }
}
