name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  QUEUES: -pringway-spsc -pringway-mpsc -pringway-mpmc -pringway-msqueue -pringway-any-channel -pringway-tokio-mpsc
  PARTS: -pringway-primitives -pringway-ring-core -pringway-channel

# `rustup toolchain install` with no name installs what rust-toolchain.toml pins. That file also
# outranks `rustup default`, so a job that needs another toolchain names it in each command.
jobs:
  verify:
    runs-on: ubuntu-24.04
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install
      - run: rustup toolchain install nightly --profile minimal --component miri --component rust-src
      - run: cargo xtask verify --require miri
      - run: cargo xtask package

  arm:
    name: ARM, whose memory order is weak
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install
      - run: cargo test --release --all-features $QUEUES $PARTS -pringway-testkit
      - run: cargo xtask steps
      - run: cargo xtask soak --minutes 2

  i686:
    name: 32-bit
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      CARGO_BUILD_TARGET: i686-unknown-linux-gnu
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get install --yes gcc-multilib
      - run: rustup toolchain install && rustup target add $CARGO_BUILD_TARGET
      - run: cargo test --all-features $QUEUES $PARTS -pringway-testkit
      - run: cargo xtask steps

  bare-metal:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    env:
      CARGO_BUILD_TARGET: thumbv7em-none-eabi
      NO_STD: -pringway-spsc -pringway-mpsc -pringway-mpmc --no-default-features
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install && rustup target add $CARGO_BUILD_TARGET
      - run: cargo build $NO_STD
      - run: cargo build $NO_STD --features alloc
      - run: cargo build $NO_STD --features alloc,portable-atomic
        env:
          RUSTFLAGS: --cfg ringway_positions="64"

  no-compare-and-swap:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    strategy:
      matrix:
        target: [thumbv6m-none-eabi, riscv32imc-unknown-none-elf]
    env:
      CARGO_BUILD_TARGET: ${{ matrix.target }}
      NO_STD: -pringway-spsc -pringway-mpsc -pringway-mpmc --no-default-features
      # An application says this, or turns on portable-atomic's `critical-section` feature.
      RUSTFLAGS: --cfg portable_atomic_unsafe_assume_single_core
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install && rustup target add $CARGO_BUILD_TARGET
      - run: cargo build -pringway-spsc --no-default-features
      - run: cargo build $NO_STD --features portable-atomic
      - run: cargo build $NO_STD --features portable-atomic,alloc

  wasm:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    env:
      CARGO_BUILD_TARGET: wasm32-unknown-unknown
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install && rustup target add $CARGO_BUILD_TARGET
      - run: cargo build --all-features $QUEUES
      - run: cargo build -pringway-wasm-check
      - run: node xtask/wasm/run.mjs target/$CARGO_BUILD_TARGET/debug/ringway-wasm-check.wasm

  minimum-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.85.0 --profile minimal
      - run: cargo +1.85.0 build --locked --all-features $QUEUES $PARTS
