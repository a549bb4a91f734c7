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
        # What each system leaves out, as patterns over a test's file and title:
        #   a real .*disk      mounts a tmpfs, so it runs in the last step, as root on Linux
        #   windows.spec       drives Xorg and openbox
        #   secrets.spec       needs a private gnome-keyring
        #   @linux, opener     need Xvfb or stand in for xdg-open
        #   on SIG, owner's    Windows has no signals to catch and no file modes
        include:
          - os: ubuntu-latest
            unit-without: a real .*disk
          - os: macos-latest
            unit-without: a real .*disk
            e2e-without: windows.spec|secrets.spec|@linux|opener
          - os: windows-latest
            unit-without: a real .*disk|owner's
            e2e-without: windows.spec|secrets.spec|@linux|opener|on SIG
    env:
      UNIT_WITHOUT: ${{ matrix.unit-without }}
      E2E_WITHOUT: ${{ matrix.e2e-without }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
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
      - name: Unit tests, without ${{ matrix.unit-without }}
        run: node scripts/test.mjs unit --testNamePattern "^(?!.*($UNIT_WITHOUT))"
      - name: End-to-end tests, without ${{ matrix.e2e-without || 'exception' }}
        run: node scripts/test.mjs e2e ${E2E_WITHOUT:+--grep-invert "$E2E_WITHOUT"}
      - run: npm run test:setups
        if: runner.os == 'Linux'
      - run: npm start -- --trip
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: test-results-${{ matrix.os }}
          path: test-results

      - name: Tests on a real full disk
        if: runner.os == 'Linux'
        run: sudo "$(which node)" node_modules/vitest/vitest.mjs run --testNamePattern 'a real .*disk'
