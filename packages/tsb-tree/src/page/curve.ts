import type { Segment } from '@quoin/core/kit';
import { Own } from './layout.js';

/** A code is a size class of 3 bits, a ring of 8 bits, and a Hilbert number of twice this many. */
const BITS = 21;
const RINGS = 256;
const CLASSES = 8;
/** The curve is followed this many levels at a time. */
const STEP = 3;

/** By orientation and `STEP` bits of each axis: the digits of the Hilbert number, then two bits of next orientation. */
const steps = /* @__PURE__ */ Uint8Array.from({ length: 4 << (2 * STEP) }, (_, index) => {
  let swapped = (index >> (2 * STEP)) & 1;
  let mirrored = index >> (2 * STEP + 1);
  let digits = 0;
  for (let bit = STEP - 1; bit >= 0; bit--) {
    const x = ((index >> (swapped ? bit : bit + STEP)) & 1) ^ mirrored;
    const y = ((index >> (swapped ? bit + STEP : bit)) & 1) ^ mirrored;
    digits = 4 * digits + ((3 * x) ^ y);
    swapped ^= y ^ 1;
    mirrored ^= x & (y ^ 1);
  }
  return 4 * digits + 2 * mirrored + swapped;
});

/** By ring: what turns an offset from the origin into cells, from −2^(BITS − 1) to 2^(BITS − 1). */
const scales = /* @__PURE__ */ Float64Array.from({ length: RINGS }, (_, ring) => 2 ** (BITS - 2 + RINGS / 2 - ring));

const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

function hilbert(x: number, y: number): number {
  let number = 0;
  for (let shift = BITS - STEP, orientation = 0; shift >= 0; shift -= STEP) {
    const step = steps[(orientation << (2 * STEP)) | (((x >> shift) & 7) << STEP) | ((y >> shift) & 7)];
    number = 64 * number + (step >> 2);
    orientation = step & 3;
  }
  return number;
}

/**
 * Orders boxes so that neighbours of like size are near each other. The plane has no bounds, so it is cut into square
 * rings around an origin, each twice as wide as the last and with a grid of its own. Only speed depends on the order,
 * because queries go by the boxes in the index entries.
 */
export function codeOfBox(segment: Segment, box: Float64Array): number {
  if (segment.metaWord(Own.HasOrigin) === 0) setOrigin(segment, box);
  const origin = (segment.readMeta() + Own.Origin) >> 1;
  const x = 0.5 * (box[0] + box[2]) - segment.f64[origin];
  const y = 0.5 * (box[1] + box[3]) - segment.f64[origin + 1];
  const size = Math.max(Math.abs(box[2] - box[0]), box[3] - box[1]);
  double[0] = Math.max(Math.abs(x), Math.abs(y));
  const ring = Math.min(Math.max((halves[1] >> 20) - 1023 + RINGS / 2, 0), RINGS - 1);
  const scale = scales[ring];
  // Boxes under 1/256 of their ring's width are not told apart, and the classes above that are four times apart.
  const sizeClass = Math.min((33 - Math.clz32(Math.min(size * scale, 2 ** 30) >> (BITS - 8))) >> 1, CLASSES - 1);
  const middle = 1 << (BITS - 1);
  return (sizeClass * RINGS + ring) * 2 ** (2 * BITS) + hilbert((x * scale + middle) | 0, (y * scale + middle) | 0);
}

/** The first box of a history gives the origin, so the cells are fine where the data is. */
function setOrigin(segment: Segment, box: Float64Array): void {
  const at = segment.writeMeta();
  segment.i32[at + Own.HasOrigin] = 1;
  segment.f64[(at + Own.Origin) >> 1] = box[0];
  segment.f64[((at + Own.Origin) >> 1) + 1] = box[1];
}
