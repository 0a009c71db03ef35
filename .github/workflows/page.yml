# Publishes the playground as the project's page, when started by hand. This workflow has not yet been run.
name: page

on: workflow_dispatch

permissions:
  contents: read
  pages: write
  id-token: write

jobs:
  publish:
    runs-on: ubuntu-latest
    container: debian:12
    environment: github-pages
    steps:
      - uses: actions/checkout@v5
      - run: apt-get update && apt-get install -y ca-certificates
      - run: mkdir site && cp "$(examples/web/run)" site/index.html
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site
      - uses: actions/deploy-pages@v4
