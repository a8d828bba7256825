import '@vscode/codicons/dist/codicon.css';
import './theme.css';
import { createRoot } from 'react-dom/client';
import { connect } from './store/store';
import { App } from './views/App';

const root = document.getElementById('root');
if (!root) throw new Error('The dashboard page has no #root element.');

createRoot(root).render(<App />);
connect();
