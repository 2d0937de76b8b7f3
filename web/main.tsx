import { render, type VNode } from 'preact';
import { App } from './app.tsx';
import { Gate } from './shell/gate.tsx';

render(
  <Gate>{(login): VNode => <App login={login} />}</Gate>,
  document.body.appendChild(document.createElement('div')),
);
