# A GitHub Actions workflow for a repository that holds your RTL and the eccsim package.
name: Exhaustive check
on: [workflow_dispatch]
permissions:
  contents: read
jobs:
  shard:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y ./eccsim_1.0.0_amd64.deb
      - run: >
          eccsim check --rtl rtl --max-flips 6 --time 0
          --shard ${{ matrix.shard }}/4 --json eccsim-out/shard-${{ matrix.shard }}.json
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: eccsim-out
  merge:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y ./eccsim_1.0.0_amd64.deb
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: eccsim merge shard-*.json --json result.json
