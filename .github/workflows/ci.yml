name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

env:
  # Each new Clippy has new warnings, and the lint allows none.
  RUSTUP_TOOLCHAIN: 1.95.0

defaults:
  run:
    shell: bash

jobs:
  test:
    name: Test on Node ${{ matrix.node }}
    runs-on: ubuntu-24.04
    strategy:
      matrix:
        node: ['20', 'lts/*']
    services:
      redis:
        image: redis:7
        ports: ['6379:6379']
    env:
      REDIS_URL: redis://127.0.0.1:6379
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt --no-self-update
      - run: sudo apt-get update && sudo apt-get install -y gettext
      - run: npm test
      - run: npm run lint
      - run: npm run test:install

  build:
    name: Build on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, targets: x86_64-unknown-linux-gnu x86_64-unknown-linux-musl }
          - { runner: ubuntu-24.04-arm, targets: aarch64-unknown-linux-gnu aarch64-unknown-linux-musl }
          - { runner: macos-15-intel, targets: x86_64-apple-darwin }
          - { runner: macos-15, targets: aarch64-apple-darwin }
          - { runner: windows-2025, targets: x86_64-pc-windows-msvc }
          - { runner: windows-11-arm, targets: aarch64-pc-windows-msvc }
    env:
      TARGETS: ${{ matrix.targets }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: lts/*
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - if: runner.os == 'Linux'
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install 'cargo-zigbuild==0.24.*' 'ziglang==0.17.*'
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - run: npm ci
      - run: cargo test --locked --package nuages-core
      - name: Build and pack
        run: |
          flags=()
          for target in $TARGETS; do
            rustup target add "$target"
            flags+=(--target "$target")
          done
          npm run release -- "${flags[@]}"
      # The main package is the same everywhere, so one runner supplies it.
      - if: matrix.runner != 'ubuntu-24.04'
        run: rm release/nuages-[0-9]*.tgz
      - uses: actions/upload-artifact@v5
        with:
          name: release-${{ matrix.runner }}
          path: release/*.tgz
          if-no-files-found: error

  try:
    name: Install and run on ${{ matrix.platform }}
    needs: build
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, platform: linux-x64-gnu }
          - { runner: ubuntu-24.04, platform: linux-x64-musl, image: 'node:20-alpine' }
          - { runner: ubuntu-24.04-arm, platform: linux-arm64-gnu }
          - { runner: ubuntu-24.04-arm, platform: linux-arm64-musl, image: 'node:20-alpine' }
          - { runner: macos-15-intel, platform: darwin-x64 }
          - { runner: macos-15, platform: darwin-arm64 }
          - { runner: windows-2025, platform: win32-x64-msvc }
          - { runner: windows-11-arm, platform: win32-arm64-msvc }
    env:
      IMAGE: ${{ matrix.image }}
      SCRIPT: >-
        mkdir app && cd app && npm init -y &&
        npm install ../release/nuages-[0-9]*.tgz ../release/nuages-${{ matrix.platform }}-*.tgz &&
        npx nuages render ../examples/page/page.html --data ../examples/page/data.json > page.html &&
        diff -b page.html ../__test__/install/example-page.html
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: '20'
      - uses: actions/download-artifact@v5
        with:
          path: release
          merge-multiple: true
      - if: ${{ !matrix.image }}
        run: sh -c "$SCRIPT"
      - if: ${{ matrix.image }}
        run: docker run --rm --volume "$PWD:/project" --workdir /project "$IMAGE" sh -c "$SCRIPT"

  publish:
    name: Publish
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [test, try]
    runs-on: ubuntu-24.04
    environment: npm
    permissions:
      contents: read
      # npm trades this job's identity for a short-lived token, and adds provenance by itself.
      id-token: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Trusted publishing needs npm 11.5.1, which every LTS since Node 24 has.
      - uses: actions/setup-node@v5
        with:
          node-version: lts/*
          package-manager-cache: false
      - uses: actions/download-artifact@v5
        with:
          path: release
          merge-multiple: true
      - run: npm run release:publish
