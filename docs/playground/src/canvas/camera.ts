import { centerOf, clamp, clampPoint, type XY } from '../boxes.js';

const MARGIN_PIXELS = 6;
const MAX_ZOOM = 200;

/** Maps the data's coordinates, where y points up, to CSS pixels and back. */
export class Camera {
  width = 0;
  height = 0;
  zoom = 1;
  center: XY = [0, 0];
  private bounds = [0, 0, 1, 1];
  /** The length on screen of a unit of x, in units of y. */
  private aspect = 1;

  frame(bounds: number[], aspect = 1): void {
    this.bounds = bounds;
    this.aspect = aspect;
    this.fit();
  }

  fit(): void {
    this.zoom = 1;
    this.center = centerOf(this.bounds);
  }

  /** Pixels in a unit of y. */
  get scale(): number {
    const { bounds } = this;
    const across = (this.width - 2 * MARGIN_PIXELS) / ((bounds[2] - bounds[0]) * this.aspect);
    return this.zoom * Math.min(across, (this.height - 2 * MARGIN_PIXELS) / (bounds[3] - bounds[1]));
  }

  x(x: number): number {
    return this.width / 2 + (x - this.center[0]) * this.scale * this.aspect;
  }

  y(y: number): number {
    return this.height / 2 - (y - this.center[1]) * this.scale;
  }

  /** A step of so many pixels right and up, in the data's units. */
  step(right: number, up: number): XY {
    return [right / (this.scale * this.aspect), up / this.scale];
  }

  pointAt(left: number, top: number): XY {
    const [dx, dy] = this.step(left - this.width / 2, this.height / 2 - top);
    return [this.center[0] + dx, this.center[1] + dy];
  }

  pan([dx, dy]: XY): void {
    this.center = clampPoint([this.center[0] + dx, this.center[1] + dy], this.bounds);
  }

  /** `anchor` stays where it is on screen. */
  zoomBy(factor: number, anchor: XY): void {
    const zoom = clamp(this.zoom * factor, 1, MAX_ZOOM);
    const pull = 1 - this.zoom / zoom;
    this.zoom = zoom;
    if (zoom === 1) this.fit();
    else this.pan([(anchor[0] - this.center[0]) * pull, (anchor[1] - this.center[1]) * pull]);
  }
}
