#!/usr/bin/env bash
# Installs the tested versions into .venv and runs the tests. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
[ -d .venv ] || python3 -m venv .venv
source .venv/bin/activate
pip install --quiet -c constraints.txt -e '.[dev]'
pytest "$@"
