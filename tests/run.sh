#!/usr/bin/env bash
# Installs the tested versions into .venv and runs the tests. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
[ -d .venv ] || python3 -m venv .venv
source .venv/bin/activate
# Compiling all modules would take minutes. Python compiles those that we use, and must keep them.
unset PYTHONDONTWRITEBYTECODE
pip install --quiet --no-compile -c constraints.txt -e '.[dev]'
# An earlier plain install leaves Numba's cache behind, in a folder that would hide the checkout.
rm -rf .venv/lib/python*/site-packages/ncsdp
pytest --numprocesses auto --maxprocesses 4 --dist loadfile "$@"
