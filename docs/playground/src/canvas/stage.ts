import type { XY } from '../boxes.js';
import { Camera } from './camera.js';
import { Pen } from './pen.js';

/** Takes each position of the pointer until it is released. */
export type Drag = (point: XY) => void;

export interface Scene {
  /** What seldom changes. It has a canvas of its own, so that a drag does not redraw it. */
  drawBackground(pen: Pen): void;
  drawForeground(pen: Pen): void;
  press(point: XY): Drag | undefined;
  /** An arrow key, as a step in the data's units. */
  nudge(step: XY, shift: boolean): void;
}

const NUDGE_PIXELS = 12;
const ARROWS: Record<string, XY> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Two stacked canvases that fill an element, and the pointer and arrow keys over them. */
export class Stage {
  readonly camera = new Camera();
  readonly host: HTMLElement;
  private readonly scene: Scene;
  private readonly background: Pen;
  private readonly foreground: Pen;
  private backgroundStale = true;
  private requested = false;
  private drag: Drag | undefined;

  constructor(host: HTMLElement, scene: Scene) {
    this.host = host;
    this.scene = scene;
    this.background = new Pen(host.appendChild(document.createElement('canvas')), this.camera);
    this.foreground = new Pen(host.appendChild(document.createElement('canvas')), this.camera);
    host.tabIndex = 0;
    new ResizeObserver(() => this.resize()).observe(host);
    this.watchDensity();
    this.listen();
  }

  redrawAll(): void {
    this.backgroundStale = true;
    this.redrawForeground();
  }

  redrawForeground(): void {
    if (!this.requested) requestAnimationFrame(() => this.draw());
    this.requested = true;
  }

  /** Draws at once, for a caller that is already in an animation frame. */
  draw(): void {
    this.requested = false;
    if (!(this.camera.scale > 0)) return;
    if (this.backgroundStale) this.scene.drawBackground(this.background.reset());
    this.backgroundStale = false;
    this.scene.drawForeground(this.foreground.reset());
  }

  pointOf({ clientX, clientY }: MouseEvent): XY {
    const { left, top } = this.host.getBoundingClientRect();
    return this.camera.pointAt(clientX - left, clientY - top);
  }

  private resize(): void {
    const { width, height } = this.host.getBoundingClientRect();
    Object.assign(this.camera, { width, height });
    this.redrawAll();
  }

  /** Moving the window to another screen can change the density and leave the size alone. */
  private watchDensity(): void {
    const changed = (): void => {
      this.redrawAll();
      this.watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', changed, { once: true });
  }

  private listen(): void {
    const { host, scene } = this;
    host.addEventListener('pointerdown', (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      host.setPointerCapture(event.pointerId);
      this.drag = scene.press(this.pointOf(event));
    });
    host.addEventListener('pointermove', (event) => {
      if (event.isPrimary) this.drag?.(this.pointOf(event));
    });
    for (const type of ['pointerup', 'pointercancel']) {
      host.addEventListener(type, () => {
        this.drag = undefined;
      });
    }
    host.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.key];
      if (arrow === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      scene.nudge(this.camera.step(arrow[0] * NUDGE_PIXELS, arrow[1] * NUDGE_PIXELS), event.shiftKey);
    });
  }
}
