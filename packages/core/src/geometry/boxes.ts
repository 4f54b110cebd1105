/** Whether the planar box at `outer[i]` contains the one at `inner[j]`. */
export function contains(dimensions: number, outer: Float64Array, i: number, inner: Float64Array, j: number): boolean {
  for (let axis = 0; axis < dimensions; axis++) {
    if (outer[i + axis] > inner[j + axis] || outer[i + dimensions + axis] < inner[j + dimensions + axis]) return false;
  }
  return true;
}
