// An app that kept a token in its settings for two releases. Its third moves the token into the secrets at each start.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { PlainSecret } from '../../../src/main/secrets/plain-secret.ts';
import { Vault } from '../../../src/main/secrets/vault.ts';
import { endRun, expectAccepted, stepsOf, WRITERS } from '../step.ts';
import { quiet } from '../system.ts';
import { migrationsOf, Versions } from '../versions.ts';

/** What the third release does about the token's key. */
export const variants = ['leaves it', 'deletes it in a migration'];

const TOKEN_KEYS = ['token', 'apiToken'];
const MOVES = 2;

function define(release, deletesKey = false) {
  const steps = [(stored) => stored.rename('token', 'apiToken'), (stored) => deletesKey && stored.delete('apiToken')];
  const token = release < MOVES && { [TOKEN_KEYS[release]]: z.string().optional() };
  return defineSettings({
    schema: z.object({ size: z.int().default(0), ...token }),
    migrations: migrationsOf(release, steps),
  });
}
const definitions = [define(0), define(1), define(2), define(2, true)];

/** Stands in for the keychain, which needs Electron. */
const cipher = {
  encrypt: async (text) => Buffer.from(text).reverse(),
  decrypt: async (bytes) => ({ text: String(Buffer.from(bytes).reverse()) }),
};

export class Expected extends Versions {
  secret;
  isSetByApp = false;
  /** Every token that the settings have held. */
  tokens = [];

  constructor(variant) {
    super();
    this.deletesKey = variant !== 'leaves it';
  }

  get definition() {
    return definitions[this.release + Number(this.release === MOVES && this.deletesKey)];
  }

  get shown() {
    return { size: 0, ...(this.release < MOVES && { [TOKEN_KEYS[this.release]]: this.values.token }) };
  }

  carry(split, side) {
    if (split.token !== side.token) this.main.token = side.token;
  }

  move() {
    if (!this.isSetByApp) this.secret = this.main.token ?? this.secret;
    this.main.token = this.side.token = undefined;
  }
}

/** Opens the secrets, does `act`, and checks what they hold then. */
async function withSecrets(expected, system, act) {
  const vault = new Vault(path.join(system.folder, 'secrets.json'), cipher, quiet);
  try {
    expect(await system.outcomeOf(act(vault))).toBe('done');
    expect(await vault.get('token')).toBe(expected.secret);
  } finally {
    await system.outcomeOf(vault.close());
  }
}

/** Runs lie minutes apart, and a file system may give one time to writes that are a millisecond apart. */
function ageFiles({ folder }) {
  for (const name of fs.readdirSync(folder)) {
    const time = fs.statSync(path.join(folder, name)).mtimeMs / 1000 - 60;
    fs.utimesSync(path.join(folder, name), time, time);
  }
}

const ACTIONS = {
  async signIn(expected, system, choose) {
    const token = system.word();
    if (expected.release === MOVES) {
      expected.secret = token;
      expected.isSetByApp = true;
      return withSecrets(expected, system, (vault) => vault.set('token', token));
    }
    await expectAccepted(system, choose(WRITERS), (store) => store.set(TOKEN_KEYS[expected.release], token));
    expected.values.token = token;
    expected.tokens.push(token);
  },
  async signOut(expected, system, choose) {
    if (expected.release === MOVES) {
      expected.secret = undefined;
      expected.isSetByApp = false;
      return withSecrets(expected, system, (vault) => vault.delete('token'));
    }
    await expectAccepted(system, choose(WRITERS), (store) => store.reset(TOKEN_KEYS[expected.release]));
    expected.values.token = undefined;
  },
  // The reset drops a value that the schema rejects, so the file is backed up, token and all.
  async causeBackup(_expected, system) {
    await system.handEdit(['size'], system.word());
    await expectAccepted(system, 'main', (store) => store.reset('size'));
  },
  async restart(expected, system, choose) {
    endRun(system, choose);
    ageFiles(system);
    const releases = expected.nextReleases(3);
    expected.start(choose([...releases, ...releases.filter((release) => release < MOVES)]));
    system.start();
    if (expected.release < MOVES) return;
    expected.move();
    const plain = new PlainSecret(system.main, 'apiToken', quiet);
    await withSecrets(expected, system, (vault) => vault.moveFrom(plain, 'token'));
    const files = system.textOf(/^settings/);
    expect(expected.tokens.filter((token) => files.includes(token))).toEqual([]);
  },
};

export const steps = stepsOf(ACTIONS, { signIn: 3, signOut: 2, restart: 4 });
