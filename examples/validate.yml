# A GitHub workflow that tests your implementation on every push.
# Copy it to .github/workflows/, and set the three values under `env`.
name: tfvs validate

on: [push, pull_request]

permissions:
  contents: read

env:
  TFVS: git+https://github.com/OWNER/tfvs@COMMIT # pinned, so that the cases stay the same
  BUILD: cargo build --release
  SOLVER: target/release/solver

jobs:
  validate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$TFVS"
      - run: sh -c "$BUILD"
      # Any exit code but 0 fails the job. The weights are those that 64-bit integers hold.
      - run: tfvs validate --algorithm paper -k 2 --max-weight 1e15 --junit tfvs.xml -- $SOLVER
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: tfvs-failures
          path: |
            tfvs-failures/
            tfvs.xml
