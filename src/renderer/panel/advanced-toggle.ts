// The checkbox that shows the rows which are marked `advanced`. It stands above them, so that it stays where it is clicked.
import type { Context } from './context.ts';
import { h } from './dom.ts';

export interface AdvancedToggle {
  readonly element: HTMLElement;
  show(isOffered: boolean): void;
}

export function createAdvancedToggle({ text, state }: Context, onChange: () => void): AdvancedToggle {
  const input = h('input', { type: 'checkbox', part: 'checkbox' });
  const element = h('div', { class: 'options' }, h('label', { part: 'advanced' }, input, text.showAdvanced));
  input.addEventListener('change', () => {
    state.showsAdvanced = input.checked;
    onChange();
  });
  return {
    element,
    show(isOffered) {
      element.hidden = !isOffered;
      input.checked = state.showsAdvanced;
    },
  };
}
