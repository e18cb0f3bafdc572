"""A semantic dependency parser."""

from ncsdp import moved

moved.keep_old_modules()
