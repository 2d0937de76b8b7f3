import { render } from 'preact';
import { takeToken } from './destination.ts';
import { RecorderPage } from './recorder-page.tsx';

const token = takeToken();
// Opening another link while this page is open changes only the fragment.
addEventListener('hashchange', () => location.reload());
render(<RecorderPage token={token} />, document.body.appendChild(document.createElement('div')));
