import { createRoot } from 'react-dom/client';
import { LiveProvider } from './live.js';
import { Shell } from './shell.js';

const app = document.getElementById('app');
if (app) {
  createRoot(app).render(
    <LiveProvider>
      <Shell />
    </LiveProvider>,
  );
}
