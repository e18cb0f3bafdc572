"""`python -m ncsdp.scripts`, which is the form that torchrun needs."""

import sys

from ncsdp.scripts.main import main

sys.exit(main())
