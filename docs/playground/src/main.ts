import { byId, showFailure } from './dom.js';
import { ExplorerView } from './explorer/view.js';
import { FleetView } from './fleet/view.js';

function showView(): void {
  const shown = location.hash === '#fleet' ? 'fleet' : 'indexes';
  for (const name of ['indexes', 'fleet']) byId(`${name}-view`).hidden = name !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#${shown}` ? 'page' : null;
  }
  fleet.setShown(shown === 'fleet');
}

addEventListener('error', (event) => showFailure(event.message));
addEventListener('unhandledrejection', (event) => showFailure(event.reason));
addEventListener('submit', (event) => event.preventDefault());
addEventListener('hashchange', showView);

const fleet = new FleetView();
showView();
void new ExplorerView().rebuild();
