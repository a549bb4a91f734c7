import EventEmitter from 'node:events';
import { ifPossible } from '../storage/fs-errors.ts';

/** `store.events`, which is an `EventEmitter` in electron-store 8 and an `EventTarget` in 12. This one serves as both. */
export class StoreEvents extends EventEmitter implements EventTarget {
  readonly #target = new EventTarget();

  constructor() {
    super();
    // Node would warn at the eleventh listener. Under jsdom the target is not Node's, and this call throws.
    ifPossible(() => EventEmitter.setMaxListeners(0, this.#target));
  }

  addEventListener(...args: Parameters<EventTarget['addEventListener']>): void {
    this.#target.addEventListener(...args);
  }

  removeEventListener(...args: Parameters<EventTarget['removeEventListener']>): void {
    this.#target.removeEventListener(...args);
  }

  dispatchEvent(event: Event): boolean {
    const result = this.#target.dispatchEvent(event);
    super.emit(event.type);
    return result;
  }

  override emit(type: string | symbol, ...args: unknown[]): boolean {
    this.#target.dispatchEvent(new Event(String(type)));
    return super.emit(type, ...args);
  }
}
