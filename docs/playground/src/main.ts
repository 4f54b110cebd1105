import { byId, showFailure } from './dom.js';
import { ExplorerView } from './explorer/view.js';
import { FleetView } from './fleet/view.js';
import { ShapesView } from './shapes/view.js';

const VIEWS = ['indexes', 'shapes', 'fleet'];

function showView(): void {
  const shown = VIEWS.find((name) => location.hash === `#${name}`) ?? VIEWS[0];
  for (const name of VIEWS) byId(`${name}-view`).hidden = name !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#${shown}` ? 'page' : null;
  }
  fleet.setShown(shown === 'fleet');
  shapes.setShown(shown === 'shapes');
}

addEventListener('error', (event) => showFailure(event.message));
addEventListener('unhandledrejection', (event) => showFailure(event.reason));
addEventListener('submit', (event) => event.preventDefault());
addEventListener('hashchange', showView);
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0];
  if (file === undefined) return;
  // The browser would leave the page to show the file.
  event.preventDefault();
  void shapes.open(file);
  location.hash = '#shapes';
});

const fleet = new FleetView();
const shapes = new ShapesView();
showView();
void new ExplorerView().rebuild();
