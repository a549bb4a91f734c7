// The files of a user who upgrades, and may go back to the release that they upgraded from.

/** A model extends this with `carry(before, after)`, which brings the side file's changes into `this.main`. */
export class Versions {
  release = 0;
  mainRelease = 0;
  main = {};
  /** The backup from before the last upgrade, which is the side file after going back. */
  side;
  sideRelease;
  /** What the side file held when the app began to work there. */
  split;
  firstFile = { $version: '1.0.0' };

  get isAside() {
    return this.release < this.mainRelease;
  }

  /** The values of the file in use. */
  get values() {
    return this.isAside ? this.side : this.main;
  }

  /** Which of `count` releases the user may start next. */
  nextReleases(count) {
    return [...Array(count).keys()].filter((release) => release >= this.mainRelease || release === this.sideRelease);
  }

  start(release) {
    const { split, side } = this;
    this.release = release;
    if (this.isAside) {
      this.split ??= structuredClone(side);
      return;
    }
    if (release > this.mainRelease) {
      this.side = structuredClone(this.main);
      this.sideRelease = this.mainRelease;
      this.mainRelease = release;
    }
    this.split = undefined;
    if (split) this.carry(split, side);
  }
}

/** The migrations of a release: `steps[0]` leads to release 1, whose version is 2.0.0. */
export function migrationsOf(release, steps = []) {
  const migrations = { '1.0.0': () => {} };
  for (let at = 0; at < release; at++) migrations[`${at + 2}.0.0`] = steps[at] ?? (() => {});
  return migrations;
}
