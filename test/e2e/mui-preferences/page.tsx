import { Button, CssBaseline } from '@mui/material';
import { connectSettings } from 'electron-settings-service/renderer';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import type { definition } from './definition.ts';
import { Preferences } from './preferences.tsx';

export const settings = connectSettings<typeof definition>();

function App() {
  const [isOpen, setOpen] = useState(false);
  return (
    <main>
      <CssBaseline />
      <Button onClick={() => setOpen(true)}>Preferences…</Button>
      {isOpen && <Preferences settings={settings} onClose={() => setOpen(false)} />}
    </main>
  );
}

createRoot(document.body.appendChild(document.createElement('div'))).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
