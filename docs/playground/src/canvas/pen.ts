import type { Camera } from './camera.js';

export interface Ink {
  /** A CSS colour, or the name of one in the style sheet, such as `--read`. */
  color: string;
  /** Opacities. A part that has none is not drawn. */
  fill?: number;
  stroke?: number;
  /** In pixels. */
  width?: number;
  /** Leaves a ring inside another unfilled, whichever way it runs. */
  holes?: boolean;
}

const MIN_BOX_PIXELS = 1;

/** Traces shapes in the data's coordinates, and then paints them together. */
export class Pen {
  readonly camera: Camera;
  private readonly context: CanvasRenderingContext2D;
  private readonly style: CSSStyleDeclaration;

  constructor(canvas: HTMLCanvasElement, camera: Camera) {
    this.camera = camera;
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.style = getComputedStyle(canvas);
  }

  /** Clears the canvas, and gives it one pixel for each of the screen's. */
  reset(): this {
    const { context, camera } = this;
    context.canvas.width = Math.round(camera.width * devicePixelRatio);
    context.canvas.height = Math.round(camera.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = 'round';
    return this;
  }

  box([minX, minY, maxX, maxY]: number[]): this {
    const { camera } = this;
    const [left, top] = [camera.x(minX), camera.y(maxY)];
    this.context.rect(left, top, camera.x(maxX) - left, camera.y(minY) - top);
    return this;
  }

  /** `radius` is in pixels. */
  dot([x, y]: readonly number[], radius: number): this {
    const [left, top] = [this.camera.x(x), this.camera.y(y)];
    this.context.moveTo(left + radius, top);
    this.context.arc(left, top, radius, 0, 2 * Math.PI);
    return this;
  }

  /** A line through flat points. */
  line(points: ArrayLike<number>): this {
    const { context, camera } = this;
    context.moveTo(camera.x(points[0]), camera.y(points[1]));
    for (let i = 2; i < points.length; i += 2) context.lineTo(camera.x(points[i]), camera.y(points[i + 1]));
    return this;
  }

  paint({ color, fill, stroke, width = 1, holes }: Ink): void {
    const { context } = this;
    this.use(color);
    context.lineWidth = width;
    context.globalAlpha = fill ?? 0;
    if (fill) context.fill(holes ? 'evenodd' : 'nonzero');
    context.globalAlpha = stroke ?? 0;
    if (stroke) context.stroke();
    context.beginPath();
  }

  /** Paints points and boxes one by one, as a path of thousands is slow to fill. `weight` is a point's width in pixels. */
  entries(geometries: Iterable<number[]>, color: string, opacity: number, weight: number): void {
    const { context, camera } = this;
    this.use(color);
    context.globalAlpha = opacity;
    context.lineWidth = weight / 3;
    for (const geometry of geometries) {
      const [left, bottom] = [camera.x(geometry[0]), camera.y(geometry[1])];
      if (geometry.length === 2) {
        context.fillRect(left - weight / 2, bottom - weight / 2, weight, weight);
      } else {
        const width = Math.max(camera.x(geometry[2]) - left, MIN_BOX_PIXELS);
        context.strokeRect(left, bottom, width, Math.min(camera.y(geometry[3]) - bottom, -MIN_BOX_PIXELS));
      }
    }
  }

  /** Writes centred text just above a point. */
  label(text: string, [x, y]: readonly number[]): void {
    const { context } = this;
    const [left, top] = [this.camera.x(x), Math.max(this.camera.y(y) - 6, 12)];
    Object.assign(context, { globalAlpha: 1, lineWidth: 4, textAlign: 'center', font: '600 12px system-ui' });
    this.use('--ground');
    context.strokeText(text, left, top);
    this.use('--text');
    context.fillText(text, left, top);
  }

  private use(color: string): void {
    this.context.fillStyle = color.startsWith('--') ? this.style.getPropertyValue(color) : color;
    this.context.strokeStyle = this.context.fillStyle;
  }
}
