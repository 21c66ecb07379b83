# Copy this to .github/workflows/ of a repository that holds datasets.
# Set its Actions variable WACCFLOW_SOURCE to what pip should install, as in git+https://HOST/PATH/waccflow@TAG.
name: Validate datasets
on: [push, pull_request]
permissions:
  contents: read
jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "${SOURCE:?set the variable WACCFLOW_SOURCE}"
        env:
          SOURCE: ${{ vars.WACCFLOW_SOURCE }}
      - run: git ls-files -z '*system.*' '*project.*' | xargs -0 waccflow validate --format github --files --
