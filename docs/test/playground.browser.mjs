import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { centersOf } from '@quoin/datasets';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { generated } from '../playground/dist/explorer/data-sets.js';

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const paths = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.QUOIN_CHROMIUM ?? paths.find(existsSync);
  assert.ok(found, 'Chromium is not on the PATH. Install it, or set QUOIN_CHROMIUM to its executable.');
  return found;
}

/** What an index holds when the page opens, with points as boxes of no extent. */
function entriesOf(index) {
  const { coordinates } = generated('clustered', 3000);
  return Array.from({ length: 3000 }, (_, id) => {
    const box = coordinates.slice(4 * id, 4 * id + 4);
    return index === 'ZRTree' ? box : [...centersOf(box), ...centersOf(box)];
  });
}

const scan = (entries, [west, south, east, north]) =>
  entries.filter((box) => box[0] <= east && box[1] <= north && box[2] >= west && box[3] >= south).length;

describe('the built playground', () => {
  let outDir, server, browser, page, problems;

  const text = (selector) => page.textContent(selector);
  const figure = async (selector) => Number((await text(selector)).replaceAll(',', ''));
  const stat = (name) => figure(`dt:text-is("${name}") + dd`);
  const queried = async () => JSON.parse((await text('#call')).match(/\[.*\]/)[0]);
  const built = () => page.waitForSelector('#setup[aria-busy=false]', { state: 'attached' });
  const choose = (name, value) => page.check(`[name=${name}][value=${value}]`).then(built);

  /** Both ends are shares of the map's width and height. */
  async function drag(selector, from, to) {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    await page.mouse.move(x + from[0] * width, y + from[1] * height);
    await page.mouse.down();
    await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 3 });
    await page.mouse.up();
  }

  /** How many pixels of the query's canvas have the amber of a page that was read. */
  const amberPixels = () =>
    page.locator('#index-stage canvas:last-child').evaluate(async (canvas) => {
      await new Promise(requestAnimationFrame);
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4) if (data[at] > 240 && data[at + 2] < 90) count++;
      return count;
    });

  before(async () => {
    const executablePath = findChromium();
    outDir = mkdtempSync(join(tmpdir(), 'quoin-playground-'));
    const configFile = fileURLToPath(new URL('../playground/vite.config.js', import.meta.url));
    const config = { configFile, logLevel: 'error', build: { outDir }, preview: { port: 0 } };
    await build(config);
    server = await preview(config);
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    page = await browser.newPage({ viewport: { width: 1200, height: 760 }, deviceScaleFactor: 2 });
    page.setDefaultTimeout(15_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  });

  after(async () => {
    await browser?.close();
    await server?.close();
    if (outDir) rmSync(outDir, { recursive: true });
  });

  beforeEach(async () => {
    problems = [];
    await page.goto(server.resolvedUrls.local[0]);
    await built();
  });

  afterEach(() => assert.deepEqual(problems, []));

  for (const index of ['ZRTree', 'HBTree', 'SFCTree', 'Dime']) {
    it(`answers a dragged window and a nearest query on ${index} as a scan does`, async () => {
      const entries = entriesOf(index);
      await choose('index', index);
      const first = await queried();
      await drag('#index-stage', [0.2, 0.15], [0.45, 0.55]);
      const window = await queried();
      assert.notDeepEqual(window, first);
      assert.ok(scan(entries, window) > 0);
      assert.equal(await figure('#found'), scan(entries, window));
      const read = await figure('#pages-read');
      assert.ok(read > 1 && read < (await stat('All pages')), `${read} pages read`);
      assert.ok((await amberPixels()) > 1000);

      await choose('tool', 'nearest');
      await drag('#index-stage', [0.5, 0.5], [0.6, 0.7]);
      const [x, y] = await queried();
      const distances = entries.map((box) =>
        Math.hypot(Math.max(box[0] - x, 0, x - box[2]), Math.max(box[1] - y, 0, y - box[3])),
      );
      const nearest = [...distances.keys()].sort((a, b) => distances[a] - distances[b]).slice(0, 10);
      assert.deepEqual((await text('#results')).match(/(?<=#)\d+/g).map(Number), nearest);
    });
  }

  it('moves the window, and splits pages under the brush, by keyboard', async () => {
    const first = await queried();
    await page.press('#index-stage', 'ArrowLeft');
    const window = await queried();
    assert.ok(window[0] < first[0]);
    assert.equal(await figure('#found'), scan(entriesOf('ZRTree'), window));

    const pages = await stat('Tree pages');
    await page.press('[name=tool]:checked', 'ArrowRight');
    await page.keyboard.press('ArrowRight');
    for (let dab = 0; dab < 5; dab++) await page.press('#index-stage', 'Enter');
    assert.equal(await stat('Entries'), 3060);
    assert.ok((await stat('Tree pages')) > pages);
    await page.click('#remove-half');
    assert.equal(await stat('Entries'), 1530);
  });

  it('finds holey bricks in an HBTree whose pages have merged', async () => {
    await choose('index', 'HBTree');
    await page.click('#remove-half');
    await page.click('#remove-half');
    assert.ok((await stat('Holey bricks')) > 0);
  });

  it('loads real data with its credit', async () => {
    for (const [data, credit] of [
      ['places', /GeoNames/],
      ['counties', /Census/],
    ]) {
      await page.selectOption('[name=data]', data).then(built);
      assert.match(await text('#credit'), credit);
      assert.ok((await stat('Entries')) > 10_000 && (await figure('#found')) > 100);
    }
  });

  it('lists events without gaps as the fleet drives, and as a fence is dragged', async () => {
    await page.click('nav >> text=Fleet');
    await page.fill('[name=speed]', '3');
    for (const type of ['enter', 'exit', 'cross'])
      await page.waitForSelector(`#events .${type}`, { state: 'attached' });
    await page.click('#pause');
    const paused = await figure('#event-count');
    await drag('#fleet-stage', [0.25, 0.3], [0.55, 0.5]);
    const last = await figure('#event-count');
    assert.ok(last > paused);
    assert.match(await text('#events li:first-child'), /park$/);
    const numbers = (await page.locator('#events li > :first-child').allTextContents()).map(Number);
    assert.deepEqual(
      numbers,
      numbers.map((_, i) => last - i),
    );
  });

  it('shows the fleet as it was, the same each time, and returns to the present', async () => {
    const picture = () =>
      page.locator('#fleet-stage canvas:last-child').evaluate(async (canvas) => {
        await new Promise(requestAnimationFrame);
        return canvas.toDataURL();
      });
    const slideTo = (share) => page.fill('#moment', share).then(picture);
    await page.click('nav >> text=Fleet');
    await page.fill('[name=speed]', '5');
    await page.waitForFunction(() => document.querySelector('#fix-count').textContent.length > 5);
    const earliest = await slideTo('0');
    assert.equal(await text('#pause'), 'Play');
    assert.match(await text('#moment-text'), /^\d+\.\d s ago: 200 vans$/);
    const fixes = await figure('#fix-count');
    const [middle, present] = [await slideTo('0.5'), await slideTo('1')];
    assert.equal(new Set([earliest, middle, present]).size, 3);
    assert.equal(await slideTo('0.5'), middle);
    assert.equal(await figure('#fix-count'), fixes);
    await page.click('#pause');
    assert.match(await text('#moment-text'), /^Now/);
    assert.equal(await page.inputValue('#moment'), '1');
    await page.waitForFunction(
      (was) => document.querySelector('#fix-count').textContent.replaceAll(',', '') > was,
      fixes,
    );
  });

  const read = () => page.waitForSelector('#shapes-setup[aria-busy=false]');

  async function drop(name, content) {
    await page.evaluate(
      ([name, content]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([content], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, content],
    );
    await read();
  }

  it('finds a country by its outline, and the nearest one at sea', async () => {
    await page.click('nav >> text=Shapes').then(read);
    assert.match(await text('#shapes-hits'), /United States of America$/);
    assert.equal(await figure('#shapes-found'), 1);
    assert.ok((await figure('#shapes-boxes')) > 1);
    await drag('#shapes-stage', [0.3, 0.3], [0.5, 0.5]);
    assert.equal(await figure('#shapes-found'), 0);
    assert.match(await text('#shapes-hits'), /is nearest, at \d+ km.*Ghana/);
  });

  it('takes a dropped or chosen file, whose text stays text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const geometry = JSON.parse('{"type":"Polygon","coordinates":[[[0,0],[6,1],[1,6],[0,0]]]}');
    await drop(`${markup}.geojson`, JSON.stringify({ type: 'Feature', properties: { [markup]: markup }, geometry }));
    assert.equal(await text('#shapes-hits'), `#0${markup}${markup}`);
    assert.equal(await text('#shapes-source'), `${markup}.geojson. Features: 1.`);

    await drop('bad.csv', `lon,lat\n1,${markup}`);
    assert.equal(
      await text('#shapes-problem'),
      `Cannot show bad.csv. On line 2, "lat" is "${markup}", not a number within ±90.`,
    );
    assert.equal(await figure('#shapes-found'), 1);
    assert.equal(await page.locator('img').count(), 0);

    const buffer = Buffer.from('name;lon;lat\nfar;0;0\nMühle;1,1;1\nfar;2;2');
    await page.setInputFiles('#shapes-file', { name: 'mills.csv', mimeType: 'text/csv', buffer }).then(read);
    assert.equal(await text('#shapes-hits'), '#1 is nearest, at 11 kmnameMühle');
    assert.equal(await text('#shapes-problem'), '');
  });

  it('fits a narrow window, with a canvas pixel for each of the screen', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.waitForFunction(() => {
      const canvas = document.querySelector('#index-stage canvas');
      return canvas.clientWidth < 360 && canvas.width === 2 * canvas.clientWidth;
    });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  });
});
