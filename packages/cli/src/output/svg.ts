import type { Region } from '@quoin/core';

export interface Drawing {
  title: string;
  /** What the picture leaves out. */
  remark: string;
  geographic: boolean;
  /** `[minX, minY, maxX, maxY]` around all entries. */
  bounds: number[];
  entries: number[][];
  regions: Region[];
}

const SIDE = 1000;
const MARGIN = 24;
const HEADING = 64;
const MIN_WIDTH = 640;
const LEGEND_STEP = 150;

/** By level, from the leaves up. Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** Replaces markup by references, and what XML cannot hold by U+FFFD. */
const escapeText = (text: string): string =>
  text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');

/** The first two axes of a box, in two pieces if it crosses the antimeridian. */
export function flatten(box: number[]): number[][] {
  const half = box.length / 2;
  const [west, south, east, north] = half === 1 ? [box[0], 0, box[1], 0] : [box[0], box[1], box[half], box[half + 1]];
  if (west <= east) return [[west, south, east, north]];
  return [
    [west, south, 180, north],
    [-180, south, east, north],
  ];
}

/** Fits the bounds to the picture with north up. Degrees of longitude shrink as they do at the middle latitude. */
function project({ bounds: [west, south, east, north], geographic }: Drawing) {
  const squeeze = geographic ? Math.max(0.2, Math.cos(((south + north) / 2) * (Math.PI / 180))) : 1;
  const span = Math.max((east - west) * squeeze, north - south) || 1;
  const pixels = (length: number): number => (length / span) * SIDE;
  const width = Math.max(MIN_WIDTH, Math.ceil(pixels((east - west) * squeeze)) + 2 * MARGIN);
  const height = HEADING + Math.ceil(pixels(north - south)) + 2 * MARGIN;
  const left = (width - pixels((east - west) * squeeze)) / 2;
  // Regions may reach far past the entries, even to infinity.
  const x = (value: number): number => left + pixels((Math.min(Math.max(value, west), east) - west) * squeeze);
  const y = (value: number): number => HEADING + MARGIN + pixels(north - Math.min(Math.max(value, south), north));
  const outline = (box: number[]): string =>
    flatten(box)
      .map((piece) => {
        const [x0, y0, x1, y1] = piece.map((value, i) => (i % 2 === 0 ? x : y)(value).toFixed(1));
        return x0 === x1 && y0 === y1 ? `M${x0} ${y0}h0` : `M${x0} ${y0}H${x1}V${y1}H${x0}Z`;
      })
      .join('');
  return { width, height, outline };
}

export function renderSvg(drawing: Drawing): string {
  const { width, height, outline } = project(drawing);
  const title = escapeText(drawing.title);
  const marks = drawing.entries.map(outline);
  const dots = marks.filter((path) => path.endsWith('h0'));
  const boxes = marks.filter((path) => !path.endsWith('h0'));
  const levels = [...new Set(drawing.regions.map(({ level }) => level))].sort((a, b) => a - b);
  const layers = levels.map((level, place) => {
    const colour = COLOURS[level % COLOURS.length];
    const paths = drawing.regions
      .filter((region) => region.level === level)
      .map(
        ({ page, box, parts = [box] }) => `<path d="${parts.map(outline).join('')}"><title>Page ${page}</title></path>`,
      );
    const label = `${level === 0 ? 'Leaves' : `Level ${level}`}: ${paths.length.toLocaleString('en-US')}`;
    const fill = level === 0 ? `fill="${colour}" fill-opacity="0.06"` : 'fill="none"';
    return `<text x="${MARGIN + place * LEGEND_STEP}" y="${HEADING - 8}" fill="${colour}">■ ${label}</text>
<g id="level-${level}" ${fill} stroke="${colour}" stroke-width="${(0.7 + 0.6 * level).toFixed(1)}">
${paths.join('\n')}
</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="14">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${MARGIN}" y="30" font-size="18" fill="#222">${title}</text>
<text x="${width - MARGIN}" y="${height - 6}" text-anchor="end" font-size="12" fill="#666">${escapeText(drawing.remark)}</text>
<g id="entries" fill="none" stroke="#444" stroke-opacity="0.7">
<path stroke-width="${dots.length > 2000 ? 1.6 : 4}" stroke-linecap="round" d="${dots.join('')}"/>
<path stroke-width="0.5" d="${boxes.join('')}"/>
</g>
${layers.join('\n')}
</svg>
`;
}
