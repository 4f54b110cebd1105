// Seeded boxes that format 1 kept in further layers, in chains of pages, and with high words.
export function hardEntries(dimensions, geographic) {
  let seed = 1;
  const next = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return (seed % 640) / 8;
  };
  return Array.from({ length: 600 }, (_, i) => {
    const [x, y] = [next(), next()];
    const boxes = [
      [x, y, x + 1, y + 1],
      [5, 5, 6, 6],
      [0, y, 80, y],
      [-i / 8, -i / 8, i / 8, i / 8],
      geographic ? [100 + x, y, -100 - y, y + 1] : [x, 0, x, 80],
    ];
    const [west, south, east, north] = boxes[i % 5];
    const box = dimensions === 2 ? [west, south, east, north] : [west, south, i, east, north, i];
    return [i % 7 === 0 ? 2 ** 40 + i : i, box.map((side) => side + 0)];
  });
}
