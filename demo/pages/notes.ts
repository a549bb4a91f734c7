import { connectSettings } from 'electron-settings-service/renderer';
import type { notebookDefinition } from '../notebook.ts';
import type { wordGoal } from '../plugins/word-goal.ts';
import { settings } from './connection.ts';

const notebook = connectSettings<typeof notebookDefinition>({ name: 'notes' });
const goal = connectSettings<typeof wordGoal>({ at: 'plugins.wordGoal' });

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const editor = byId('editor') as HTMLTextAreaElement;
const selected = (): number => Math.max(0, Math.min(notebook.get('selected'), notebook.get('notes').length - 1));

function applySettings(): void {
  const { font, fontSize, lineHeight, width, showWordCount } = settings.get('editor');
  editor.style.font = `${fontSize}px / ${lineHeight} ${font}`;
  editor.style.maxWidth = width === 'full' ? '' : `${width}px`;
  byId('words').hidden = !showWordCount;
  byId('sidebar').hidden = !settings.get('showSidebar');
}

function textElement(tag: string, text: string): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

function listEntry(note: string, index: number): HTMLElement {
  const [title, preview = ''] = note.trim().split(/\s*\n\s*/, 2);
  const entry = document.createElement('button');
  entry.ariaCurrent = String(index === selected());
  entry.append(textElement('strong', title || 'New note'), textElement('span', preview));
  entry.addEventListener('click', () => {
    notebook.set('selected', index);
    editor.focus();
  });
  return entry;
}

function showNotes(): void {
  const notes = notebook.get('notes');
  const note = notes[selected()] ?? '';
  if (editor.value !== note) editor.value = note;
  byId('list').replaceChildren(...notes.map(listEntry));
  const words = note.match(/\S+/g)?.length ?? 0;
  const count = words === 1 ? '1 word' : `${words} words`;
  byId('words').textContent = goal.get('enabled') ? `${count} of ${goal.get('words')}` : count;
}

editor.addEventListener('input', () => {
  notebook.set('notes', notebook.get('notes').toSpliced(selected(), 1, editor.value));
});
byId('new').addEventListener('click', () => {
  notebook.set({ notes: [settings.get('editor.template'), ...notebook.get('notes')], selected: 0 });
  editor.focus();
});
byId('delete').addEventListener('click', () => {
  if (editor.value && !confirm('Delete this note?')) return;
  notebook.set('notes', notebook.get('notes').toSpliced(selected(), 1));
});
byId('preferences').addEventListener('click', () => openPreferences());

// Both reads are synchronous, so the first frame already has the user's font and notes.
applySettings();
showNotes();
settings.subscribe(applySettings);
notebook.subscribe(showNotes);
goal.subscribe(showNotes);
