// A tracker written straight from its documentation: every object against every fence, with no index.
// Planar tests use small integers, so its arithmetic is exact and boundaries are hit often.

const RADIUS = 6_371_008.8;
const RANK = { exit: 0, cross: 1, enter: 2 };
export const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

const turn = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
const between = (a, b, c) => [0, 1].every((i) => Math.min(a[i], b[i]) <= c[i] && c[i] <= Math.max(a[i], b[i]));
const onLine = (a, b, c) => turn(a, b, c) === 0 && between(a, b, c);
const edgesOf = (rings) => rings.flatMap((ring) => ring.slice(1).map((end, i) => [ring[i], end]));

function linesTouch(a, b, c, d) {
  if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return true;
  return onLine(a, b, c) || onLine(a, b, d) || onLine(c, d, a) || onLine(c, d, b);
}

/** Casts a ray northwards, where the tracker casts one eastwards. */
export function inRings(rings, point) {
  const edges = edgesOf(rings);
  if (edges.some(([a, b]) => onLine(a, b, point))) return true;
  const above = ([a, b]) => a[0] > point[0] !== b[0] > point[0] && turn(a, b, point) === Math.sign(a[0] - b[0]);
  return edges.filter(above).length % 2 === 1;
}

export function metres([x1, y1], [x2, y2]) {
  const [a, b] = [
    [x1, y1],
    [x2, y2],
  ].map((point) => {
    const [x, y] = point.map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
  });
  return 2 * RADIUS * Math.asin(Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / 2);
}

export class Model {
  objects = new Map();
  fences = new Map();
  log = [];
  clock = -Infinity;

  constructor({ space, ttl = Infinity }) {
    this.globe = space === 'geographic';
    this.ttl = ttl;
  }

  move(id, point, time) {
    const stale = time < (this.objects.get(id)?.time ?? -Infinity) || time < this.clock - this.ttl;
    if (stale) return [];
    const expired = this.expire(time);
    const from = this.objects.get(id)?.point;
    this.objects.set(id, { point, time });
    const events = [];
    for (const fence of this.fences.values()) {
      if (fence.shape.follow === id) {
        this.refit(fence, time, events);
        continue;
      }
      const wasOutside = !fence.members.has(id) && !fence.waiting.has(id);
      this.judge(fence, id, time, 'move', events);
      if (fence.cross && from && wasOutside && !this.holds(fence, point) && this.crosses(fence, from, point)) {
        events.push({ type: 'cross', object: id, fence: fence.id, time, cause: 'move' });
      }
    }
    return [...expired, ...this.record(events)];
  }

  moveAll(ids, coordinates, times) {
    return ids.flatMap((id, i) => this.move(id, coordinates.slice(2 * i, 2 * i + 2), times[i]));
  }

  expire(now) {
    this.clock = Math.max(this.clock, now);
    const due = [...this.objects].filter(([, { time }]) => this.clock - time > this.ttl).map(([id]) => id);
    return this.drop(due, 'expired');
  }

  remove(id) {
    return this.drop([id], 'removed');
  }

  setFence(id, shape, options) {
    const { members = new Set(), waiting = new Map() } = this.fences.get(id) ?? {};
    const fence = { id, shape, dwell: 0, margin: 0, ...options, members, waiting };
    this.fences.set(id, fence);
    return this.record(this.refit(fence, this.clock, []));
  }

  removeFence(fence) {
    const members = this.members(fence);
    this.fences.delete(fence);
    return this.record(members.map((object) => ({ type: 'exit', object, fence, time: this.clock, cause: 'fence' })));
  }

  members(id) {
    return [...(this.fences.get(id)?.members ?? [])].sort(compare);
  }

  fencesOf(id) {
    return [...this.fences.keys()].filter((fence) => this.fences.get(fence).members.has(id)).sort(compare);
  }

  drop(ids, cause) {
    const events = [];
    const gone = ids.filter((id) => this.objects.delete(id));
    for (const fence of this.fences.values()) {
      for (const object of gone) {
        fence.waiting.delete(object);
        if (fence.members.delete(object))
          events.push({ type: 'exit', object, fence: fence.id, time: this.clock, cause });
      }
      if (gone.includes(fence.shape.follow)) this.refit(fence, this.clock, events);
    }
    return this.record(events);
  }

  refit(fence, time, events) {
    for (const id of this.objects.keys()) this.judge(fence, id, time, 'fence', events);
    return events;
  }

  judge(fence, object, time, cause, events) {
    const { point, time: fixed } = this.objects.get(object);
    const eligible = fence.shape.follow !== object;
    const inside = eligible && this.holds(fence, point);
    const event = { object, fence: fence.id, time, cause };
    if (fence.members.has(object)) {
      if (inside || (eligible && fence.margin > 0 && this.keeps(fence, point))) return;
      fence.members.delete(object);
      events.push({ type: 'exit', ...event });
      return;
    }
    const begun = fence.waiting.get(object) ?? Math.max(time, fixed);
    const since = cause === 'move' ? Math.min(begun, time) : begun;
    fence.waiting.delete(object);
    if (!inside) return;
    if (fence.dwell > 0 && (cause !== 'move' || time - since < fence.dwell)) {
      fence.waiting.set(object, since);
      return;
    }
    fence.members.add(object);
    events.push({ type: 'enter', ...event });
  }

  record(events) {
    events.sort((a, b) => RANK[a.type] - RANK[b.type] || compare(a.fence, b.fence) || compare(a.object, b.object));
    return events.map((event) => this.log[this.log.push({ seq: this.log.length + 1, ...event }) - 1]);
  }

  centerOf({ shape }) {
    return shape.center ?? this.objects.get(shape.follow)?.point;
  }

  polygonsOf({ shape }) {
    if (!shape.box) return shape.type === 'Polygon' ? [shape.coordinates] : shape.coordinates;
    const [w, s, east, n] = shape.box;
    const e = east < w ? east + 360 : east;
    return [[[w, e, e, w, w].map((x, i) => [x, i === 2 || i === 3 ? n : s])]];
  }

  spellings([x, y]) {
    return (this.globe ? [0, 360, -360] : [0]).map((shift) => [x + shift, y]);
  }

  holds(fence, point) {
    if (fence.shape.radius !== undefined) return this.near(point, this.centerOf(fence), undefined, fence.shape.radius);
    return this.polygonsOf(fence).some((rings) => this.spellings(point).some((one) => inRings(rings, one)));
  }

  keeps(fence, point) {
    const { radius } = fence.shape;
    if (radius !== undefined) return this.near(point, this.centerOf(fence), undefined, radius + fence.margin);
    return edgesOf(this.polygonsOf(fence).flat()).some(([a, b]) => this.near(point, a, b, fence.margin));
  }

  crosses(fence, from, end) {
    const to = this.spellings(end).find(([x]) => !this.globe || Math.abs(x - from[0]) <= 180);
    const center = this.centerOf(fence);
    if (fence.shape.radius !== undefined)
      return center !== undefined && this.near(center, from, to, fence.shape.radius);
    const [starts, ends] = [this.spellings(from), this.spellings(to)];
    return edgesOf(this.polygonsOf(fence).flat()).some(([a, b]) =>
      starts.some((start, i) => linesTouch(a, b, start, ends[i])),
    );
  }

  /** Whether a point is within reach of the line from `a` to `b`, or of `a` alone. */
  near(point, a, b = a, reach = 0) {
    if (a === undefined) return false;
    const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], point[0] - a[0], point[1] - a[1]];
    if (this.globe) {
      // Walks along the line, never further than it could go without coming within reach.
      const length = Math.hypot(dx, dy) * 111_200;
      for (let share = 0; ; ) {
        const gap = metres(point, [a[0] + share * dx, a[1] + share * dy]) - reach;
        if (gap <= 1e-6 || share === 1) return gap <= 1e-6;
        share = Math.min(1, share + gap / length);
      }
    }
    const [along, square] = [px * dx + py * dy, dx * dx + dy * dy];
    if (along <= 0) return px * px + py * py <= reach * reach;
    if (along >= square) return (px - dx) ** 2 + (py - dy) ** 2 <= reach * reach;
    return (px * dy - py * dx) ** 2 <= reach * reach * square;
  }
}
