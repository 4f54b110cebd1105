/** Two axes whose extents differ by more than this are taken to have different units, such as metres and milliseconds. */
export const SAME_UNIT_ASPECT = 256;

const ORDER_SAMPLES = 32;

/** Whether a batch is in order of an axis: evenly spaced ones of its values, each `width` long, all rise or all fall. */
export function isInOrder(values: Float64Array, width: number, axis: number): boolean {
  const stride = width * Math.floor(values.length / width / (ORDER_SAMPLES + 1));
  let trend = 0;
  for (let i = 0; i < ORDER_SAMPLES; i++)
    trend += Math.sign(values[(i + 1) * stride + axis] - values[i * stride + axis]);
  return Math.abs(trend) === ORDER_SAMPLES;
}
