"""Finds dates, works out their values, and gives each event its time."""

from ncsdp.events.times.dating import Dater as Dater
from ncsdp.events.times.dating import Dating as Dating
