import '@xyflow/react/base.css';
import { createRoot } from 'react-dom/client';
import { listenForCommands } from './commands/dispatch.ts';
import { startSession } from './documents/session.ts';
import { restoreDevice } from './engine/jobs.ts';
import { App } from './shell/app.tsx';
import { attempt } from './state/overlays.ts';
import './styles/theme.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/popups.css';
import './styles/nodes.css';
import './styles/inspector.css';

attempt(() => restoreDevice().then(startSession));
listenForCommands();
createRoot(document.getElementById('root') ?? document.body).render(<App />);
