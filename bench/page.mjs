import { connectSettings } from 'electron-settings-service/renderer';
import { race, repeat, repeatAwaited, WITH_SAVES_MS } from './timing.mjs';
import { PATH, REPLY } from './workload.mjs';

const settings = connectSettings();
const { invoke } = globalThis;
const empty = repeatAwaited(() => invoke('empty'));
let stopAnswering;

globalThis.bench = {
  async calls(peers) {
    const through = (call) =>
      Object.fromEntries(peers.map((name) => [name, repeatAwaited((number) => call(name, number))]));
    return {
      pageGet: await race({ ours: repeat(() => settings.get(PATH)), ...through((name) => invoke('get', name, PATH)) }),
      pageSet: {
        ...(await race(through((name, number) => invoke('set', name, PATH, number)))),
        ...(await race({ ours: repeatAwaited((number) => settings.set(PATH, number)), empty }, WITH_SAVES_MS)),
      },
    };
  },

  async burst(count) {
    await Promise.all(Array.from({ length: count }, (_, number) => settings.set(PATH, number)));
  },

  heap() {
    globalThis.gc();
    return performance.memory.usedJSHeapSize;
  },

  answer(on) {
    if (on) stopAnswering = settings.subscribe(PATH, (number) => settings.set(REPLY, number));
    else stopAnswering();
  },

  /** Two pages share no clock, so this is half the time there and back. */
  async seenElsewhere() {
    let answered;
    const stop = settings.subscribe(REPLY, () => answered());
    const thereAndBack = (number) =>
      new Promise((resolve) => {
        answered = resolve;
        settings.set(PATH, number);
      });
    const times = await race({ ours: repeatAwaited(thereAndBack) }, WITH_SAVES_MS);
    stop();
    return { ours: times.ours / 2 };
  },
};
