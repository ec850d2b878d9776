# For .github/workflows/. Errors and warnings appear on their lines in a pull request.
name: firmware
on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - name: Install the tools
        run: |
          sudo apt-get update
          sudo apt-get install -y iverilog
          npm ci
          npm link

      - name: Check the description
        working-directory: samples/ci
        run: isaforge verify ../isa/wren.isa --diagnostics github
      - name: Build and check
        working-directory: samples/ci
        run: make check ISAFORGE=isaforge FLAGS="-Werror --diagnostics github"
      - name: Show the sizes
        working-directory: samples/ci
        run: isaforge inspect out/rom.elf --diagnostics github
