# Publishes the playground as the project's page, when started by hand.
# In the repository's Settings, Pages must have "GitHub Actions" as its source.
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
      - uses: actions/checkout@v7
      - run: apt-get update && apt-get install -y ca-certificates
      - run: mkdir site && cp "$(examples/web/run)" site/index.html
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - uses: actions/deploy-pages@v5
