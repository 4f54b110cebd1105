import type { CurveName } from '@quoin/sfc-tree';
import { boxAround, boxBetween, centerOf, clampBox, clampPoint, holds, shiftWithin, type XY } from '../boxes.js';
import type { Pen } from '../canvas/pen.js';
import { type Drag, type Scene, Stage } from '../canvas/stage.js';
import { byId, field } from '../dom.js';
import { type DataSetName, loadDataSet } from './data-sets.js';
import { drawAnswer, drawFrame, drawIndex, drawReach, type Level } from './drawing.js';
import type { IndexChoice } from './indexes.js';
import { showAnswer, showChange, showChoice, showIndex } from './panel.js';
import { type Answer, Specimen } from './specimen.js';

const HINTS = {
  window: 'Drag to draw a window, or drag the window to move it. Arrow keys move it, and resize it with Shift.',
  nearest: 'Click or drag to find the k nearest entries. Arrow keys move the point.',
  add: 'Click or drag to add entries and watch pages split. Arrow keys move the brush, and Enter uses it.',
  remove: 'Click or drag to remove entries and watch pages merge. Arrow keys move the brush, and Enter uses it.',
  pan: 'Drag, or use the arrow keys, to move a zoomed map.',
};

const BRUSH_PIXELS = 20;
const ENTRIES_IN_A_DAB = 12;
/** The button adds a tenth of the entries, and at least this many. */
const MIN_BATCH = 50;
const ZOOM_STEP = 1.6;
const ZOOM_KEYS: Record<string, number> = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP };

/** Queries are rounded before they run, so that the call shown is the call made. */
const rounded = (values: number[]): number[] => values.map((value) => Math.round(value * 100) / 100);

/** The Indexes view: turns the controls and gestures into calls on a specimen. */
export class ExplorerView implements Scene {
  private readonly setup = byId<HTMLFormElement>('setup');
  private readonly tools = byId<HTMLFormElement>('tools');
  private readonly stage = new Stage(byId('index-stage'), this);
  private specimen: Specimen | undefined;
  private answer: Answer = { ids: [], pagesRead: new Set() };
  private window = [0, 0, 0, 0];
  /** The centre of the nearest query and of the brush. */
  private point: XY = [0, 0];
  private builds = 0;

  constructor() {
    this.setup.addEventListener('change', () => this.rebuild());
    for (const id of ['tools', 'k-option']) byId(id).addEventListener('input', () => this.applyTools());
    const batch = (specimen: Specimen) => Math.max(MIN_BATCH, Math.round(specimen.entries.size / 10));
    const clicks: Record<string, () => void> = {
      'add-some': () => this.edit()((specimen) => specimen.addAtRandom(batch(specimen))),
      'move-all': () => this.edit()((specimen) => specimen.moveAtRandom(specimen.entries.size)),
      'remove-half': () => this.edit()((specimen) => specimen.removeAtRandom(Math.ceil(specimen.entries.size / 2))),
      'zoom-in': () => this.zoom(ZOOM_STEP),
      'zoom-out': () => this.zoom(1 / ZOOM_STEP),
      'zoom-fit': () => this.zoom(0),
    };
    for (const [id, click] of Object.entries(clicks)) byId(id).addEventListener('click', click);
    this.stage.host.addEventListener('keydown', (event) => this.key(event));
    const wheel = (event: WheelEvent): void => {
      event.preventDefault();
      this.zoom(ZOOM_STEP ** (-event.deltaY / 200), this.stage.pointOf(event));
    };
    this.stage.host.addEventListener('wheel', wheel, { passive: false });
  }

  async rebuild(): Promise<void> {
    const { setup } = this;
    const build = ++this.builds;
    setup.ariaBusy = 'true';
    const data = await loadDataSet(field(setup, 'data') as DataSetName, Number(field(setup, 'count')));
    // A later choice has overtaken this one while its data was on the way.
    if (build !== this.builds) return;
    if (String(data.bounds) !== String(this.specimen?.data.bounds))
      this.frame(data.bounds, data.space === 'geographic');
    const choice: IndexChoice = {
      name: field(setup, 'index') as IndexChoice['name'],
      pageSize: Number(field(setup, 'pageSize')),
      build: field(setup, 'build') as IndexChoice['build'],
      curve: field(setup, 'curve') as CurveName,
      order: Number(field(setup, 'order')),
    };
    this.specimen = new Specimen(choice, data);
    showChoice(this.specimen);
    showIndex(this.specimen);
    this.applyTools();
    setup.ariaBusy = 'false';
  }

  drawBackground(pen: Pen): void {
    if (this.specimen) drawIndex(pen, this.specimen, this.level);
  }

  drawForeground(pen: Pen): void {
    const { specimen, tool, answer } = this;
    if (specimen === undefined) return;
    if (tool === 'add' || tool === 'remove') {
      drawFrame(pen, this.brush, tool === 'add' ? '--fresh' : '--exit');
      return;
    }
    drawAnswer(pen, specimen, this.level, answer);
    if (answer.neighbours) drawReach(pen, specimen, this.point, answer.neighbours.at(-1)?.distance ?? 0);
    else drawFrame(pen, this.window, '--result');
  }

  press(start: XY): Drag | undefined {
    if (this.specimen === undefined) return undefined;
    if (this.tool === 'pan') return (point) => this.pan([start[0] - point[0], start[1] - point[1]]);
    if (this.tool === 'window') return this.dragWindow(start, this.specimen.data.bounds);
    const drag = this.dragPoint(this.specimen.data.bounds);
    drag(start);
    return drag;
  }

  nudge(step: XY, shift: boolean): void {
    if (this.specimen === undefined) return;
    const { bounds } = this.specimen.data;
    const [minX, minY, maxX, maxY] = this.window;
    if (this.tool === 'pan') this.pan(step);
    else if (this.tool !== 'window') this.point = shiftWithin(this.point, step, bounds) as XY;
    else if (!shift) this.window = shiftWithin(this.window, step, bounds);
    else
      this.window = [minX, minY, ...clampPoint([maxX + step[0], maxY + step[1]], [minX, minY, bounds[2], bounds[3]])];
    this.query();
  }

  private get tool(): keyof typeof HINTS {
    return field(this.tools, 'tool') as keyof typeof HINTS;
  }

  private get level(): Level {
    const level = field(this.tools, 'level');
    return level === 'all' ? level : Number(level);
  }

  /** What the zoom buttons and keys close in on. */
  private get focus(): XY {
    if (this.tool === 'pan') return this.stage.camera.center;
    return this.tool === 'window' ? centerOf(this.window) : this.point;
  }

  private get brush(): number[] {
    return boxAround(this.point, ...this.stage.camera.step(BRUSH_PIXELS, BRUSH_PIXELS));
  }

  private frame(bounds: number[], geographic: boolean): void {
    const [x, y] = centerOf(bounds);
    const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
    this.stage.camera.frame(bounds, geographic ? Math.cos((y * Math.PI) / 180) : 1);
    this.point = [x + 0.05 * width, y + 0.12 * height];
    this.window = boxAround(this.point, 0.12 * width, 0.1 * height);
  }

  private dragWindow(start: XY, bounds: number[]): Drag {
    const before = this.window;
    // A window that fills the map leaves nowhere outside it to start a new one.
    const moving = holds(before, start) && !holds(before, bounds);
    return (point) => {
      this.window = moving
        ? shiftWithin(before, [point[0] - start[0], point[1] - start[1]], bounds)
        : clampBox(boxBetween(start, point), bounds);
      this.query();
    };
  }

  private dragPoint(bounds: number[]): Drag {
    const change = this.edit();
    const spread = this.stage.camera.step(BRUSH_PIXELS / 2, BRUSH_PIXELS / 2);
    return (point) => {
      this.point = clampPoint(point, bounds);
      if (this.tool === 'add') change((specimen) => specimen.addAround(this.point, spread, ENTRIES_IN_A_DAB));
      else if (this.tool === 'remove') change((specimen) => specimen.removeIn(this.brush));
      else this.query();
    };
  }

  /** Starts an edit. The changes made through the function returned, as by one stroke of a brush, are reported as one. */
  private edit(): (change: (specimen: Specimen) => void) => void {
    const { specimen } = this;
    if (specimen === undefined) return () => {};
    const { pages, entries } = specimen;
    return (change) => {
      change(specimen);
      showChange(specimen.index.size - entries.size, specimen.settle(pages));
      showIndex(specimen);
      this.query();
      this.stage.redrawAll();
    };
  }

  private key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key in ZOOM_KEYS) this.zoom(ZOOM_KEYS[event.key]);
    else if (event.key === 'Enter') this.press(this.point);
  }

  private zoom(factor: number, anchor = this.focus): void {
    this.stage.camera.zoomBy(factor, anchor);
    this.stage.redrawAll();
  }

  private pan(step: XY): void {
    this.stage.camera.pan(step);
    this.stage.redrawAll();
  }

  private applyTools(): void {
    byId('hint').textContent = `${HINTS[this.tool]} Scroll, or press + and −, to zoom.`;
    byId('k-option').hidden = this.tool !== 'nearest';
    this.stage.host.style.cursor = this.tool === 'pan' ? 'grab' : '';
    this.query();
    this.stage.redrawAll();
  }

  private query(): void {
    const { specimen } = this;
    if (specimen === undefined) return;
    if (this.tool === 'nearest') {
      const [point, k] = [rounded(this.point) as XY, Number(field(this.tools, 'k'))];
      this.answer = specimen.nearest(point, k);
      showAnswer(specimen, `index.nearest(\n  [${point.join(', ')}], { k: ${k} })`, this.answer);
    } else {
      const window = rounded(this.window);
      this.answer = specimen.search(window);
      showAnswer(specimen, `index.search(\n  [${window.join(', ')}])`, this.answer);
    }
    this.stage.redrawForeground();
  }
}
