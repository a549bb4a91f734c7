name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    env:
      # Each test says what it needs, and is skipped where that is absent. On Linux none may be.
      NO_SKIPS: ${{ matrix.os == 'ubuntu-latest' && '1' || '' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm

      - name: Install system packages, and allow Chromium's sandbox
        if: runner.os == 'Linux'
        run: |
          sudo "$(which node)" --input-type=module --eval "
            import { debianPackages, ensureSystemPackages } from './scripts/lib/system-packages.mjs';
            ensureSystemPackages(Object.values(debianPackages).flat());"
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0

      - run: npm ci
      # A step of its own, so that a failed download cannot fall back to the older registry build.
      - name: Download the official Electron
        run: node node_modules/electron/install.js
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test -- unit
        if: runner.os != 'Linux'
      - run: npm test -- e2e
      - run: npm run test:setups
        if: runner.os == 'Linux'
      - run: npm run test:windows -- test/windows
        if: runner.os == 'Windows'
      - run: npm start -- --trip
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: test-results-${{ matrix.os }}
          path: test-results

      # Some mount a small disk or give files to another user. This step is last, as root leaves files of its own behind.
      - name: Unit tests, as root
        if: runner.os == 'Linux'
        run: sudo env NO_SKIPS=1 "PATH=$PATH" node node_modules/vitest/vitest.mjs run
