"""The neural parser: `Parser` to use a model, `train` to make one."""

from ncsdp.parser.inference.parsing import Parser
from ncsdp.parser.training.run import train

__all__ = ["Parser", "train"]
