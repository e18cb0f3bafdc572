"""Finds dates, works out their values, and gives each event its time."""

from ncsdp.events.times.dating import Dater, Dating

__all__ = ["Dater", "Dating"]
